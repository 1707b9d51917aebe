// Random collective calls with what each rank must get, worked out sequentially on plain arrays.
// It imports nothing and is plain JavaScript, so that tests in this process and programs under smpirun can share it.

export const UNTOUCHED = -1;
const PRIME = 46337;

export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 0) / 2 ** 32;
  };
}

/** Each `combine` stores `input op inout` in `inout`. */
export const OPS = {
  sum: {
    commutative: true,
    grain: 1,
    combine(input, inout) {
      for (let i = 0; i < inout.length; i++) inout[i] += input[i];
    },
  },
  minloc: {
    commutative: true,
    grain: 2,
    combine(input, inout) {
      for (let i = 0; i < inout.length; i += 2) {
        if (input[i] > inout[i] || (input[i] === inout[i] && input[i + 1] > inout[i + 1])) continue;
        inout[i] = input[i];
        inout[i + 1] = input[i + 1];
      }
    },
  },
  /** Composes maps x → a x + b, each packed in one element: any change of order shows. */
  affine: {
    commutative: false,
    grain: 1,
    combine(input, inout) {
      for (let i = 0; i < inout.length; i++) {
        const [a, b] = [Math.floor(inout[i] / PRIME), inout[i] % PRIME];
        inout[i] = ((a * Math.floor(input[i] / PRIME)) % PRIME) * PRIME + ((a * (input[i] % PRIME) + b) % PRIME);
      }
    },
  },
};

export const ROOTED = ["bcast", "scatter", "scatterv", "gather", "gatherv", "reduce"];
export const REDUCTIONS = ["reduce", "allreduce", "reduce_scatter", "scan", "exscan"];

function times(count, make) {
  const made = [];
  for (let i = 0; i < count; i++) made.push(make(i));
  return made;
}

/** Blocks in reverse rank order with gaps between them, as only the v forms allow. */
function spread(blocks) {
  const values = [];
  const displacements = [];
  for (let rank = blocks.length - 1; rank >= 0; rank--) {
    displacements[rank] = values.push(UNTOUCHED);
    for (const value of blocks[rank]) values.push(value);
  }
  return { values, counts: blocks.map((block) => block.length), displacements };
}

function packed(blocks) {
  return {
    values: [].concat(...blocks),
    counts: blocks.map((block) => block.length),
    displacements: times(blocks.length, (i) => i * blocks[0].length),
  };
}

/**
 * Gives `send(rank)` and `expected(rank)`, each null or `{ values }`, with `counts` and `displacements` where the
 * buffer has a block for each rank.
 */
export function drawCase({ operation, size, root, count, op, seed }) {
  const random = seeded(seed);
  const grain = op ? OPS[op].grain : 1;
  const vector = (length) => times(length * grain, () => Math.floor(random() * 1e8));
  const isUneven = operation.endsWith("v") || operation === "reduce_scatter";
  const lengths = () => times(size, () => (isUneven ? Math.floor(random() * 3) * count : count));
  const layOut = isUneven ? spread : packed;
  const atRoot = (buffer) => (rank) => (rank === root ? buffer : null);

  if (operation === "bcast") {
    const values = vector(count);
    return { send: atRoot({ values }), expected: () => ({ values }) };
  }
  if (operation.startsWith("alltoall")) {
    const matrix = times(size, () => lengths().map(vector));
    return { send: (rank) => layOut(matrix[rank]), expected: (rank) => layOut(matrix.map((row) => row[rank])) };
  }
  if (!REDUCTIONS.includes(operation)) {
    const blocks = lengths().map(vector);
    const whole = layOut(blocks);
    const own = (rank) => ({ values: blocks[rank] });
    if (operation.startsWith("scatter")) return { send: atRoot(whole), expected: own };
    return { send: own, expected: operation.startsWith("all") ? () => whole : atRoot(whole) };
  }

  const shares = lengths();
  const before = (rank) => shares.slice(0, rank).reduce((sum, share) => sum + share, 0);
  const operands = times(size, () => vector(isUneven ? before(size) : count));
  const prefixes = operands.map((operand) => [...operand]);
  for (let rank = 1; rank < size; rank++) OPS[op].combine(prefixes[rank - 1], prefixes[rank]);
  const total = prefixes[size - 1];
  const expected = {
    reduce: atRoot({ values: total }),
    allreduce: () => ({ values: total }),
    reduce_scatter: (rank) => ({ values: total.slice(before(rank) * grain, before(rank + 1) * grain) }),
    scan: (rank) => ({ values: prefixes[rank] }),
    exscan: (rank) => ({ values: prefixes[rank - 1] ?? total.map(() => UNTOUCHED) }),
  }[operation];
  return { send: (rank) => ({ values: operands[rank] }), expected, counts: shares.map((share) => share * grain) };
}

const drawnCases = new Map();

/** Draws a case once for all its ranks, where they share this module. */
export function sharedCase(call) {
  const key = `${call.operation} ${call.seed}`;
  const entry = drawnCases.get(key) ?? { drawn: drawCase(call), readers: 0 };
  if (++entry.readers < call.size) drawnCases.set(key, entry);
  else drawnCases.delete(key);
  return entry.drawn;
}

/** Calls of one operation on `size` ranks: every root, and empty, odd and large counts, in place or not. */
export function* callsOf(operation, size, large) {
  let seed = size * 1000;
  const roots = ROOTED.includes(operation) ? times(size, (root) => root) : [0];
  const ops = REDUCTIONS.includes(operation) ? Object.keys(OPS) : [undefined];
  const random = seeded(seed);
  for (const root of roots) {
    // Every root meets every kind of small count; the large one, which is slow, meets one root a size.
    const counts = [0, 1, 2 * Math.floor(random() * 20) + 3, ...(root === roots.length >> 1 ? [large] : [])];
    for (const count of counts) {
      const variants = ops.flatMap((op) => [false, true].map((inPlace) => ({ op, inPlace })));
      const isSampled = roots.length > 1 || count === large;
      const drawn = isSampled ? [variants[Math.floor(random() * variants.length)]] : variants;
      for (const variant of drawn) yield { operation, size, root, count, seed: seed++, ...variant };
    }
  }
}

/** Enough for several segments of a pipeline, and to pass the eager limit in a bcast or a tree of blocks. */
export function largeCount(operation) {
  if (operation === "bcast") return 17_001;
  if (operation.startsWith("alltoall") || operation === "reduce_scatter") return 101;
  return REDUCTIONS.includes(operation) ? 2_101 : 1_101;
}
