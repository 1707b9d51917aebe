import { Engine } from "../../src/goal/engine.ts";
import { parseSchedule } from "../../src/goal/parser.ts";

export const DEFAULTS = { L: 2500, o: 1500, g: 1000, G: 6, O: 0, S: 65535 };
export const ODIN = { L: 5300, o: 2300, g: 2000, G: 2.5, O: 1, S: 32768 };

/** A schedule's text, from that of each rank's block. */
export const goal = (...blocks) =>
  `num_ranks ${blocks.length}\n${blocks.map((block, rank) => `rank ${rank} {\n${block}\n}\n`).join("")}`;

export const parse = (text, notify = () => {}) => parseSchedule("s.goal", Buffer.from(text), notify);

/** In ns, of a schedule or of its text. */
export function finishTimes(schedule, parameters = DEFAULTS) {
  const engine = new Engine(typeof schedule === "string" ? parse(schedule) : schedule, parameters);
  const { machine } = engine;
  engine.run();
  return Array.from(
    { length: engine.schedule.ranks },
    (_, rank) => machine.finishOf(rank) / machine.ticksPerNanosecond,
  );
}
