import type { Pending } from "./pending.ts";

/** A set of requests that needs no hashing: each knows its own slot. */
export class OpenRequests {
  private readonly slots: (Pending | undefined)[] = [];
  private readonly freeSlots: number[] = [];

  add(request: Pending): void {
    request.slot = this.freeSlots.pop() ?? this.slots.length;
    this.slots[request.slot] = request;
  }

  delete({ slot }: Pending): void {
    this.slots[slot] = undefined;
    this.freeSlots.push(slot);
  }

  list(): Pending[] {
    return this.slots.filter((request) => request !== undefined);
  }
}
