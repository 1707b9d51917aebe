import type { Pending } from "./pending.ts";

/** A set of requests that needs no hashing: each knows its own slot. */
export class OpenRequests {
  private readonly slots: Pending[] = [];

  add(request: Pending): void {
    request.slot = this.slots.push(request) - 1;
  }

  delete(request: Pending): void {
    const last = this.slots.pop() as Pending;
    if (last === request) return;
    last.slot = request.slot;
    this.slots[last.slot] = last;
  }

  list(): readonly Pending[] {
    return this.slots;
  }
}
