// Customisable contraction hierarchies (Dibbelt, Strasser and Wagner, 2016). The shortcuts depend only on the shape of
// the graph, so a new set of costs needs one quick pass.
import { MinHeap } from '../base/heap.ts';
import type { Adjacency } from './graph.ts';

/** Past this, a graph is too tangled for shortcuts to pay, and plain search is used. */
const MAX_WORK = 1e9;
/** How much a vertex's depth counts against its degree. Without it, chains would be removed from one end. */
const DEPTH_WEIGHT = 0.25;

/** Vertices go by rank. The arcs from rank `r` up to higher ones lie from `first[r]`, lowest head first. */
export interface Hierarchy {
  readonly rank: Int32Array;
  readonly first: Int32Array;
  readonly heads: Int32Array;
  readonly tails: Int32Array;
  /** What customising costs. */
  readonly triangles: number;
}

/** Arc `a` taken upwards is `a` here, and downwards `a` plus the number of arcs. */
export interface Metric {
  readonly costs: Float64Array;
  /** For each, the two arcs that it stands for, or the complement of a step of the graph and an unused number. */
  readonly parts: Int32Array;
}

/** Removes vertices, least degree first, joining the neighbours of each. */
export function contract({ first, heads }: Adjacency): Hierarchy | null {
  const count = first.length - 1;
  const seen = new Int32Array(count);
  let stamp = 0;
  const around = Array.from({ length: count }, (_, vertex) => {
    const list: number[] = [];
    stamp++;
    for (let i = first[vertex]; i < first[vertex + 1]; i++) {
      if (seen[heads[i]] !== stamp) list.push(heads[i]);
      seen[heads[i]] = stamp;
    }
    return list;
  });
  const depth = new Int32Array(count);
  const rank = new Int32Array(count).fill(-1);
  const priority = (vertex: number): number => around[vertex].length + DEPTH_WEIGHT * depth[vertex];
  const heap = new MinHeap();
  for (let vertex = 0; vertex < count; vertex++) heap.push(vertex, priority(vertex));
  const order: number[] = [];
  for (let work = 0; heap.size > 0; ) {
    const key = heap.topKey;
    const vertex = heap.pop();
    if (rank[vertex] >= 0 || key !== priority(vertex)) continue;
    rank[vertex] = order.push(vertex) - 1;
    const neighbours = around[vertex];
    for (const neighbour of neighbours) {
      const list = around[neighbour];
      list[list.indexOf(vertex)] = list[list.length - 1];
      list.pop();
      seen[neighbour] = ++stamp;
      for (let i = 0; i < list.length; i++) seen[list[i]] = stamp;
      for (let i = 0; i < neighbours.length; i++) if (seen[neighbours[i]] !== stamp) list.push(neighbours[i]);
      depth[neighbour] = Math.max(depth[neighbour], depth[vertex] + 1);
      heap.push(neighbour, priority(neighbour));
      work += list.length;
    }
    // What is left holds a clique of this size, whose cost is known in advance.
    if (work + neighbours.length ** 3 / 3 > MAX_WORK) return null;
  }
  return inRankOrder(
    rank,
    order.map((vertex) => around[vertex]),
  );
}

function inRankOrder(rank: Int32Array, above: readonly number[][]): Hierarchy {
  const first = new Int32Array(rank.length + 1);
  for (let r = 0; r < rank.length; r++) first[r + 1] = first[r] + above[r].length;
  const heads = new Int32Array(first[rank.length]);
  const tails = new Int32Array(heads.length);
  let triangles = 0;
  for (let r = 0; r < rank.length; r++) {
    for (const [i, vertex] of above[r].entries()) {
      let at = first[r] + i;
      tails[at] = r;
      for (; at > first[r] && heads[at - 1] > rank[vertex]; at--) heads[at] = heads[at - 1];
      heads[at] = rank[vertex];
      triangles += i;
    }
  }
  return { rank, first, heads, tails, triangles };
}

/** `stepCosts` holds the cost of each step of the graph, Infinity where it is closed. */
export function customise({ rank, first, heads }: Hierarchy, ends: Int32Array, stepCosts: Float64Array): Metric {
  const arcs = heads.length;
  const costs = new Float64Array(2 * arcs).fill(Infinity);
  const parts = new Int32Array(4 * arcs);
  const offer = (arc: number, cost: number, before: number, after: number): void => {
    if (cost >= costs[arc]) return;
    costs[arc] = cost;
    parts[2 * arc] = before;
    parts[2 * arc + 1] = after;
  };
  for (let step = 0; step < ends.length; step++) {
    const from = rank[ends[step]];
    const to = rank[ends[step ^ 1]];
    const arc = heads.indexOf(Math.max(from, to), first[Math.min(from, to)]);
    offer(from < to ? arc : arc + arcs, stepCosts[step], ~step, 0);
  }
  for (let low = 0; low < rank.length; low++) {
    for (let i = first[low], end = first[low + 1]; i < end - 1; i++) {
      const up = costs[i];
      const down = costs[i + arcs];
      for (let j = i + 1, arc = first[heads[i]]; j < end; j++) {
        while (heads[arc] !== heads[j]) arc++;
        offer(arc, down + costs[j], i + arcs, j);
        offer(arc + arcs, costs[j + arcs] + up, j + arcs, i);
      }
    }
  }
  return { costs, parts };
}
