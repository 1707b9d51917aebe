import { InputError, type InputErrorDetails } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { Network } from "../network.ts";
import type { Endpoint, PlatformBuilder, ProfileKind, ProfileOptions, Routing } from "../options.ts";
import { checkedProfile } from "../profile.ts";
import { ROUTINGS, ZONE_CLASSES } from "../routing/index.ts";
import { readChoice, readName } from "../values.ts";
import { idOf, requireCables } from "./routes.ts";
import { checkOptions } from "./specs.ts";
import { Builder } from "./zone.ts";

const PROFILE_FIELDS: Record<ProfileKind, string> = {
  speed: "speedProfile",
  "host-state": "stateProfile",
  bandwidth: "bandwidthProfile",
  latency: "latencyProfile",
  "link-state": "stateProfile",
};

export class RootBuilder extends Builder implements PlatformBuilder {
  constructor(options: { readonly routing?: Routing }, place?: InputErrorDetails) {
    checkOptions(options, ["routing"]);
    const RootZone = ZONE_CLASSES[readChoice(options.routing ?? "Full", ROUTINGS, "routing")];
    super(new Network((network) => new RootZone({ network, id: "", place })).root);
  }

  config(name: string, value: string | number | boolean, place?: InputErrorDetails): void {
    const text = typeof value === "boolean" ? (value ? "yes" : "no") : String(value);
    this.target.network.settings.push({ name: readName(name, "a setting's name"), value: text, ...place });
  }

  profile(kindName: ProfileKind, resource: Endpoint, options: ProfileOptions): void {
    const { points, links } = this.target.network;
    const kind = readChoice(kindName, Object.keys(PROFILE_FIELDS) as ProfileKind[], "kind");
    const changes = { [PROFILE_FIELDS[kind]]: checkedProfile(options, kind) };
    const name = idOf(resource, "the resource");
    if (kind === "speed" || kind === "host-state") {
      const host = points.hosts.find(name);
      if (host === undefined) {
        throw new InputError(`unknown host "${name}"`, { fix: didYouMean(name, points.hosts.namesLike(name)) });
      }
      points.hosts.amend(host, changes);
    } else {
      const cables = requireCables(links, name);
      for (const link of [cables.up(0), cables.down(0)]) links.amend(link, changes);
    }
  }

  /** The finished platform; `name` is what messages call it. */
  build(name: string): Network {
    const { network } = this.target;
    if (network.hostCount === 0) {
      throw new InputError("this platform has no hosts", { file: name, fix: "Declare a host or a cluster." });
    }
    network.name = name;
    return network;
  }
}
