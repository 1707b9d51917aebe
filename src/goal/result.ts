import { writeResultFile } from "../runtime/result.ts";
import type { Engine } from "./engine.ts";
import { CALC, type Schedule, SEND } from "./schedule.ts";

export interface Traffic {
  readonly messages: number;
  readonly bytes: number;
}

export function trafficOf(schedule: Schedule): Traffic {
  let messages = 0;
  let bytes = 0;
  for (let op = 0; op < schedule.ops; op++) {
    if (schedule.kind(op) !== SEND) continue;
    messages++;
    bytes += schedule.amount(op);
  }
  return { messages, bytes };
}

/** The first of the ranks that finish last. */
export function latestRank({ schedule, machine }: Engine): number {
  let latest = 0;
  for (let rank = 0, time = 0; rank < schedule.ranks; rank++) {
    if (machine.finishOf(rank) <= time) continue;
    latest = rank;
    time = machine.finishOf(rank);
  }
  return latest;
}

/** What each rank's cpus spent on calcs and on the overheads of messages follows from the schedule alone. */
function* rankResults({ schedule, machine }: Engine): Iterable<object> {
  const computing = new Float64Array(schedule.ranks);
  const communicating = new Float64Array(schedule.ranks);
  for (let op = 0; op < schedule.ops; op++) {
    const amount = schedule.amount(op);
    if (schedule.kind(op) === CALC) computing[schedule.rank(op)] += amount * machine.ticksPerNanosecond;
    if (schedule.kind(op) !== SEND) continue;
    communicating[schedule.rank(op)] += machine.sendOverhead(amount);
    communicating[schedule.peer(op)] += machine.receiveOverhead(amount);
  }
  for (let rank = 0; rank < schedule.ranks; rank++) {
    const finish = machine.finishOf(rank);
    yield {
      rank,
      host: `node-${rank}`,
      finishTime: machine.seconds(finish),
      computeTime: machine.seconds(computing[rank]),
      communicationTime: machine.seconds(communicating[rank]),
      waitTime: machine.seconds(Math.max(0, finish - computing[rank] - communicating[rank])),
    };
  }
}

/** The usual JSON result, of an engine that has run. */
export function writeEngineResult(file: string, engine: Engine): void {
  const { schedule, machine, events } = engine;
  const traffic = trafficOf(schedule);
  const simulatedTime = machine.seconds(machine.finishOf(latestRank(engine)));
  const head = { status: "finished", simulatedTime, ...traffic, pointToPoint: traffic, algorithms: {}, events };
  writeResultFile(file, head, rankResults(engine));
}
