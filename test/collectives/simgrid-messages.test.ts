import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CATALOGUE } from "../../collectives/catalogue.ts";
import { Span } from "../../src/mpi/span.ts";
import { seeded } from "./cases.ts";
import { runRanks } from "./strict-network.ts";

const recorded = readFileSync(new URL("simgrid-messages.txt", import.meta.url), "utf8")
  .split(/\r?\n/)
  .filter((line) => /^\w/.test(line))
  .map((line) => line.split(" = "));

function argumentsOf(operation, { rank, size }, bytes, root) {
  const block = new Span(Uint8Array, null, 0, bytes);
  const whole = new Span(Uint8Array, null, 0, bytes * size);
  const vector = new Span(Float64Array, null, 0, bytes / 8);
  const op = { commutative: true, grain: 1, combine() {} };
  return {
    barrier: [],
    bcast: [block, root],
    scatter: [rank === root ? whole : null, block, root],
    gather: [block, rank === root ? whole : null, root],
    allgather: [block, whole],
    alltoall: [whole, whole],
    reduce: [vector, rank === root ? vector : null, op, root],
    allreduce: [vector, vector, op],
  }[operation];
}

test.each(recorded)("%s sends what SimGrid sends", (call, expected) => {
  const [operation, name, ...numbers] = call.split(" ");
  const [size, bytes, root] = numbers.map(Number);
  const stepsOf = (channel) => CATALOGUE[operation][name].run(channel, ...argumentsOf(operation, channel, bytes, root));
  const sends = Array.from({ length: size }, () => []);
  for (const { from, to, bytes } of runRanks(size, stepsOf, seeded(1))) sends[from].push(`${to}:${bytes}`);
  expect(sends.map((list) => list.join(" ") || "-").join(" | ")).toBe(expected);
});
