import type { Hierarchy } from './hierarchy.ts';
import type { Half, Metric } from './metric.ts';
import type { Search, Seed, Trace } from './search.ts';

/** One half of a search, as far up as the summit. It needs no heap, since it only climbs from child to parent. */
class Sweep {
  readonly costs: Float64Array;
  /** The way by which each rank was reached, or the complement of a seed's vertex. */
  readonly via: Int32Array;
  /** The ranks that were reached, lowest first. Those from `below` to before `count` are in the summit. */
  readonly ranks: Int32Array;
  below = 0;
  count = 0;
  private readonly hierarchy: Hierarchy;
  private readonly half: Half;

  constructor(hierarchy: Hierarchy, half: Half) {
    this.half = half;
    this.hierarchy = hierarchy;
    this.costs = new Float64Array(hierarchy.rank.length).fill(Infinity);
    this.via = new Int32Array(hierarchy.rank.length);
    this.ranks = new Int32Array(hierarchy.rank.length);
  }

  run(seeds: readonly Seed[]): void {
    const { costs, via, ranks } = this;
    const { rank, parents, summit } = this.hierarchy;
    const { first, heads, ways, costs: wayCosts } = this.half;
    for (let i = 0; i < this.count; i++) costs[ranks[i]] = Infinity;
    const next: number[] = [];
    for (const { vertex, cost } of seeds) {
      if (cost >= costs[rank[vertex]]) continue;
      costs[rank[vertex]] = cost;
      via[rank[vertex]] = ~vertex;
      next.push(rank[vertex]);
    }
    let count = 0;
    let below = 0;
    for (;;) {
      let r = rank.length;
      for (let i = 0; i < next.length; i++) if (next[i] < r) r = next[i];
      if (r === rank.length) break;
      for (let i = 0; i < next.length; i++) if (next[i] === r) next[i] = parents[r];
      const cost = costs[r];
      if (cost === Infinity) continue;
      ranks[count++] = r;
      if (r >= summit) continue;
      below = count;
      for (let i = first[r], end = first[r + 1]; i < end; i++) {
        const reached = cost + wayCosts[i];
        if (reached < costs[heads[i]]) {
          costs[heads[i]] = reached;
          via[heads[i]] = ways[i];
        }
      }
    }
    this.count = count;
    this.below = below;
  }
}

/** Climbs from both ends. The halves meet below the summit, or its table joins them. */
export class HierarchySearch implements Search {
  private readonly hierarchy: Hierarchy;
  private readonly metric: Metric;
  private readonly forward: Sweep;
  private readonly backward: Sweep;
  /** The ranks at which the best path leaves the first half and joins the second. */
  private leaves = -1;
  private joins = -1;

  constructor(hierarchy: Hierarchy, metric: Metric) {
    this.hierarchy = hierarchy;
    this.metric = metric;
    this.forward = new Sweep(hierarchy, metric.up);
    this.backward = new Sweep(hierarchy, metric.down);
  }

  start(seeds: readonly Seed[]): void {
    this.forward.run(seeds);
  }

  costTo(seeds: readonly Seed[]): number {
    const { forward, backward } = this;
    backward.run(seeds);
    const { ranks, costs, below, count } = backward;
    const { rank, summit } = this.hierarchy;
    const table = this.metric.table.costs;
    let best = Infinity;
    for (let j = 0; j < below; j++) {
      const cost = forward.costs[ranks[j]] + costs[ranks[j]];
      if (cost >= best) continue;
      best = cost;
      this.leaves = this.joins = ranks[j];
    }
    for (let i = forward.below; i < forward.count; i++) {
      const from = forward.ranks[i];
      const before = forward.costs[from];
      const row = (from - summit) * (rank.length - summit) - summit;
      for (let j = below; j < count; j++) {
        const cost = before + table[row + ranks[j]] + costs[ranks[j]];
        if (cost >= best) continue;
        best = cost;
        this.leaves = from;
        this.joins = ranks[j];
      }
    }
    return best;
  }

  trace(): Trace {
    const { forward, backward } = this;
    const { rank, heads, tails, summit } = this.hierarchy;
    const { parts, runs, table } = this.metric;
    const rising: number[] = [];
    const falling: number[] = [];
    let first = forward.via[this.leaves];
    for (; first >= 0; first = forward.via[tails[first >> 1]]) rising.push(first);
    let last = backward.via[this.joins];
    for (; last >= 0; last = backward.via[tails[last >> 1]]) falling.push(last);
    // Each list now runs from its own end of the path towards the top.
    rising.reverse();
    falling.reverse();
    for (let from = this.leaves, to = this.joins; from !== to; ) {
      const way = table.ways[(from - summit) * (rank.length - summit) + to - summit];
      (from < to ? rising : falling).push(way);
      if (from < to) from = heads[way >> 1];
      else to = heads[way >> 1];
    }
    const pending = falling;
    while (rising.length > 0) pending.push(rising.pop() as number);
    const steps: number[] = [];
    while (pending.length > 0) {
      let way = pending.pop() as number;
      for (; parts[2 * way] >= 0; way = parts[2 * way]) pending.push(parts[2 * way + 1]);
      for (let i = ~parts[2 * way], end = parts[2 * way + 1]; i < end; i++) steps.push(runs[i]);
    }
    return { first: ~first, last: ~last, steps };
  }
}
