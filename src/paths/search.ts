import { MinHeap } from '../base/heap.ts';
import type { Adjacency } from './graph.ts';
import type { Half, Hierarchy, Metric } from './hierarchy.ts';

/** A vertex at which a path may start or end, and what it costs to get there or on from there. */
export interface Seed {
  readonly vertex: number;
  readonly cost: number;
}

export interface Trace {
  readonly first: number;
  readonly last: number;
  readonly steps: number[];
}

/** An exact search. One `start` serves any number of `costTo`. */
export interface Search {
  start(seeds: readonly Seed[]): void;
  /** Infinity when there is no path. */
  costTo(seeds: readonly Seed[]): number;
  /** The path that the last `costTo` found. */
  trace(): Trace;
}

/** One half of a hierarchy search. It needs no heap: all that a vertex can reach upwards are its ancestors. */
class Sweep {
  readonly costs: Float64Array;
  /** The arc by which each rank was reached, or the complement of a seed's vertex. */
  readonly via: Int32Array;
  readonly ranks: number[] = [];
  private readonly hierarchy: Hierarchy;

  private readonly half: Half;

  constructor(hierarchy: Hierarchy, half: Half) {
    this.half = half;
    this.hierarchy = hierarchy;
    this.costs = new Float64Array(hierarchy.rank.length).fill(Infinity);
    this.via = new Int32Array(hierarchy.rank.length);
  }

  /** With `other`, the finished opposite half, gives the rank at which the two meet most cheaply, or -1. */
  run(seeds: readonly Seed[], other?: Float64Array): number {
    const { costs, via, ranks } = this;
    const { rank, parents } = this.hierarchy;
    const { first, heads, arcs, costs: arcCosts } = this.half;
    for (const r of ranks) costs[r] = Infinity;
    ranks.length = 0;
    const next = seeds.map(({ vertex }) => rank[vertex]);
    for (const { vertex, cost } of seeds) {
      if (cost >= costs[rank[vertex]]) continue;
      costs[rank[vertex]] = cost;
      via[rank[vertex]] = ~vertex;
    }
    let best = Infinity;
    let meeting = -1;
    for (;;) {
      let r = rank.length;
      for (let i = 0; i < next.length; i++) if (next[i] < r) r = next[i];
      if (r === rank.length) return meeting;
      for (let i = 0; i < next.length; i++) if (next[i] === r) next[i] = parents[r];
      ranks.push(r);
      const cost = costs[r];
      if (cost >= best) continue;
      if (other && cost + other[r] < best) {
        best = cost + other[r];
        meeting = r;
      }
      for (let arc = first[r], end = first[r + 1]; arc < end; arc++) {
        const reached = cost + arcCosts[arc];
        if (reached < costs[heads[arc]]) {
          costs[heads[arc]] = reached;
          via[heads[arc]] = arcs[arc];
        }
      }
    }
  }
}

export class HierarchySearch implements Search {
  private readonly tails: Int32Array;
  private readonly parts: Int32Array;
  private readonly forward: Sweep;
  private readonly backward: Sweep;
  private meeting = -1;

  constructor(hierarchy: Hierarchy, { up, down, parts }: Metric) {
    this.tails = hierarchy.tails;
    this.parts = parts;
    this.forward = new Sweep(hierarchy, up);
    this.backward = new Sweep(hierarchy, down);
  }

  start(seeds: readonly Seed[]): void {
    this.forward.run(seeds);
  }

  costTo(seeds: readonly Seed[]): number {
    const meeting = this.backward.run(seeds, this.forward.costs);
    this.meeting = meeting;
    return meeting < 0 ? Infinity : this.forward.costs[meeting] + this.backward.costs[meeting];
  }

  trace(): Trace {
    const { tails, parts, forward, backward } = this;
    const pending: number[] = [];
    let last = backward.via[this.meeting];
    for (; last >= 0; last = backward.via[tails[last - tails.length]]) pending.push(last);
    pending.reverse();
    let first = forward.via[this.meeting];
    for (; first >= 0; first = forward.via[tails[first]]) pending.push(first);
    const steps: number[] = [];
    while (pending.length > 0) {
      let arc = pending.pop() as number;
      for (; parts[2 * arc] >= 0; arc = parts[2 * arc]) pending.push(parts[2 * arc + 1]);
      steps.push(~parts[2 * arc]);
    }
    return { first: ~first, last: ~last, steps };
  }
}

export interface Guide {
  /** Never more than the cost from a vertex to the end. With it, a `start` serves only that one end. */
  readonly estimate?: ((vertex: number) => number) | undefined;
  /** Asked only of edges that the search would take. */
  readonly allows?: ((edge: number) => boolean) | undefined;
}

/** Dijkstra's search, or A* with an estimate, for costs that no hierarchy has been customised to. */
export class PlainSearch implements Search {
  readonly costs: Float64Array;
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
    this.outCosts = new Float64Array(stepCosts.length);
    for (let i = 0; i < stepCosts.length; i++) this.outCosts[i] = stepCosts[adjacency.steps[i]];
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

  /** With no seeds, it finds the cost of every vertex. */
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
