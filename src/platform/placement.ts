import { InputError, type InputErrorDetails } from "../support/errors.ts";
import { formatCount } from "../support/format.ts";
import { readText } from "../support/read-text.ts";
import { MAX_HOSTFILE_BYTES, MAX_IMPLIED_RANKS } from "./limits.ts";
import type { Platform } from "./platform.ts";

export interface Placement {
  /** By default one for each slot of the hostfile, or without one for each host. */
  readonly ranks?: number;
  readonly hostfile?: string;
}

/** The lines of a hostfile, as two columns. */
interface Slots {
  readonly hosts: number[];
  readonly counts: number[];
}

const COMMENT: RegExp = /(^|\s)#.*/s;
const OPTION: RegExp = /\s(slots|max[-_]slots)\s*=\s*(\S*)/gi;
const FORMS = "A line is NAME, NAME:4 or NAME slots=4.";

/** The host of each rank. Ranks take the slots in order, and start over when they run out. */
export function placeRanks(platform: Platform, { ranks, hostfile }: Placement): Int32Array {
  if (hostfile === undefined) {
    const placed = new Int32Array(ranks ?? impliedRanks(platform.hostCount, "hosts", platform.name));
    return placed.map((_, rank) => rank % platform.hostCount);
  }
  const { hosts, counts } = readHostfile(hostfile, platform);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const placed = new Int32Array(ranks ?? impliedRanks(total, "slots", hostfile));
  for (let rank = 0, line = 0; rank < placed.length; line = (line + 1) % hosts.length) {
    placed.fill(hosts[line], rank, rank + counts[line]);
    rank += counts[line];
  }
  return placed;
}

function impliedRanks(count: number, what: string, file: string): number {
  if (count <= MAX_IMPLIED_RANKS) return count;
  throw new InputError(`${formatCount(count)} ${what} are too many to start a rank on each`, {
    file,
    fix: "Give the number of ranks with -np.",
  });
}

function readHostfile(file: string, platform: Platform): Slots {
  const lines = readText(file, { what: "hostfile", maxBytes: MAX_HOSTFILE_BYTES }).split("\n");
  const slots: Slots = { hosts: [], counts: [] };
  for (let i = 0; i < lines.length; i++) {
    const text = lines[i].trim();
    if (text === "" || text.startsWith("#")) continue;
    // A host's own name comes first, since it may hold a space, a colon or a hash.
    const named = platform.findHost(text);
    const [host, count] = named === undefined ? parseLine(text, platform, { file, line: i + 1 }) : [named, 1];
    slots.hosts.push(host);
    slots.counts.push(count);
  }
  if (slots.hosts.length === 0) throw new InputError("this hostfile names no host", { file, fix: FORMS });
  return slots;
}

function parseLine(text: string, platform: Platform, place: InputErrorDetails): [host: number, count: number] {
  const options: Record<string, string> = {};
  let name = text.replace(COMMENT, "").replace(OPTION, (_, key: string, value: string) => {
    options[key.toLowerCase() === "slots" ? "slots" : "most"] = value;
    return "";
  });
  name = name.trim();
  let count = options.slots ?? options.most;
  if (platform.findHost(name) === undefined) name = name.split("#", 1)[0].trim();
  const colon = name.lastIndexOf(":");
  if (count === undefined && colon >= 0 && platform.findHost(name) === undefined) {
    [name, count] = [name.slice(0, colon).trim(), name.slice(colon + 1).trim()];
  }
  return [requireHost(name, platform, place), count === undefined ? 1 : slotCount(count, place)];
}

function requireHost(name: string, platform: Platform, place: InputErrorDetails): number {
  const host = platform.findHost(name);
  if (host !== undefined) return host;
  const nearest = platform.nearestHostName(name);
  const hint = nearest === undefined ? `Its first host is "${platform.hostName(0)}".` : `Did you mean "${nearest}"?`;
  throw new InputError(`unknown host "${name.slice(0, 200)}": ${platform.name} has none of that name`, {
    ...place,
    fix: /[\s=,;]/.test(name) ? `${hint} ${FORMS}` : hint,
  });
}

function slotCount(text: string, place: InputErrorDetails): number {
  const digits = text.split("#", 1)[0];
  if (/^\d{1,9}$/.test(digits) && Number(digits) > 0) return Number(digits);
  throw new InputError(`"${text.slice(0, 80)}" is not a number of slots, from 1 up`, { ...place, fix: FORMS });
}
