import { describe, expect, test } from "vitest";
import { CATALOGUE } from "../../collectives/catalogue.ts";
import { COLLECTIVE_NAMES } from "../../collectives/names.ts";
import { selectAlgorithms } from "../../collectives/selection.ts";
import twoWayRing from "../../examples/my-bcast.ts";
import { Span } from "../../src/mpi/span.ts";
import { callsOf, drawCase, largeCount, OPS, REDUCTIONS, seeded, UNTOUCHED } from "./cases.ts";
import { runRanks } from "./strict-network.ts";

const SIZES = Array.from({ length: 17 }, (_, i) => i + 1);
const threeHosts = (rank) => (rank * rank + (rank >> 2)) % 3;

/** In the middle of a larger array, so that a wrong offset or a stray write shows. */
function spanOf(values) {
  const array = new Int32Array(values.length + 2).fill(UNTOUCHED);
  array.set(values, 1);
  return new Span(Int32Array, array, 1, values.length);
}

function holds(span, values) {
  return span.array.every((value, i) => value === (values[i - 1] ?? UNTOUCHED));
}

function reductionOf(name) {
  const { combine, ...traits } = OPS[name];
  return {
    ...traits,
    combine(input, inout) {
      if (input.length !== inout.length || input.length % traits.grain !== 0) throw new Error("operands cut wrongly");
      if (input.array && inout.array) combine(input.elements(), inout.elements());
    },
  };
}

/** One rank's buffers, sharing memory as a call in place does. */
function buffersOf({ operation, inPlace }, drawn, rank, makeSpan) {
  const [given, expected] = [drawn.send(rank), drawn.expected(rank)];
  let send = given && makeSpan(given.values);
  let receive = expected && makeSpan(expected.values.map(() => UNTOUCHED));
  const ownBlock = (span, { displacements, counts }) => span.slice(displacements[rank], counts[rank]);
  const shares = operation === "bcast" || (inPlace && !/alltoall|reduce_scatter/.test(operation));
  if (!(shares && send && receive))
    return {
      send,
      receive,
      given,
      expected,
      checks: [
        [send, given],
        [receive, expected],
      ],
    };
  if (operation.startsWith("scatter")) {
    return { send, receive: ownBlock(send, given), given, expected, checks: [[send, given]] };
  }
  if (operation.includes("gather")) {
    ownBlock(receive, expected).copyFrom(send);
    send = ownBlock(receive, expected);
  } else receive = send;
  const staysAsItIs = operation === "exscan" && rank === 0;
  return { send, receive, given, expected, checks: [[receive, staysAsItIs ? given : expected]] };
}

function argumentsOf({ operation, root, op }, { send, receive, given, expected }, counts) {
  if (operation === "bcast") return [receive, root];
  if (operation === "reduce_scatter") return [send, receive, counts, reductionOf(op)];
  if (REDUCTIONS.includes(operation)) return [send, receive, reductionOf(op), root];
  const shaped = (data, layout) => (operation.endsWith("v") && layout?.counts ? { ...layout, data } : data);
  return [shaped(send, given), shaped(receive, expected), root];
}

/** Returns the messages, and whether every buffer of every rank ended as the oracle says. */
function run(algorithm, call, makeSpan = spanOf) {
  const drawn = drawCase(call);
  const buffers = Array.from({ length: call.size }, (_, rank) => buffersOf(call, drawn, rank, makeSpan));
  const stepsOf = (channel) => algorithm(channel, ...argumentsOf(call, buffers[channel.rank], drawn.counts));
  const messages = runRanks(call.size, stepsOf, seeded(call.seed), threeHosts);
  const isRight = () =>
    buffers.every(({ checks }) => checks.every(([span, want]) => !span || holds(span, want.values)));
  return { messages, isRight };
}

async function pickerOf(operation, name) {
  const selection = await selectAlgorithms({ selector: "default", choices: { [operation]: name }, notify() {} });
  return ({ size, count, op }) =>
    selection.pick(operation, {
      size,
      count,
      bytes: 4 * count,
      commutative: OPS[op]?.commutative ?? true,
      blocking: true,
    });
}

function faultsOf(operation, pick) {
  const calls = SIZES.flatMap((size) => [...callsOf(operation, size, largeCount(operation))]);
  return calls.flatMap((call) => {
    try {
      return run(pick(call), call).isRight() ? [] : [`wrong data: ${JSON.stringify(call)}`];
    } catch (error) {
      return [`${error.message}: ${JSON.stringify(call)}`];
    }
  });
}

describe.each(COLLECTIVE_NAMES.filter((name) => name !== "barrier"))("%s", (operation) => {
  const names = Object.keys(CATALOGUE[operation]);

  test.each(names)("%s agrees with the oracle when no send is buffered", async (name) => {
    expect(faultsOf(operation, await pickerOf(operation, name)).slice(0, 3)).toEqual([]);
  });

  test.each(names)("%s sends the same messages for data without content", async (name) => {
    const call = {
      operation,
      size: 6,
      root: 4,
      count: 37,
      op: REDUCTIONS.includes(operation) ? "sum" : undefined,
      seed: 1,
    };
    const algorithm = (await pickerOf(operation, name))(call);
    const phantom = (values) => new Span(Int32Array, null, 0, values.length);
    expect(run(algorithm, call, phantom).messages).toEqual(run(algorithm, call).messages);
  });
});

test("the example broadcast agrees with the oracle", () => {
  expect(faultsOf("bcast", () => twoWayRing)).toEqual([]);
});

test.each(Object.keys(CATALOGUE.barrier))("no rank leaves the barrier %s before all have entered", (name) => {
  for (const size of SIZES) {
    for (let late = 0; late < size; late++) {
      let entered = 0;
      function* stepsOf(channel) {
        // Messages to itself hold one rank back, long enough for the others to get through a barrier that leaks.
        if (channel.rank === late)
          for (let i = 0; i < 40; i++) yield channel.exchange(spanOf([]), late, spanOf([]), late);
        entered++;
        yield* CATALOGUE.barrier[name].run(channel);
        expect(entered).toBe(size);
      }
      runRanks(size, stepsOf, seeded(late));
    }
  }
});

test.each(["reduce", "allreduce"])(
  "every %s keeps the vector whole for an op that may not be cut",
  async (operation) => {
    for (const name of Object.keys(CATALOGUE[operation])) {
      const algorithm = (await pickerOf(operation, name))({ size: 7, count: 30, op: "sum" });
      const lengths = new Set();
      const watched = (channel, send, receive, { combine }, root) => {
        const op = {
          commutative: true,
          grain: Number.POSITIVE_INFINITY,
          combine: (input, inout) => lengths.add(input.length) && combine(input, inout),
        };
        return algorithm(channel, send, receive, op, root);
      };
      expect(run(watched, { operation, size: 7, root: 3, count: 30, op: "sum", seed: 2 }).isRight(), name).toBe(true);
      expect([...lengths].filter(Boolean), name).toEqual([30]);
    }
  },
);

test.each(["smp_binomial", "smp_rdb"])("in allreduce %s only one rank of each host uses the network", (name) => {
  const call = { operation: "allreduce", size: 16, root: 0, count: 5, op: "sum", seed: 3 };
  const crossing = run(CATALOGUE.allreduce[name].run, call).messages.filter(
    ({ from, to }) => threeHosts(from) !== threeHosts(to),
  );
  expect(new Set(crossing.map(({ from }) => from)).size).toBe(3);
});
