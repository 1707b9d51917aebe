import { formatBytes, formatSeconds } from "../../support/format.ts";
import type { Lane } from "./stretches.ts";
import type { Line, Timeline } from "./timeline.ts";
import type { Tip } from "./tooltip.ts";

/** Pixels from an arrow within which the pointer is on it. */
const REACH = 3;

function distance(x: number, y: number, [x0, y0, x1, y1]: Line): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - x0 - along * dx, y - y0 - along * dy);
}

function stateAt({ computing, busy }: Lane, at: number): string {
  const compute = computing.shareAt(at);
  const active = Math.max(compute, busy.shareAt(at));
  const shares = Object.entries({ computing: compute, transferring: active - compute, waiting: 1 - active });
  const present = shares.filter(([, share]) => share > 0.005);
  if (present.length === 1) return present[0][0];
  return present.map(([state, share]) => `${state} ${Math.round(100 * share)}%`).join(", ");
}

function laneTip(timeline: Timeline, lane: Lane, at: number): Tip {
  const { row, computing, calls } = lane;
  const heading = `Rank ${row.rank} on ${row.host}`;
  if (at > row.end) return { lines: [heading, `ended at ${timeline.moment(row.end)}`] };
  const lines = [heading, `at ${timeline.moment(at)}: ${stateAt(lane, at)}`];
  const track = computing.shareAt(at) >= calls.shareAt(at) ? computing : calls;
  const index = track.indexAt(at);
  if (index === undefined) return { lines };
  const { text = "", code = "" } = timeline.data.places[track.places[index]] ?? {};
  const where = track === calls ? `in ${text}` : text;
  const length = formatSeconds(timeline.seconds(track.ends[index] - track.starts[index]));
  return { lines: [...lines, row.coarse ? where && `mostly ${where}` : `${length} ${where}`], code };
}

/** What is at a point of the timeline. */
export function inspect(timeline: Timeline, x: number, y: number): Tip | undefined {
  const { time, rows, lanes, arrows, data } = timeline;
  if (x < time.firstPixel || y < rows.firstPixel) return undefined;
  const message = arrows.find((arrow) => distance(x, y, timeline.lineOf(arrow)) <= REACH);
  if (!message) {
    const lane = lanes[Math.floor(rows.valueAt(y))];
    return lane && laneTip(timeline, lane, time.valueAt(x));
  }
  const [start, end, from, to, bytes, place] = message;
  const { text, code } = data.places[place];
  const journey = `${formatBytes(bytes)} in ${formatSeconds(timeline.seconds(end - start))}`;
  return { lines: [`Message from rank ${from} to rank ${to}`, journey, `sent by ${text}`], code };
}
