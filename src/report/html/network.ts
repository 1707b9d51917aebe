import { formatBytes, formatCount, formatSeconds, plural, withPrefix } from "../../support/format.ts";
import { usedLinks } from "../explain/links.ts";
import { type Names, percent } from "../explain/names.ts";
import type { LinkLoad } from "../record/link-loads.ts";
import type { Recording } from "../record/recorder.ts";
import { aggregated, html, type Markup, section, table } from "./markup.ts";

const MOST_LINKS = 10;

export function matrixSection({ traffic }: Recording): Markup {
  const title = "Communication matrix";
  if (traffic.messages === 0) return section("matrix", title, "No message arrived.", "");
  return section(
    "matrix",
    title,
    "What each rank sent to each other, within collectives too.",
    html`<div class="toolbar">
<label><input type="radio" name="measure" id="by-bytes" checked>bytes</label>
<label><input type="radio" name="measure" id="by-messages">messages</label>
<span class="ramp">0<i></i><output id="matrix-most"></output></span></div>
<canvas id="cells" role="img" aria-label="Traffic from each rank to each other"></canvas>
${aggregated(traffic.ranksPerCell > 1, `A row or column sums ${plural(traffic.ranksPerCell, "rank")}.`)}`,
  );
}

/** The link's load as an area over the whole run; full height is its bandwidth. */
function loadChart(link: LinkLoad, time: number): Markup {
  const outline = link
    .history(time)
    .map(({ end, share }) => `V${Math.round(100 * (1 - share))}H${((1000 * end) / time).toFixed(1)}`);
  return html`<svg class="load" viewBox="0 0 1000 100" preserveAspectRatio="none" role="img" aria-label="Load over time"><path d="M0 100${outline}V100Z"/></svg>`;
}

export function linksSection(recording: Recording, names: Names): Markup {
  const { network, time } = recording;
  const title = "Busiest links";
  if (!network) return section("links", title, "The LogGOPS model has no links.", "");
  const used = usedLinks(recording).sort((a, b) => b.busySeconds - a.busySeconds);
  if (used.length === 0 || time === 0) return section("links", title, "No link carried a message.", "");
  const rows = used
    .slice(0, MOST_LINKS)
    .map((link) => [
      names.link(link.id),
      loadChart(link, time),
      percent(Math.min(link.busySeconds, time), time),
      withPrefix(link.spec.bandwidth, "B/s"),
      formatSeconds(link.spec.latency),
      formatBytes(link.bytes),
    ]);
  const headings = ["link", `load from 0 to ${formatSeconds(time)}`, "mean", "bandwidth", "latency", "carried"];
  return section(
    "links",
    title,
    `The top ${formatCount(rows.length)} of ${plural(used.length, "link")} in use. A chart's full height is the link's bandwidth.`,
    [
      table(headings, 2, rows),
      aggregated(!network.exact, "Each message's bytes are spread evenly over the time they flowed."),
    ],
  );
}
