// The binomial tree under the value collectives and the making of communicators. A node is a rank counted from the
// root, and its subtree is the consecutive nodes from itself on.

export function parentOf(node: number): number {
  return node & (node - 1);
}

export function subtreeSize(node: number, size: number): number {
  return node === 0 ? size : Math.min(node & -node, size - node);
}

/** Nearest first. */
export function childrenOf(node: number, size: number): number[] {
  const children: number[] = [];
  for (let distance = 1; distance < subtreeSize(node, size); distance *= 2) children.push(node + distance);
  return children;
}
