import { existsSync } from "node:fs";
import path from "node:path";
import { InputError, type Notify } from "../../support/errors.ts";
import { readText } from "../../support/read-text.ts";
import { didYouMean } from "../../support/suggest.ts";
import { parseQuantity } from "../../support/units.ts";
import { MAX_PROFILE_BYTES } from "../limits.ts";
import type { ProfileKind } from "../options.ts";
import type { Profile } from "../platform.ts";
import { parseProfile } from "../profile.ts";
import { readChoice } from "../values.ts";
import type { Tag } from "./tag.ts";

const CONNECTED_KINDS: Record<string, ProfileKind> = {
  HOST_AVAIL: "host-state",
  SPEED: "speed",
  POWER: "speed",
  LINK_AVAIL: "link-state",
  BANDWIDTH: "bandwidth",
  LATENCY: "latency",
};

/** Finds the profiles that a platform file refers to: in other files, and in its own `<trace>` elements. */
export class ProfileSource {
  /** From the `path` setting. */
  readonly folders: string[] = [];
  private readonly notify: Notify;
  private readonly traces: Map<string, Tag> = new Map();
  private readonly files: Map<string, Profile> = new Map();

  constructor(notify: Notify) {
    this.notify = notify;
  }

  /** A file named by `tag`: beside the platform, or else in the working folder or on the path. */
  locate(tag: Tag, name: string): string {
    const portable = name.replaceAll("\\", "/");
    if (path.isAbsolute(portable)) return portable;
    const home = path.dirname(tag.element.file);
    const folders = [home, ".", ...this.folders.flatMap((folder) => [folder, path.join(home, folder)])];
    const candidates = folders.map((folder) => path.join(folder, portable));
    return candidates.find(existsSync) ?? candidates[0];
  }

  fromAttribute(tag: Tag, attribute: string, kind: ProfileKind): Profile | undefined {
    return tag.optional(attribute, (name) => this.fromFile(this.locate(tag, name), kind));
  }

  /** `state_file`, after the older `state="OFF"`. */
  state(tag: Tag, kind: ProfileKind): Profile | undefined {
    const profile = this.fromAttribute(tag, "state_file", kind);
    if (readChoice(tag.text("state") || "ON", ["ON", "OFF"], "state") === "ON") return profile;
    return { ...profile, points: [{ time: 0, value: 0 }, ...(profile?.points ?? [])] };
  }

  addTrace(tag: Tag): void {
    const id = tag.text("id");
    if (this.traces.has(id)) {
      throw new InputError(`duplicate id: there is already a trace "${id}"`, { fix: "Give each trace its own id." });
    }
    this.traces.set(id, tag);
  }

  /** What a `<trace_connect>` attaches. */
  connected(tag: Tag): [ProfileKind, Profile] {
    const kind = CONNECTED_KINDS[readChoice(tag.text("kind") || "HOST_AVAIL", Object.keys(CONNECTED_KINDS), "kind")];
    const id = tag.text("trace");
    const trace = this.traces.get(id);
    if (!trace) throw new InputError(`unknown trace "${id}"`, { fix: didYouMean(id, this.traces.keys()) });
    return [kind, trace.blame(() => this.fromAttribute(trace, "file", kind) ?? this.inline(trace, kind))];
  }

  private inline(trace: Tag, kind: ProfileKind): Profile {
    const { text, file, line } = trace.element;
    const periodicity = trace.optional("periodicity", (value, subject) => parseQuantity(value, "time", subject));
    if (text.trim() === "") throw new InputError("this trace is empty", { fix: "List its points, or name a file." });
    return parseProfile({ text, kind, file, line, periodicity }, this.notify);
  }

  private fromFile(file: string, kind: ProfileKind): Profile {
    const key = `${kind} ${file}`;
    let profile = this.files.get(key);
    if (!profile) {
      const text = readText(file, { what: "profile", maxBytes: MAX_PROFILE_BYTES });
      profile = parseProfile({ text, kind, file, line: 1 }, this.notify);
      this.files.set(key, profile);
    }
    return profile;
  }
}
