// Customisable contraction hierarchies (Dibbelt, Strasser and Wagner, 2016). The shortcuts depend only on the shape of
// the graph, so a new set of costs needs one quick pass.
import { MinHeap } from '../base/heap.ts';
import { dissect } from './dissection.ts';
import type { Adjacency } from './graph.ts';

/** Roads take about 60 steps a vertex. Far past that, shortcuts do not repay their making, and plain search is used. */
const maxWork = (vertices: number): number => 5e7 + 300 * vertices;
/** How much a vertex's depth counts against its degree. Without it, chains would be removed from one end. */
const DEPTH_WEIGHT = 0.25;
/** Two sums of the same costs can differ by this share. */
const ROUNDING = 1e-12;

/** Vertices go by rank. The arcs from rank `r` up to higher ones lie from `first[r]`, lowest head first. */
export interface Hierarchy {
  readonly rank: Int32Array;
  readonly first: Int32Array;
  readonly heads: Int32Array;
  readonly tails: Int32Array;
  /** Each rank's lowest head, or the number of ranks for none. */
  readonly parents: Int32Array;
  /** What customising costs. */
  readonly triangles: number;
}

/** The arcs that one half of a search needs, laid out as in the hierarchy. */
export interface Half {
  readonly first: Int32Array;
  readonly heads: Int32Array;
  readonly costs: Float64Array;
  /** Arc `a` of the hierarchy is `a` here when taken upwards, and `a` plus the number of arcs downwards. */
  readonly arcs: Int32Array;
}

export interface Metric {
  readonly up: Half;
  readonly down: Half;
  /** For each arc, the two that it stands for, or the complement of a step of the graph and an unused number. */
  readonly parts: Int32Array;
}

/** Removes vertices, joining the neighbours of each: chains and trees first, then by dissection, least degree first. */
export function contract({ first, heads }: Adjacency, degrees: Float64Array): Hierarchy | null {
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
  let stages: Uint8Array | undefined;
  const priority = (vertex: number): number =>
    around[vertex].length +
    DEPTH_WEIGHT * depth[vertex] +
    2 * count * (stages ? stages[vertex] : Number(around[vertex].length > 2));
  const heap = new MinHeap();
  for (let vertex = 0; vertex < count; vertex++) heap.push(vertex, priority(vertex));
  const order: number[] = [];
  for (let work = 0; heap.size > 0; ) {
    const key = heap.topKey;
    const vertex = heap.pop();
    if (rank[vertex] >= 0 || key !== priority(vertex)) continue;
    if (!stages && around[vertex].length > 2) {
      const left = [...rank.keys()].filter((other) => rank[other] < 0);
      stages = dissect(left, around, degrees);
      heap.clear();
      for (const other of left) heap.push(other, priority(other));
      continue;
    }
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
    if (work + neighbours.length ** 3 / 3 > maxWork(count)) return null;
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
  const parents = rank.map((_, r) => (first[r] < first[r + 1] ? heads[first[r]] : rank.length));
  return { rank, first, heads, tails, parents, triangles };
}

/** `stepCosts` holds the cost of each step of the graph, Infinity where it is closed. */
export function customise(hierarchy: Hierarchy, ends: Int32Array, stepCosts: Float64Array): Metric {
  const { rank, first, heads } = hierarchy;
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
  const least = leastCosts(hierarchy, costs);
  return { up: halfOf(hierarchy, costs, least, 0), down: halfOf(hierarchy, costs, least, arcs), parts };
}

/** The true cost between the ends of each arc, by way of higher vertices too. */
function leastCosts({ first, heads }: Hierarchy, costs: Float64Array): Float64Array {
  const arcs = heads.length;
  const least = costs.slice();
  const offer = (arc: number, cost: number): void => {
    if (cost < least[arc]) least[arc] = cost;
  };
  for (let low = first.length - 2; low >= 0; low--) {
    for (let i = first[low], end = first[low + 1]; i < end - 1; i++) {
      for (let j = i + 1, arc = first[heads[i]]; j < end; j++) {
        while (heads[arc] !== heads[j]) arc++;
        offer(j, least[i] + least[arc]);
        offer(i, least[j] + least[arc + arcs]);
        offer(j + arcs, least[arc + arcs] + least[i + arcs]);
        offer(i + arcs, least[arc] + least[j + arcs]);
      }
    }
  }
  return least;
}

/** Leaves out each arc that something cheaper replaces, which near the top is most of them. */
function halfOf(hierarchy: Hierarchy, costs: Float64Array, least: Float64Array, offset: number): Half {
  const first = new Int32Array(hierarchy.first.length);
  const kept: number[] = [];
  for (let r = 1; r < first.length; r++) {
    for (let arc = hierarchy.first[r - 1] + offset; arc < hierarchy.first[r] + offset; arc++)
      if (costs[arc] < Infinity && costs[arc] <= least[arc] * (1 + ROUNDING)) kept.push(arc);
    first[r] = kept.length;
  }
  const arcs = new Int32Array(kept);
  return {
    first,
    arcs,
    heads: arcs.map((arc) => hierarchy.heads[arc - offset]),
    costs: new Float64Array(arcs).map((arc) => costs[arc]),
  };
}
