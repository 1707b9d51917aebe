// An MPI program: runs the cases of cases.ts through the public API on the world, and on split communicators of every
// smaller size whose ranks are in reverse order. Prints each fault, and lastly how many calls it made.

import { callsOf, largeCount, OPS, REDUCTIONS, sharedCase, UNTOUCHED } from "cases";
import { blocks, createOp, IN_PLACE, MINLOC, SUM, UNDEFINED, world } from "smpi";

const ops = { sum: SUM, minloc: MINLOC, affine: createOp(OPS.affine.combine, { commutative: false, grain: 1 }) };

function shaped({ operation }, array, layout) {
  return operation.endsWith("v") && layout?.counts ? blocks(array, layout.counts, layout.displacements) : array;
}

/** The two buffer arguments, and the array that must hold `want` afterwards. */
function buffersOf(call, rank, given, want) {
  const { operation, inPlace } = call;
  const send = given && new Int32Array(given.values);
  const receive = want && new Int32Array(want.values.length).fill(UNTOUCHED);
  if (operation === "bcast") return { buffers: [send ?? receive], result: send ?? receive };
  if (!(inPlace && send && receive) || operation === "alltoallv") {
    return { buffers: [shaped(call, send, given), shaped(call, receive, want)], result: receive };
  }
  if (operation.startsWith("scatter")) {
    return { buffers: [shaped(call, send, given), IN_PLACE], result: send.subarray(given.displacements[rank]) };
  }
  if (!operation.includes("gather")) {
    return { buffers: [IN_PLACE, send], result: operation === "exscan" && rank === 0 ? receive : send };
  }
  receive.set(send, want.displacements[rank]);
  return { buffers: [IN_PLACE, shaped(call, receive, want)], result: receive };
}

async function check(comm, call) {
  const { operation, root, op, seed } = call;
  const drawn = sharedCase(call);
  const want = drawn.expected(comm.rank);
  const { buffers, result } = buffersOf(call, comm.rank, drawn.send(comm.rank), want);
  const [method, ...rest] =
    operation === "reduce_scatter"
      ? ["reduceScatter", drawn.counts, ops[op]]
      : [operation, ...(REDUCTIONS.includes(operation) ? [ops[op]] : []), root];
  await (seed % 3 === 0 ? comm[`i${method}`](...buffers, ...rest).wait() : comm[method](...buffers, ...rest));
  if (want?.values.some((value, i) => value !== result[i])) console.log(`rank ${comm.rank}: ${JSON.stringify(call)}`);
}

let calls = 0;
for (let size = 1; size <= world.size; size++) {
  const comm = size === world.size ? world : await world.split(world.rank < size ? 0 : UNDEFINED, -world.rank);
  for (const operation of comm ? process.argv.slice(2) : []) {
    if (operation === "barrier") await comm.barrier();
    else
      for (const call of callsOf(operation, size, largeCount(operation))) await check(comm, call).then(() => calls++);
  }
}
if (world.rank === 0) console.log(`${calls} calls`);
