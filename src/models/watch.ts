import type { Clock, ClockEvent } from "../kernel/clock.ts";
import { NOT_QUEUED } from "../kernel/event-queue.ts";
import type { Profile } from "../platform/platform.ts";
import { nextChange } from "./profile.ts";

/**
 * Follows a resource's profiles while something rides on it. An idle resource has no event on the clock, so a periodic
 * profile neither costs time nor hides a deadlock.
 */
export class Watch<Rider> implements ClockEvent {
  position: number = NOT_QUEUED;
  private readonly riders: Set<Rider> = new Set();
  private readonly clock: Clock;
  private readonly profiles: readonly (Profile | undefined)[];
  private readonly onChange: (riders: Rider[]) => void;
  private dueAt: number = 0;

  constructor(clock: Clock, profiles: readonly (Profile | undefined)[], onChange: (riders: Rider[]) => void) {
    this.clock = clock;
    this.profiles = profiles;
    this.onChange = onChange;
  }

  add(rider: Rider): void {
    this.riders.add(rider);
    if (this.position !== NOT_QUEUED) return;
    this.onChange([]);
    this.arm();
  }

  delete(rider: Rider): void {
    this.riders.delete(rider);
    if (this.riders.size === 0) this.clock.cancel(this);
  }

  fire(): void {
    // The clock fires what is due within its precision; the profile must read as changed all the same.
    this.clock.now = Math.max(this.clock.now, this.dueAt);
    this.onChange([...this.riders]);
    if (this.riders.size > 0) this.arm();
  }

  private arm(): void {
    this.dueAt = Math.min(...this.profiles.map((profile) => nextChange(profile, this.clock.now)));
    this.clock.schedule(this, this.dueAt);
  }
}
