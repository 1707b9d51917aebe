import { formatBytes, formatCount, formatSeconds, plural } from "../../support/format.ts";
import { CAUSE_NAMES, causesByKind, type Group, groupBy, mainLabel } from "../explain/causes.ts";
import { type Names, percent } from "../explain/names.ts";
import type { Place } from "../page-data.ts";
import { MOST_SITES } from "../record/labels.ts";
import { type Cause, NO_LINK } from "../record/path.ts";
import type { Recording } from "../record/recorder.ts";
import { aggregated, html, type Markup, section, swatch, table } from "./markup.ts";

const MOST_CAUSES = 12;
/** A rank or link has a row of its own from this share of the run. */
const OWN_ROW = 0.05;
const MOST_ROWS = 30;

function quoted({ text, code }: Place): Markup {
  return code ? html`${text}<code>${code}</code>` : html`${text}`;
}

function shareBar(seconds: number, whole: number): Markup {
  const width = Math.min(100, (100 * seconds) / (whole || 1)).toFixed(1);
  return html`<span class="share"><i><i style="width:${width}%"></i></i><span>${percent(seconds, whole)}</span></span>`;
}

/** The critical path as one bar, divided by cause. */
export function causeBar(recording: Recording): Markup {
  const kinds = causesByKind(recording).filter(({ seconds }) => seconds >= recording.time / 200);
  const parts = kinds.map(({ key, seconds }) => html`<i class="${key}" style="flex:${seconds / recording.time}"></i>`);
  const keys = kinds.map(({ key, seconds }) => swatch(key, `${CAUSE_NAMES[key]} ${percent(seconds, recording.time)}`));
  return kinds.length === 0 ? html`` : html`<div class="bar">${parts}</div><div class="toolbar">${keys}</div>`;
}

function subjectOf(causes: readonly Cause[], names: Names): string {
  const [{ kind, subject }] = causes;
  const isLink = kind === "bandwidth" || kind === "latency" || kind === "window";
  const subjects = new Set(causes.map((cause) => cause.subject));
  if (subjects.size > 1) return plural(subjects.size, isLink ? "link" : "rank");
  if (subject === NO_LINK) return "the network";
  return isLink ? `link ${names.link(subject)}` : `rank ${subject} on ${names.host(subject)}`;
}

/** The ranks and links that matter by themselves, and the others together by place in the program. */
function pathRows({ criticalPath, time }: Recording): Group<string>[] {
  const bySubject = groupBy(criticalPath.causes.values(), ({ kind, subject }) => `${kind} ${subject}`);
  const major = bySubject.filter(({ seconds }) => seconds >= OWN_ROW * time);
  const minor = bySubject.slice(major.length).flatMap((group) => group.causes);
  return [...major, ...groupBy(minor, ({ kind, label }) => `${kind} ${label}`)].sort((a, b) => b.seconds - a.seconds);
}

export function pathSection(recording: Recording, names: Names): Markup {
  const { criticalPath, time } = recording;
  const groups = pathRows(recording);
  const rows = groups
    .slice(0, MOST_CAUSES)
    .map(({ causes, seconds }) => [
      swatch(causes[0].kind, CAUSE_NAMES[causes[0].kind]),
      subjectOf(causes, names),
      quoted(names.place(mainLabel(causes))),
      formatSeconds(seconds),
      shareBar(seconds, time),
    ]);
  const rest = groups.slice(MOST_CAUSES).reduce((sum, group) => sum + group.seconds, 0);
  if (rest > 0)
    rows.push([`${formatCount(groups.length - MOST_CAUSES)} more`, "", "", formatSeconds(rest), shareBar(rest, time)]);
  return section(
    "path",
    "Critical path",
    `The chain of ${plural(criticalPath.steps, "step")}, each waiting for the one before, that ends with the last rank. ` +
      "Where ranks or links tie, it goes through one of them.",
    table(["cause", "of", "mostly", "time", "share"], 3, rows),
  );
}

export function sitesSection({ profile, ranks, time, labels }: Recording, names: Names): Markup {
  const sites = profile.bySite().sort(([, a], [, b]) => b.seconds - a.seconds);
  const whole = ranks.reduce((sum, { finishTime }) => sum + (finishTime ?? time), 0);
  const rows = sites
    .slice(0, MOST_ROWS)
    .map(([call, { calls, seconds, longest, bytes }]) => [
      quoted({ text: names.call(call), code: names.code(call) }),
      formatCount(calls),
      formatBytes(bytes),
      formatSeconds(longest),
      formatSeconds(seconds),
      shareBar(seconds, whole),
    ]);
  return section("sites", "Time by call site", "Time spent blocked in each MPI call, summed over the ranks.", [
    table(["call", "calls", "sent", "longest", "time", "share"], 1, rows),
    aggregated(sites.length > MOST_ROWS, `These are the top ${MOST_ROWS} of ${plural(sites.length, "site")}.`),
    aggregated(labels.overflowed, `Past the first ${plural(MOST_SITES, "site")}, calls go by their name alone.`),
  ]);
}
