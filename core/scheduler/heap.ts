export interface HeapNode<T> {
  readonly key: number;
  readonly value: T;
  readonly order: number;
  /** Its place in the heap, or -1 once it has left. */
  index: number;
}

const comesFirst = <T>(a: HeapNode<T>, b: HeapNode<T>): boolean =>
  a.key < b.key || (a.key === b.key && a.order < b.order);

/** A binary heap: lowest key first, equal keys in order of arrival, and any node can be taken out. */
export class Heap<T> {
  readonly #nodes: HeapNode<T>[] = [];
  #arrivals = 0;

  get first(): HeapNode<T> | undefined {
    return this.#nodes[0];
  }

  add(key: number, value: T): HeapNode<T> {
    const node = { key, value, order: this.#arrivals++, index: this.#nodes.length };
    this.#nodes.push(node);
    this.#settle(node);
    return node;
  }

  remove(node: HeapNode<T>): void {
    const last = this.#nodes.at(-1);
    if (node.index < 0 || !last) return;
    this.#swap(node, last);
    this.#nodes.pop();
    node.index = -1;
    if (last !== node) this.#settle(last);
  }

  /** Takes out the first value, if its key is no more than `limit`. */
  takeUpTo(limit: number): T | undefined {
    const { first } = this;
    if (!first || first.key > limit) return undefined;
    this.remove(first);
    return first.value;
  }

  #settle(node: HeapNode<T>): void {
    for (;;) {
      const parent = node.index > 0 ? this.#nodes[(node.index - 1) >> 1] : undefined;
      const left = this.#nodes[2 * node.index + 1];
      const right = this.#nodes[2 * node.index + 2];
      const child = left && right && comesFirst(right, left) ? right : left;
      if (parent && comesFirst(node, parent)) this.#swap(node, parent);
      else if (child && comesFirst(child, node)) this.#swap(node, child);
      else return;
    }
  }

  #swap(a: HeapNode<T>, b: HeapNode<T>): void {
    const { index } = a;
    a.index = b.index;
    b.index = index;
    this.#nodes[a.index] = a;
    this.#nodes[b.index] = b;
  }
}
