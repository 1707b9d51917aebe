import assert from "node:assert/strict";
import { BAND, BOR, BXOR, createOp, IN_PLACE, LAND, LOR, LXOR, MAX, MAXLOC, MIN, MINLOC, PROD, SUM } from "smpi";
import { mpiError, range, run, same } from "../harness.ts";

const OPS = { SUM, PROD, MIN, MAX, LAND, LOR, LXOR, BAND, BOR, BXOR };
const INTEGERS = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
];
const FLOATS = [Float32Array, Float64Array];

// The oracle computes exactly, and then wraps.
const ARITHMETIC = {
  SUM: (a, b) => a + b,
  PROD: (a, b) => a * b,
  MIN: (a, b) => (b - a > 0n ? a : b),
  MAX: (a, b) => (a - b > 0n ? a : b),
};
const ON_INTEGERS = {
  LAND: (a, b) => BigInt(a !== 0n && b !== 0n),
  LOR: (a, b) => BigInt(a !== 0n || b !== 0n),
  LXOR: (a, b) => BigInt((a !== 0n) !== (b !== 0n)),
  BAND: (a, b) => a & b,
  BOR: (a, b) => a | b,
  BXOR: (a, b) => a ^ b,
};

function stored(type, values) {
  const wrap = type.name.includes("Uint") ? BigInt.asUintN : BigInt.asIntN;
  const wrapped = values.map((value) => wrap(8 * type.BYTES_PER_ELEMENT, value));
  return type.from(type.name.startsWith("Big") ? wrapped : wrapped.map(Number));
}

async function checkOp(comm, type, name, exact, valuesOf) {
  const inputs = range(comm.size, (owner) => stored(type, valuesOf(BigInt(owner))));
  const expected = range(inputs[0].length, (i) => inputs.map((input) => BigInt(input[i])).reduce(exact));
  await comm.allreduce(IN_PLACE, inputs[comm.rank], OPS[name]);
  assert.deepEqual(inputs[comm.rank], stored(type, expected), `${name} on ${type.name}`);
}

/** Composes maps x -> a x + b modulo 1009, stored as pairs; the order matters. */
function compose(first, second) {
  for (let i = 0; i < first.length; i += 2) {
    second[i + 1] = (second[i] * first[i + 1] + second[i + 1]) % 1009;
    second[i] = (second[i] * first[i]) % 1009;
  }
}

await run({
  async "predefined ops on integers"(comm) {
    const valuesOf = (owner) => [owner % 2n, owner + 1n, 0n, -3n - owner, 0x7654_3210_fedc_ba99n + 2n * owner];
    for (const type of INTEGERS) {
      for (const [name, exact] of Object.entries({ ...ARITHMETIC, ...ON_INTEGERS }))
        await checkOp(comm, type, name, exact, valuesOf);
    }
  },

  async "predefined ops on floats"(comm) {
    for (const type of FLOATS) {
      for (const [name, exact] of Object.entries(ARITHMETIC))
        await checkOp(comm, type, name, exact, (owner) => [(owner % 2n) + 1n, -2n]);
      for (const name of Object.keys(ON_INTEGERS))
        await assert.rejects(comm.allreduce(IN_PLACE, new type(1), OPS[name]), mpiError("MPI_ERR_OP"));
    }
  },

  async "NaN reaches every rank"(comm, { rank }) {
    for (const op of [SUM, PROD, MIN, MAX]) {
      const data = Float64Array.of(rank === 0 ? Number.NaN : 1);
      await comm.allreduce(IN_PLACE, data, op);
      assert.equal(data[0], Number.NaN);
    }
  },

  async "MINLOC and MAXLOC take the lowest index of a tie"(comm, { rank, size }) {
    const got = new Float64Array(4);
    const mine = Float64Array.of(7, size - rank, rank, rank);
    await comm.allreduce(mine, got, MINLOC);
    same(got, [7, 1, 0, 0]);
    await comm.allreduce(mine, got, MAXLOC);
    same(got, [7, 1, size - 1, size - 1]);
  },

  async "user ops keep rank order"(comm, { rank, size }) {
    const mapsOf = (owner) => Int32Array.from(range(2 * size, (i) => 2 + owner + i));
    const through = (ranks) =>
      range(ranks, mapsOf).reduce((total, maps) => {
        compose(total, maps);
        return maps;
      });
    for (const op of [createOp(compose), createOp(compose, { commutative: false, grain: 2 })]) {
      assert.equal(op.commutative, false);
      const got = new Int32Array(2 * size);
      await comm.reduce(mapsOf(rank), got, op, size - 1);
      if (rank === size - 1) same(got, through(size));
      await comm.allreduce(mapsOf(rank), got, op);
      same(got, through(size));
      await comm.scan(mapsOf(rank), got, op);
      same(got, through(rank + 1));
      await comm.reduceScatterBlock(mapsOf(rank), got.subarray(0, 2), op);
      same(got.subarray(0, 2), through(size).subarray(2 * rank, 2 * rank + 2));
    }
  },
});
