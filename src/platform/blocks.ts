/** A run of consecutively numbered things that are alike. */
export interface Block {
  readonly first: number;
  readonly count: number;
}

/** The block that holds `index`, among blocks that follow each other from 0. */
export function blockAt<B extends Block>(blocks: readonly B[], index: number): B {
  let low = 0;
  let high = blocks.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (blocks[middle].first <= index) low = middle;
    else high = middle - 1;
  }
  return blocks[low];
}
