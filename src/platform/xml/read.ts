import path from "node:path";
import { InputError, type Notify } from "../../support/errors.ts";
import { readText } from "../../support/read-text.ts";
import { RootBuilder } from "../builder/root.ts";
import { resolveLink } from "../builder/routes.ts";
import type { Builder } from "../builder/zone.ts";
import { MAX_PLATFORM_BYTES } from "../limits.ts";
import type { Network } from "../network.ts";
import type { RouteOptions, Routing } from "../options.ts";
import { parseXml } from "./document.ts";
import * as from from "./options.ts";
import { ProfileSource } from "./profiles.ts";
import { IGNORED_ELEMENTS } from "./schema.ts";
import { Tag } from "./tag.ts";

const [OLDEST_VERSION, NEWEST_VERSION] = [2, 4.1];

export function readXmlPlatform(file: string, notify: Notify): Network {
  const root = openFile(file);
  return new PlatformReader(root, notify).read().build(file);
}

function openFile(file: string): Tag {
  const root = new Tag(parseXml(readText(file, { what: "platform", maxBytes: MAX_PLATFORM_BYTES }), file));
  root.blame(() => {
    if (root.name !== "platform") {
      throw new InputError("the root element must be <platform>", { fix: 'Put it inside <platform version="4.1">.' });
    }
    root.check();
    const version = Number(root.text("version") || NEWEST_VERSION);
    if (!(version >= OLDEST_VERSION && version <= NEWEST_VERSION)) {
      throw new InputError(`version "${root.text("version").slice(0, 20)}" is not supported`, {
        fix: `Versions ${OLDEST_VERSION} to ${NEWEST_VERSION} are. Version 1 counts in MB/s and Mflop/s: convert its numbers.`,
      });
    }
  });
  return root;
}

/** Declares all resources first and connects them afterwards, so that the order of elements does not matter. */
class PlatformReader {
  private readonly root: Tag;
  private readonly builder: RootBuilder;
  private readonly profiles: ProfileSource;
  private readonly notify: Notify;
  private readonly connections: [Tag, Builder][] = [];
  private readonly openedFiles: Set<string>;
  private readonly remarks: Set<string> = new Set();

  constructor(root: Tag, notify: Notify) {
    this.root = root;
    this.builder = new RootBuilder({}, root.place);
    this.profiles = new ProfileSource(notify);
    this.notify = notify;
    this.openedFiles = new Set([path.resolve(root.element.file)]);
  }

  read(): RootBuilder {
    this.declareAll(this.root, this.builder);
    const isOneWay = this.oneWayRule();
    for (const [tag, zone] of this.connections) tag.blame(() => this.connect(tag, zone, isOneWay));
    return this.builder;
  }

  private declareAll(parent: Tag, zone: Builder): void {
    for (const tag of parent.children()) {
      const notice = IGNORED_ELEMENTS.get(tag.name);
      if (notice) this.remark(tag, notice);
      else tag.blame(() => this.declare(tag, zone));
    }
  }

  private declare(tag: Tag, zone: Builder): void {
    const { profiles } = this;
    switch (tag.name) {
      case "zone":
        from.refuseWifi(tag.text("routing"));
        this.declareAll(tag, zone.zone({ id: tag.text("id"), routing: tag.text("routing") as Routing }, tag.place));
        return;
      case "include":
        this.declareAll(this.include(tag), zone);
        return;
      case "config":
        for (const prop of tag.children()) prop.blame(() => this.configure(prop));
        return;
      case "host":
        zone.host(from.hostOptions(tag, profiles));
        break;
      case "peer":
        if (Number.parseFloat(tag.text("lat")) > 0)
          this.remark(tag, "a peer's lat is ignored, as in SimGrid: use its height");
        zone.peer(from.peerOptions(tag, profiles));
        break;
      case "router":
        zone.router(from.routerOptions(tag));
        break;
      case "link":
        zone.link(from.linkOptions(tag, profiles));
        break;
      case "backbone":
        zone.backbone(from.linkOptions(tag, profiles));
        break;
      case "cabinet":
        zone.cabinet(from.cabinetOptions(tag, profiles));
        break;
      case "cluster":
        this.declareCluster(tag, zone);
        break;
      case "trace":
        profiles.addTrace(tag);
        break;
      case "prop":
        return;
      default:
        this.connections.push([tag, zone]);
        return;
    }
    this.declareAll(tag, zone);
  }

  private declareCluster(tag: Tag, zone: Builder): void {
    const options = from.clusterOptions(tag, this.profiles);
    const { topology, backbone, sharing } = options;
    if (topology && backbone) this.remark(tag, "bb_bw and bb_lat are ignored: only a flat cluster has a backbone");
    if (!topology && tag.text("topo_parameters")) this.remark(tag, "topo_parameters are ignored without a topology");
    if (sharing === "FATPIPE") this.remark(tag, "a cluster's FATPIPE links are SHARED, as they are in SimGrid 3.32");
    zone.cluster(
      { ...options, backbone: topology ? undefined : backbone, sharing: sharing === "FATPIPE" ? "SHARED" : sharing },
      tag.place,
    );
  }

  private connect(tag: Tag, zone: Builder, isOneWay: (route: RouteOptions) => boolean): void {
    if (tag.name === "trace_connect") {
      const [kind, profile] = this.profiles.connected(tag);
      this.builder.profile(kind, tag.text("element"), profile);
    } else if (tag.name === "host_link") {
      zone.hostLink({ host: tag.text("id"), up: tag.text("up"), down: tag.text("down") });
    } else {
      const links = tag.children().map((child) =>
        child.blame(() => {
          const use = from.linkUse(child);
          // Looked up here as well, so that a wrong name is reported at its own line.
          resolveLink(zone.target.network.links, use);
          return use;
        }),
      );
      const route = from.routeOptions(tag, links);
      if (tag.name.startsWith("bypass")) zone.bypass(route);
      else zone.route(isOneWay(route) ? { ...route, symmetrical: false } : route);
    }
  }

  /** Before version 4, files declared both ways of a route without marking them as one-way. */
  private oneWayRule(): (route: RouteOptions) => boolean {
    if (Number(this.root.text("version") || NEWEST_VERSION) >= 4) return (): boolean => false;
    const declared = new Set(this.connections.map(([tag]) => `${tag.text("src")}\0${tag.text("dst")}`));
    return (route: RouteOptions): boolean => declared.has(`${route.to}\0${route.from}`);
  }

  private configure(prop: Tag): void {
    if (prop.text("id") === "path") this.profiles.folders.push(prop.text("value"));
    else this.builder.config(prop.text("id"), prop.text("value"), prop.place);
  }

  private include(tag: Tag): Tag {
    const file = this.profiles.locate(tag, tag.text("file"));
    if (this.openedFiles.has(path.resolve(file))) {
      throw new InputError(`${file} is included a second time`, { fix: "Include each file once." });
    }
    this.openedFiles.add(path.resolve(file));
    return openFile(file);
  }

  /** Says each thing once, at its first place. */
  private remark({ element }: Tag, notice: string): void {
    if (!this.remarks.has(notice)) this.notify(`${element.file}:${element.line}: ${notice}`);
    this.remarks.add(notice);
  }
}
