interface Node<T> {
  readonly start: number;
  readonly end: number;
  readonly owner: T;
  readonly priority: number;
  left: Node<T> | undefined;
  right: Node<T> | undefined;
}

type Tree<T> = Node<T> | undefined;

/** Disjoint intervals [start, end) in a treap, where each step takes O(log n) on average. */
export class IntervalTree<T> {
  private root: Tree<T> = undefined;
  /** Of the xorshift generator that gives the priorities. */
  private seed: number = 0x2545f491;

  get empty(): boolean {
    return this.root === undefined;
  }

  /** The owner of an interval that meets this one. */
  find(start: number, end: number): T | undefined {
    let node = this.root;
    while (node !== undefined && (end <= node.start || node.end <= start)) {
      node = end <= node.start ? node.left : node.right;
    }
    return node?.owner;
  }

  add(start: number, end: number, owner: T): void {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    this.root = insert(this.root, { start, end, owner, priority: this.seed, left: undefined, right: undefined });
  }

  delete(start: number): void {
    this.root = remove(this.root, start);
  }
}

function insert<T>(tree: Tree<T>, node: Node<T>): Node<T> {
  if (tree === undefined) return node;
  if (node.start < tree.start) {
    const child = insert(tree.left, node);
    tree.left = child;
    if (child.priority <= tree.priority) return tree;
    tree.left = child.right;
    child.right = tree;
    return child;
  }
  const child = insert(tree.right, node);
  tree.right = child;
  if (child.priority <= tree.priority) return tree;
  tree.right = child.left;
  child.left = tree;
  return child;
}

function remove<T>(tree: Tree<T>, start: number): Tree<T> {
  if (tree === undefined) return undefined;
  if (start === tree.start) return join(tree.left, tree.right);
  if (start < tree.start) tree.left = remove(tree.left, start);
  else tree.right = remove(tree.right, start);
  return tree;
}

/** All of `low` lies before all of `high`. */
function join<T>(low: Tree<T>, high: Tree<T>): Tree<T> {
  if (low === undefined || high === undefined) return low ?? high;
  if (low.priority > high.priority) {
    low.right = join(low.right, high);
    return low;
  }
  high.left = join(low, high.left);
  return high;
}
