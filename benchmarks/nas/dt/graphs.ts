const FAN_IN = 4;

export interface Arc {
  readonly from: number;
  readonly to: number;
  /** The arc's number. */
  readonly tag: number;
}

export interface Graph {
  readonly nodes: number;
  /** By number, which is the order in which a node serves them. */
  readonly arcs: readonly Arc[];
}

/** Black hole: a tree that gathers the sources, four nodes at a time, into one sink. */
function blackHole(sources: number): Graph {
  const arcs: Arc[] = [];
  let first = 0;
  for (let width = sources; width > 1; width = Math.ceil(width / FAN_IN)) {
    for (let i = 0; i < width; i++) {
      arcs.push({ from: first + i, to: first + width + Math.floor(i / FAN_IN), tag: arcs.length });
    }
    first += width;
  }
  return { nodes: first + 1, arcs };
}

/** White hole: the black hole backwards, spreading one source over many sinks. */
function whiteHole(sinks: number): Graph {
  const { nodes, arcs } = blackHole(sinks);
  return { nodes, arcs: arcs.map(({ from, to, tag }) => ({ from: nodes - 1 - to, to: nodes - 1 - from, tag })) };
}

/** Shuffle: a butterfly, in which each layer mixes the nodes that differ in one bit. */
function shuffle(width: number): Graph {
  const arcs: Arc[] = [];
  let first = 0;
  for (let bit = 1; bit < width; bit *= 2) {
    for (let i = 0; i < width; i++) {
      for (const input of [i & ~bit, i | bit])
        arcs.push({ from: first + input, to: first + width + i, tag: arcs.length });
    }
    first += width;
  }
  return { nodes: first + width, arcs };
}

export const GRAPHS: Readonly<Record<string, (sources: number) => Graph>> = {
  BH: blackHole,
  WH: whiteHole,
  SH: shuffle,
};

export function inputsOf({ arcs }: Graph, node: number): Arc[] {
  return arcs.filter(({ to }) => to === node);
}

export function outputsOf({ arcs }: Graph, node: number): Arc[] {
  return arcs.filter(({ from }) => from === node);
}

/** The nodes without outputs, in increasing order. */
export function sinksOf({ nodes, arcs }: Graph): number[] {
  const senders = new Set(arcs.map(({ from }) => from));
  return Array.from({ length: nodes }, (_, node) => node).filter((node) => !senders.has(node));
}
