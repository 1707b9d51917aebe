import { gzipSync } from "node:zlib";
import { groupBy } from "../explain/causes.ts";
import type { Names } from "../explain/names.ts";
import { FULL, type PackedLeg, type PackedTrack, type PageData, TICKS } from "../page-data.ts";
import type { Leg } from "../record/path.ts";
import type { RankRecord } from "../record/rank.ts";
import type { Recording } from "../record/recorder.ts";
import type { Track } from "../record/track.ts";

const MOST_ROWS = 1024;
const MOST_CRITICAL_ROWS = 64;

/** The ranks that get a row: all, or else those with most time on the critical path and an even spread of others. */
export function shownRanks({ ranks, criticalPath }: Recording): readonly RankRecord[] {
  if (ranks.length <= MOST_ROWS) return ranks;
  const own = [...criticalPath.causes.values()].filter(({ kind }) => kind === "compute" || kind === "idle");
  const critical = groupBy(own, (cause) => cause.subject).slice(0, MOST_CRITICAL_ROWS);
  const chosen = new Set(critical.map((group) => group.key));
  const spread = MOST_ROWS - chosen.size;
  for (let i = 0; i < spread; i++) chosen.add(Math.round((i * (ranks.length - 1)) / (spread - 1)));
  return ranks.filter(({ rank }) => chosen.has(rank));
}

export function isCoarse({ computing, busy, calls }: RankRecord): boolean {
  return computing.coarse || busy.coarse || calls.coarse;
}

function packTrack({ stretches }: Track, tick: (time: number) => number): PackedTrack {
  return {
    gaps: stretches.map(({ start }, i) => tick(start) - (i > 0 ? tick(stretches[i - 1].end) : 0)),
    lengths: stretches.map(({ start, end }) => tick(end) - tick(start)),
    fills: stretches.map(({ start, end, seconds }) => Math.round((FULL * seconds) / (end - start))),
    places: stretches.map(({ label }) => label),
  };
}

/** The data of the page's script, as JSON, gzipped, in base64: which no name can break out of. */
export function pack(recording: Recording, names: Names, shown: readonly RankRecord[]): string {
  const { time, ranks, traffic, criticalPath } = recording;
  const tick = (at: number): number => (time > 0 ? Math.round((at / time) * TICKS) : 0);
  const packLeg = ({ start, end, from, to }: Leg): PackedLeg => [tick(start), tick(end), from, to];
  const hasRow = new Set(shown.map(({ rank }) => rank));
  const data: PageData = {
    version: 1,
    seconds: time,
    ranks: ranks.length,
    rows: shown.map((record) => ({
      rank: record.rank,
      host: names.host(record.rank),
      end: tick(record.finishTime ?? time),
      coarse: isCoarse(record),
      computing: packTrack(record.computing, tick),
      busy: packTrack(record.busy, tick),
      calls: packTrack(record.calls, tick),
    })),
    places: names.places,
    messages: traffic.sample
      .filter(({ from, to }) => hasRow.has(from) && hasRow.has(to))
      .map((message) => [...packLeg(message), message.bytes, message.label]),
    criticalPath: criticalPath.legs.map(packLeg),
    matrix: {
      side: traffic.side,
      ranksPerCell: traffic.ranksPerCell,
      bytes: [...traffic.cellBytes],
      messages: [...traffic.cellMessages],
    },
  };
  return gzipSync(JSON.stringify(data), { level: 4 }).toString("base64");
}
