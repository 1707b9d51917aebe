// The loops of a counting sort, used once by bucket and once by value.

/** Turns counts into the sum of the counts before each: where its keys start in sorted order. */
export function accumulate(counts: Int32Array): void {
  let sum = 0;
  for (let i = 0; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = sum;
    sum += count;
  }
}

/**
 * Counts each key in slot `(key - lowest) >> shift`. The number of slots is a power of two,
 * and the mask keeps even the meaningless keys of a folded run inside them.
 */
export function countKeys(keys: Int32Array, lowest: number, shift: number, counts: Int32Array): void {
  const mask = counts.length - 1;
  counts.fill(0);
  for (let i = 0; i < keys.length; i++) counts[((keys[i] - lowest) >> shift) & mask]++;
}

/** Moves each key to the next free place of its slot. Uses up `starts`. */
export function placeKeys(
  keys: Int32Array,
  lowest: number,
  shift: number,
  starts: Int32Array,
  placed: Int32Array,
): void {
  const mask = starts.length - 1;
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    placed[starts[((key - lowest) >> shift) & mask]++] = key;
  }
}
