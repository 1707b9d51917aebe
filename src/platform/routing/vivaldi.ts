import { MissingRoute } from "../network.ts";
import type { Coordinates, Point } from "../points.ts";
import { StarZone } from "./star.ts";

/** A star in which crossing the centre takes the distance in the plane plus both heights. */
export class VivaldiZone extends StarZone {
  override readonly routing: string = "Vivaldi";

  override cross(from: Point, to: Point, source: Point, destination: Point, links: number[]): number {
    const a = this.coordinates(from);
    const b = this.coordinates(to);
    const milliseconds = Math.hypot(a[0] - b[0], a[1] - b[1]) + Math.abs(a[2]) + Math.abs(b[2]);
    const loops = from === to && (this.hops.get(from, to) || (milliseconds === 0 && !this.spokes.has(from)));
    const beyond = loops ? this.loop(from, links) : this.throughCentre(from, to, source, destination, links);
    return beyond + milliseconds / 1000;
  }

  private coordinates(member: Point): Coordinates {
    const { points } = this.network;
    const gateway = this.gateway(member);
    const coordinates = points.coordinates.get(gateway);
    if (coordinates) return coordinates;
    throw new MissingRoute(
      this,
      `has no coordinates for ${points.label(gateway)}`,
      'Give it coordinates="x y height".',
    );
  }
}
