import { MinHeap } from '../base/heap.ts';
import { type Adjacency, inOrderOf } from './adjacency.ts';
import type { Seed, Trace } from './search.ts';

export interface Guide {
  /** Never more than the cost from a vertex to the end. With it, a `start` serves only that one end. */
  readonly estimate?: ((vertex: number) => number) | undefined;
  /** Asked only of edges that the search would take. */
  readonly allows?: ((edge: number) => boolean) | undefined;
}

/** Dijkstra's search, or A* with an estimate, for costs that no hierarchy has been customised to. */
export class PlainSearch {
  private readonly costs: Float64Array;
  private readonly adjacency: Adjacency;
  /** In the order of the adjacency, which is how they are read. */
  private readonly outCosts: Float64Array;
  private readonly via: Int32Array;
  private readonly settled: Uint8Array;
  private readonly reached: number[] = [];
  private readonly heap = new MinHeap();
  private guide: Guide = {};
  private last = -1;

  constructor(adjacency: Adjacency, stepCosts: Float64Array) {
    const count = adjacency.first.length - 1;
    this.adjacency = adjacency;
    this.outCosts = inOrderOf(adjacency, stepCosts);
    this.costs = new Float64Array(count).fill(Infinity);
    this.via = new Int32Array(count);
    this.settled = new Uint8Array(count);
  }

  start(seeds: readonly Seed[], guide: Guide = {}): void {
    for (const vertex of this.reached) {
      this.costs[vertex] = Infinity;
      this.settled[vertex] = 0;
    }
    this.reached.length = 0;
    this.heap.clear();
    this.guide = guide;
    for (const { vertex, cost } of seeds) if (cost < this.costs[vertex]) this.reach(vertex, cost, -1);
  }

  /** Infinity when there is no path. */
  costTo(seeds: readonly Seed[]): number {
    const { costs, heap, settled, outCosts } = this;
    const { first, steps, heads } = this.adjacency;
    const { allows } = this.guide;
    for (;;) {
      let best = Infinity;
      for (const { vertex, cost } of seeds) {
        if (costs[vertex] + cost >= best) continue;
        best = costs[vertex] + cost;
        this.last = vertex;
      }
      if (heap.size === 0 || heap.topKey >= best) return best;
      // The seeds are looked at only now and then, since there may be dozens.
      for (let turn = 0; turn < 32 && heap.size > 0; turn++) {
        const vertex = heap.pop();
        if (settled[vertex]) continue;
        settled[vertex] = 1;
        for (let i = first[vertex], end = first[vertex + 1]; i < end; i++) {
          const cost = costs[vertex] + outCosts[i];
          if (cost < costs[heads[i]] && !settled[heads[i]] && (!allows || allows(steps[i] >> 1)))
            this.reach(heads[i], cost, steps[i]);
        }
      }
    }
  }

  trace(): Trace {
    const steps: number[] = [];
    let first = this.last;
    for (; this.via[first] >= 0; first = this.adjacency.ends[this.via[first]]) steps.push(this.via[first]);
    return { first, last: this.last, steps: steps.reverse() };
  }

  private reach(vertex: number, cost: number, step: number): void {
    if (this.costs[vertex] === Infinity) this.reached.push(vertex);
    this.costs[vertex] = cost;
    this.via[vertex] = step;
    this.heap.push(vertex, cost + (this.guide.estimate?.(vertex) ?? 0));
  }
}
