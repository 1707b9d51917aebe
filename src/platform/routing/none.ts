import { InputError } from "../../support/errors.ts";
import type { Point } from "../points.ts";
import { Zone } from "./zone.ts";

const FIX = 'Its routing is "None": choose "Full" or "Floyd" to declare routes in it.';

/** Members cannot reach each other. */
export class UnroutedZone extends Zone {
  readonly routing: string = "None";

  override addHop(): void {
    throw new InputError(`${this.label} takes no routes`, { fix: FIX });
  }

  cross(from: Point, to: Point, _source: Point, _destination: Point, links: number[]): number {
    if (from === to) return this.loop(from, links);
    throw this.missing(from, to, FIX);
  }
}
