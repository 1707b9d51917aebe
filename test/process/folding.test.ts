import { expect, test } from "vitest";
import { FoldedBuffer } from "../../src/mpi/span.ts";
import { FoldedMemory } from "../../src/runtime/folding.ts";
import { EXACT, simulate, smpirun } from "../support/commands.ts";

test("sharedMalloc gives one allocation a call site, however it is named; none with folding off", () => {
  const program = `
    import * as mpi from "smpi";
    import { sharedFree, sharedMalloc, world } from "smpi";
    import { allocate } from "./again.ts";
    const alias = sharedMalloc;
    const arrays = [sharedMalloc(Int32Array, 4), mpi.sharedMalloc(Int32Array, 4), allocate(Int32Array, 4), alias(Int32Array, 4)];
    arrays.forEach((array, i) => { array[0] += i + 1; });
    await world.barrier();
    if (world.rank === 0) console.log(arrays.map((array) => array[0]).join());
    arrays.forEach(sharedFree);`;
  const run = simulate(program, { np: 3, files: { "again.ts": `export { sharedMalloc as allocate } from "smpi";` } });
  expect(run.lines, run.stderr).toEqual(["3,6,9,12"]);
  const unfolded = smpirun(["-np", 3, ...EXACT, "--cfg=smpi/shared-malloc:no", "app.ts"], { cwd: run.folder });
  expect(unfolded.lines).toEqual(["1,2,3,4"]);
});

test("ever larger requests keep all buffers within four times the largest", () => {
  const memory = new FoldedMemory(true);
  const arrays = Array.from({ length: 1000 }, (_, i) => memory.allocate(1, Float64Array, i + 1));
  expect(arrays.every((array, i) => array.length === i + 1 && array.buffer instanceof FoldedBuffer)).toBe(true);
  const buffers = [...new Set(arrays.map((array) => array.buffer))];
  expect(buffers.reduce((sum, buffer) => sum + buffer.byteLength, 0)).toBeLessThanOrEqual(4 * 8000);
});

test("an allocation lasts until its last user frees it", () => {
  const memory = new FoldedMemory(true);
  const [first, second] = [memory.allocate(1, Uint8Array, 8), memory.allocate(1, Uint8Array, 8)];
  memory.free(first);
  const third = memory.allocate(1, Uint8Array, 8);
  expect(third.buffer).toBe(second.buffer);
  memory.free(second);
  memory.free(third);
  expect(memory.allocate(1, Uint8Array, 8).buffer).not.toBe(second.buffer);
});

test.each([true, false])("misuse is an MPI error (folding: %s)", (folding) => {
  const memory = new FoldedMemory(folding);
  const array = memory.allocate(1, Uint8Array, 1);
  memory.free(array);
  const fails = (call, code) => expect(call).toThrow(expect.objectContaining({ code }));
  fails(() => memory.free(array), "MPI_ERR_BUFFER");
  fails(() => memory.allocate(1, Array, 1), "MPI_ERR_TYPE");
  fails(() => memory.allocate(1, Uint8Array, -1), "MPI_ERR_COUNT");
  fails(() => memory.allocate(1, Float64Array, 2 ** 50), "MPI_ERR_NO_MEM");
});
