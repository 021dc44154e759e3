/** A walk set by a transfer rule. It applies whatever its length; Infinity forbids it, and null goes by distance. */
export interface RuledWalk {
  readonly to: number;
  readonly km: number;
  readonly seconds: number | null;
}

/** The ways on from one node on foot. */
export interface WalkList {
  /** Other nodes, nearest first. None of them has a rule. */
  readonly near: readonly { readonly index: number; readonly km: number }[];
  readonly ruled: readonly RuledWalk[];
  /** The time to change vehicle without leaving the node. */
  readonly changeSeconds: number;
}

const NO_RULES: readonly RuledWalk[] = [];

/**
 * The walks of every node, each list made when a search first gets there. Lists lie end to end in two arrays, since an
 * array for each node costs more in cache misses than the walks themselves:
 *
 *   to[span[2 * node] .. span[2 * node + 1]]   | node | node | ...      and km likewise
 */
export class Walks {
  readonly span: Int32Array;
  to = new Int32Array(1024);
  km = new Float64Array(1024);
  readonly changeSeconds: Float64Array;
  readonly ruled: (readonly RuledWalk[])[];
  private size = 0;
  private readonly make: (node: number) => WalkList;

  constructor(nodeCount: number, make: (node: number) => WalkList) {
    this.span = new Int32Array(2 * nodeCount).fill(-1);
    this.changeSeconds = new Float64Array(nodeCount);
    this.ruled = new Array(nodeCount).fill(NO_RULES);
    this.make = make;
  }

  /** Call before reading anything of a node. It may replace `to` and `km`. */
  load(node: number): this {
    if (this.span[2 * node] < 0) this.append(node, this.make(node));
    return this;
  }

  list(node: number): WalkList {
    const { span, to, km } = this.load(node);
    const near = Array.from(to.subarray(span[2 * node], span[2 * node + 1]), (index, i) => ({
      index,
      km: km[span[2 * node] + i],
    }));
    return { near, ruled: this.ruled[node], changeSeconds: this.changeSeconds[node] };
  }

  /** The rule on a walk, if it has one. */
  rule(from: number, to: number): RuledWalk | undefined {
    const ruled = this.load(from).ruled[from];
    return ruled.length > 0 ? ruled.find((walk) => walk.to === to) : undefined;
  }

  private append(node: number, { near, ruled, changeSeconds }: WalkList): void {
    if (this.size + near.length > this.to.length) {
      const { to, km } = this;
      this.to = new Int32Array(2 * (this.size + near.length));
      this.km = new Float64Array(this.to.length);
      this.to.set(to);
      this.km.set(km);
    }
    this.span[2 * node] = this.size;
    for (const { index, km } of near) {
      this.to[this.size] = index;
      this.km[this.size++] = km;
    }
    this.span[2 * node + 1] = this.size;
    this.changeSeconds[node] = changeSeconds;
    if (ruled.length > 0) this.ruled[node] = ruled;
  }
}
