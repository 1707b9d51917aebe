import { InputError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Cables, LinkTable } from "../links.ts";
import type { Endpoint, LinkUse, RouteOptions } from "../options.ts";
import type { Point } from "../points.ts";
import type { Hop } from "../routing/hops.ts";
import type { Zone } from "../routing/zone.ts";
import { readChoice, readName } from "../values.ts";
import { checkOptions } from "./specs.ts";

/** One end of a declared route. */
interface End {
  /** What the route names. */
  readonly named: Point;
  /** The member of the route's zone that is or holds it. */
  readonly member: Point;
  /** The host or router where the links end. */
  readonly gateway: Point;
}

export function idOf(thing: Endpoint | LinkUse, subject: string): string {
  return readName(typeof thing === "object" ? thing?.id : thing, subject);
}

export function requireCables(links: LinkTable, id: string): Cables {
  const cables = links.find(id);
  if (cables) return cables;
  throw new InputError(`unknown link "${id}"`, { fix: didYouMean(id, links.declaredNames()) });
}

/** The link that a route takes, and the one that its way back takes. */
export function resolveLink(links: LinkTable, use: LinkUse): [forward: number, backward: number] {
  const id = idOf(use, "a link's id");
  const cables = requireCables(links, id);
  const direction = typeof use === "string" ? undefined : use.direction;
  if (direction === undefined && cables.linksEach === 2) {
    throw new InputError(`link "${id}" is SPLITDUPLEX, so it needs a direction`, {
      fix: 'Add direction="UP" or "DOWN"; in a module, use the link\'s .up or .down.',
    });
  }
  const isDown = readChoice(direction ?? "UP", ["UP", "DOWN"], "direction") === "DOWN";
  return isDown ? [cables.down(0), cables.up(0)] : [cables.up(0), cables.down(0)];
}

export function addRoute(zone: Zone, options: RouteOptions): void {
  for (const [from, to, links] of directions(zone, options, true)) {
    const isNested = from.named !== from.member || to.named !== to.member;
    if (isNested && from.member === to.member) {
      const inner = zone.network.points.label(from.member);
      throw new InputError(`both ends are inside ${inner}`, { fix: "Declare the route in there." });
    }
    // The first route to a host inside a cluster serves the whole cluster; further ones serve their own hosts.
    if (isNested && zone.hops.get(from.member, to.member)) zone.addBypass(hop(from.named, to.named, from, to, links));
    else zone.addHop(hop(from.member, to.member, from, to, links));
  }
}

export function addBypass(zone: Zone, options: RouteOptions): void {
  for (const [from, to, links] of directions(zone, options, false)) {
    zone.addBypass(hop(from.named, to.named, from, to, links));
  }
}

function hop(from: Point, to: Point, start: End, end: End, links: number[]): Hop {
  return { from, to, exit: start.gateway, entry: end.gateway, links };
}

/** The route as declared and, if it is symmetrical, its way back. */
function directions(zone: Zone, options: RouteOptions, symmetricalByDefault: boolean): [End, End, number[]][] {
  checkOptions(options, ["from", "to", "links", "fromGateway", "toGateway", "symmetrical"]);
  const from = resolveEnd(zone, options.from, options.fromGateway, "source");
  const to = resolveEnd(zone, options.to, options.toGateway, "destination");
  if (!Array.isArray(options.links) || options.links.length === 0) {
    throw new InputError("a route needs at least one link", { fix: "List the links that it crosses, in order." });
  }
  const pairs = options.links.map((use) => resolveLink(zone.network.links, use));
  const there: [End, End, number[]] = [from, to, pairs.map(([forward]) => forward)];
  if (!(options.symmetrical ?? symmetricalByDefault) || from.named === to.named) return [there];
  return [there, [to, from, pairs.map(([, backward]) => backward).reverse()]];
}

function resolveEnd(zone: Zone, endpoint: Endpoint, gatewayName: Endpoint | undefined, role: string): End {
  const { points } = zone.network;
  const named = points.require(idOf(endpoint, `the ${role}`), role);
  const member = points.memberHolding(named, zone);
  if (member === undefined) {
    throw new InputError(`${role}: ${points.label(named)} is not in ${zone.label}`, {
      fix: "Declare the route in a zone that holds both of its ends.",
    });
  }
  const inner = points.asZone(named);
  if (gatewayName === undefined) {
    const gateway = inner ? inner.defaultGateway() : named;
    if (gateway !== undefined) return { named, member, gateway };
    throw new InputError(`${role}: ${points.label(named)} needs a gateway`, {
      fix: "Name the host or router in it where the route ends.",
    });
  }
  const gateway = points.require(idOf(gatewayName, `the ${role} gateway`), `${role} gateway`);
  if (points.kind(gateway) === "zone" || points.memberHolding(gateway, zone) !== member) {
    const usual = inner ? inner.defaultGateway() : named;
    throw new InputError(
      `${role} gateway: ${points.label(gateway)} is not a host or router of ${points.label(named)}`,
      {
        fix: usual === undefined ? undefined : `Did you mean "${points.name(usual)}"?`,
      },
    );
  }
  return { named, member, gateway };
}
