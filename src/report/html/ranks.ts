import { formatCount, formatSeconds, plural } from "../../support/format.ts";
import { type Names, percent } from "../explain/names.ts";
import type { RankRecord, TimeSplit } from "../record/rank.ts";
import type { Recording } from "../record/recorder.ts";
import { aggregated, type Content, html, type Markup, section, swatch, table } from "./markup.ts";
import { isCoarse } from "./pack.ts";

const STATES: readonly (keyof TimeSplit)[] = ["compute", "transfer", "waiting"];
const MOST_AXIS_LABELS = 16;

function someRanks({ ranks }: Recording, shown: readonly RankRecord[]): Content {
  const text = `${formatCount(shown.length)} of ${plural(ranks.length, "rank")} are shown: those that compute most on the critical path, and an even spread of the rest.`;
  return aggregated(shown.length < ranks.length, text);
}

export function timelineSection(recording: Recording, shown: readonly RankRecord[]): Markup {
  const { traffic, criticalPath } = recording;
  const omissions = [
    shown.some(isCoarse) ? "Short events are merged, and their colours mixed in proportion." : "",
    traffic.sample.length < traffic.messages
      ? `Arrows come from a sample of ${formatCount(traffic.sample.length)} of the ${plural(traffic.messages, "message")}.`
      : "",
    criticalPath.legs.length < criticalPath.steps
      ? `The critical path is drawn through ${formatCount(criticalPath.legs.length)} of its ${plural(criticalPath.steps, "step")}.`
      : "",
  ].filter(Boolean);
  return section(
    "timeline",
    "Timeline",
    "Scroll to zoom, with Shift for the ranks. Drag to move, or with Shift to select. Keys: + − ← → ↑ ↓ [ ] 0.",
    html`<div class="toolbar">
${STATES.map((state) => swatch(`${state} lane`, state))}
<label><input type="checkbox" id="show-path" checked>${swatch("path", "critical path")}</label>
<label><input type="checkbox" id="show-messages" checked>${swatch("arrow", "messages")}</label>
<output id="view"></output>
<span class="buttons"><button id="zoom-out" aria-label="Zoom out">−</button><button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-reset">Whole run</button></span>
</div>
<canvas id="lanes" tabindex="0" role="img" aria-label="What each rank does over time"></canvas>
<noscript><p>The timeline and the matrix need JavaScript.</p></noscript>
${aggregated(omissions.length > 0, omissions.join(" "))}${someRanks(recording, shown)}`,
  );
}

function column({ splits, time }: Recording, names: Names, { rank }: RankRecord): Markup {
  const split = splits[rank];
  const tip = [`Rank ${rank} on ${names.host(rank)}`, ...STATES.map((s) => `${s} ${formatSeconds(split[s])}`)];
  const parts = STATES.map(
    (s) => html`<i class="${s}" style="height:${((100 * split[s]) / (time || 1)).toFixed(2)}%"></i>`,
  );
  return html`<div data-tip="${tip.join("\n")}">${parts}</div>`;
}

export function ranksSection(recording: Recording, names: Names, shown: readonly RankRecord[]): Markup {
  const { splits, time } = recording;
  const totals = STATES.map((state) => splits.reduce((sum, split) => sum + split[state], 0));
  const whole = totals.reduce((a, b) => a + b);
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(shown.length / MOST_AXIS_LABELS)));
  const axis = shown.flatMap(({ rank }, i) =>
    i % every === 0 ? [html`<span style="left:${((100 * (i + 0.5)) / shown.length).toFixed(2)}%">${rank}</span>`] : [],
  );
  const rows = shown.map(({ rank, finishTime }) => [
    rank,
    names.host(rank),
    ...STATES.map((state) => formatSeconds(splits[rank][state])),
    finishTime === undefined ? "did not end" : formatSeconds(finishTime),
  ]);
  return section(
    "ranks",
    "Each rank's time",
    "A rank transfers while it does not compute and has a message on the network or pays an overhead. Otherwise it waits.",
    html`<div class="toolbar">${STATES.map((state, i) => swatch(state, `${state} ${percent(totals[i], whole)}`))}</div>
<div class="chart"><div class="scale"><span>${formatSeconds(time)}</span><span>0</span></div>
<div class="columns ${shown.length <= 128 ? "spaced" : ""}">${shown.map((record) => column(recording, names, record))}</div>
<span class="unit">rank</span><div class="axis">${axis}</div></div>
${someRanks(recording, shown)}
<details><summary>As a table</summary>${table(["rank", "host", ...STATES, "ends at"], 2, rows)}</details>`,
  );
}
