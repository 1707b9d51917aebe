import fc from "fast-check";
import { expect, test } from "vitest";
import * as smpi from "../../src/index.ts";
import { spanOf } from "../../src/mpi/data/buffers.ts";
import { Members } from "../../src/mpi/groups/members.ts";
import { Claims } from "../../src/mpi/memory/claims.ts";
import { Region } from "../../src/mpi/memory/region.ts";

const SEEDED = { seed: 4, numRuns: 200 };

test("claims collide exactly when they share a byte", () => {
  const step = fc.record({
    memory: fc.nat(1),
    type: fc.constantFrom(Uint8Array, Int32Array),
    start: fc.nat(150),
    shape: fc.tuple(fc.nat(4), fc.nat(3), fc.nat(9)),
    release: fc.option(fc.nat(), { freq: 2 }),
  });
  const property = fc.property(fc.array(step, { minLength: 150, maxLength: 200 }), (steps) => {
    const memories = [new ArrayBuffer(800), new ArrayBuffer(800)];
    const claims = new Claims();
    const held = [];
    for (const [i, { memory, type, start, shape, release }] of steps.entries()) {
      const [count, length, stride] = shape;
      const bytes = new Set();
      for (let k = 0; k < count * length * type.BYTES_PER_ELEMENT; k++) {
        const block = Math.floor(k / (length * type.BYTES_PER_ELEMENT));
        bytes.add(1000 * memory + (start + block * (stride - length)) * type.BYTES_PER_ELEMENT + k);
      }
      const array = new type(memories[memory]).subarray(start);
      const region = Region.of(spanOf(smpi.view(array, smpi.vector(...shape)), "buffer"));
      const rivals = held.filter((claim) => [...bytes].some((byte) => claim.bytes.has(byte)));
      const found = region && claims.find(region);
      expect(rivals.length === 0 ? found === undefined : rivals.includes(found)).toBe(true);
      if (region && !found) claims.add(held[held.push({ region, bytes }) - 1]);
      if (release !== null && i % 4 === 0 && held.length > 0) claims.delete(held.splice(release % held.length, 1)[0]);
    }
    expect(claims.count).toBe(held.length);
  });
  fc.assert(property, { ...SEEDED, numRuns: 30 });
});

test("members map ranks both ways, strided or not", () => {
  const strided = fc
    .tuple(fc.nat(6), fc.constantFrom(-3, -1, 1, 2))
    .map(([length, step]) => Array.from({ length }, (_, i) => 20 + i * step));
  const property = fc.property(fc.oneof(strided, fc.uniqueArray(fc.nat(40))), (ranks) => {
    const members = Members.of(ranks);
    expect(members.list()).toEqual(ranks);
    for (let rank = 0; rank <= 40; rank++)
      expect(members.rankOf(rank)).toBe(ranks.includes(rank) ? ranks.indexOf(rank) : smpi.UNDEFINED);
  });
  fc.assert(property, SEEDED);
});

test("dimsCreate gives the shortest longest side", () => {
  for (let size = 1; size <= 300; size++) {
    let best = size;
    for (let a = 1; a <= size; a++) {
      for (let b = 1; b <= a; b++) if (size % (a * b) === 0) best = Math.min(best, Math.max(a, size / (a * b)));
    }
    const [a, b, c] = smpi.dimsCreate(size, 3);
    expect([a, a * b * c, a >= b && b >= c]).toEqual([best, size, true]);
  }
});

test("outside a launcher, a rank's names say how to start the program", () => {
  expect(() => smpi.world.rank).toThrow(/smpirun -np/);
  expect(() => smpi.wtime()).toThrow(/smpirun -np/);
});
