import type { Call } from "../../mpi/operation.ts";
import { DEFAULT_LOOPBACK } from "../../platform/links.ts";
import { readText, type TextKind } from "../../support/read-text.ts";
import type { Place } from "../page-data.ts";
import { type Label, NO_SITE } from "../record/labels.ts";
import type { Recording } from "../record/recorder.ts";

const SOURCE_PLACE = /^(.+\.[cm]?[jt]sx?):(\d+)$/s;
const SOURCE: TextKind = { what: "source file", maxBytes: 1 << 22 };
const LONGEST_QUOTE = 120;
const NOWHERE: Place = { text: "", code: "" };

/** Words for the numbers of a recording. They are plain text, and hold whatever the user's files do. */
export class Names {
  readonly places: Place[];
  private readonly recording: Recording;
  private readonly sources: Map<string, string[]> = new Map();

  constructor(recording: Recording) {
    this.recording = recording;
    this.places = recording.labels.all.map((label) => this.describe(label));
  }

  place(label: number): Place {
    return this.places[label] ?? NOWHERE;
  }

  /** "the recv at app.ts:4" or "the code after the recv at app.ts:4"; empty if it is unknown. */
  origin(label: number): string {
    const { text } = this.place(label);
    return text && `${this.recording.labels.all[label].kind === "call" ? "the" : "the code"} ${text}`;
  }

  /** "recv at app.ts:4". */
  call({ name, site }: Call): string {
    const where = this.site(site);
    return where ? `${name} at ${where}` : name;
  }

  /** The text of the call's source line; empty if it cannot be read. */
  code({ site }: Call): string {
    const [, file, line] = SOURCE_PLACE.exec(this.site(site)) ?? [];
    if (file === undefined) return "";
    const lines = this.sources.get(file) ?? readLines(file);
    this.sources.set(file, lines);
    const text = (lines[Number(line) - 1] ?? "").trim();
    return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  }

  host(rank: number): string {
    const { platform, placement } = this.recording.run;
    return platform.hostName(placement[rank]);
  }

  link(link: number): string {
    return link === DEFAULT_LOOPBACK ? "loopback" : this.recording.run.platform.linkName(link);
  }

  private site(site: number): string {
    return site === NO_SITE ? "" : this.recording.run.describeSite(site);
  }

  /** A call that is named right after another; it does not repeat that one's file. */
  private nextCall(earlier: Call, call: Call): string {
    const [first, second] = [earlier, call].map(({ site }) => SOURCE_PLACE.exec(this.site(site)));
    return second && first?.[1] === second[1] ? `${call.name} at line ${second[2]}` : this.call(call);
  }

  private describe(label: Label): Place {
    if (label.kind === "call") return { text: this.call(label.call), code: this.code(label.call) };
    if (label.kind !== "code") {
      const where = this.site(label.call.site);
      return { text: where && `at ${where}`, code: this.code(label.call) };
    }
    const { after, before } = label;
    if (after && after === before) return { text: `between one ${this.call(after)} and the next`, code: "" };
    if (after && before)
      return { text: `between the ${this.call(after)} and the ${this.nextCall(after, before)}`, code: "" };
    if (before) return { text: `before the ${this.call(before)}`, code: "" };
    return after ? { text: `after the ${this.call(after)}`, code: "" } : NOWHERE;
  }
}

function readLines(file: string): string[] {
  try {
    return readText(file, SOURCE).split("\n");
  } catch {
    // The report does without a source that is huge, or has gone since the run began.
    return [];
  }
}

export function percent(part: number, whole: number): string {
  const share = whole > 0 ? (100 * part) / whole : 0;
  return share > 0 && share < 0.5 ? "<1%" : `${Math.round(share)}%`;
}
