// Customisable contraction hierarchies (Dibbelt, Strasser and Wagner, 2016). The shortcuts depend only on the shape of
// the graph, so a new set of costs needs one quick pass: see metric.ts.
import { placesIn } from '../geo/order.ts';
import type { Adjacency } from './adjacency.ts';
import { eliminationOrder } from './elimination.ts';

/** Roads have about 20 a vertex. Far past that, shortcuts do not repay their making. */
const maxTriangles = (vertices: number): number => 3e7 + 150 * vertices;
/** The summit's table then takes about 150 bytes for each vertex of the graph, and at most 50 MB. */
const summitSize = (vertices: number): number => Math.min(2048, Math.floor(3.5 * Math.sqrt(vertices)));

/** Vertices go by rank. The arcs from rank `r` up to higher ones lie from `first[r]`, lowest head first. */
export interface Hierarchy {
  readonly rank: Int32Array;
  readonly first: Int32Array;
  readonly heads: Int32Array;
  readonly tails: Int32Array;
  /** Each rank's lowest head, or the number of ranks for none. All that a rank can reach upwards are its ancestors. */
  readonly parents: Int32Array;
  /** The lowest rank of the summit: the vertices with the most below them, between which costs are kept in a table. */
  readonly summit: number;
  /** What customising costs. */
  readonly triangles: number;
}

/** Null for a graph that is too tangled. */
export function contract(adjacency: Adjacency, degrees: Float64Array): Hierarchy | null {
  const most = maxTriangles(degrees.length / 2);
  const order = eliminationOrder(adjacency, degrees, most);
  if (!order) return null;
  const [rank, summit] = rankBySubtree(order, treeOf(adjacency, order));
  return addShortcuts(adjacency, rank, summit, most);
}

/** The parent of each place in `order`, found without the shortcuts (Liu, 1986). */
function treeOf({ first, heads }: Adjacency, order: Int32Array): Int32Array {
  const count = order.length;
  const places = placesIn(order);
  const parents = new Int32Array(count).fill(count);
  const highest = new Int32Array(count).fill(count);
  for (let at = 0; at < count; at++) {
    for (let i = first[order[at]]; i < first[order[at] + 1]; i++) {
      for (let below = places[heads[i]]; below < at; ) {
        const next = highest[below];
        highest[below] = at;
        if (next === count) parents[below] = at;
        below = next;
      }
    }
  }
  return parents;
}

/**
 * Any order that keeps children before parents gives the same shortcuts. This one puts the summit last and keeps each
 * subtree together, so that what one search reads lies together in memory.
 */
function rankBySubtree(order: Int32Array, parents: Int32Array): [rank: Int32Array, summit: number] {
  const count = order.length;
  const sizes = new Int32Array(count + 1).fill(1);
  for (let at = 0; at < count; at++) sizes[parents[at]] += sizes[at];
  const largestBelow = sizes.toSorted()[count - 1 - summitSize(count)] ?? 0;
  // Each subtree fills the ranks downwards from its root. `free` is the highest that it has not given out.
  const free = new Int32Array(count + 1);
  free[count] = count - 1;
  const inTree = new Int32Array(count);
  let summit = count;
  for (let at = count - 1; at >= 0; at--) {
    inTree[free[parents[at]]] = at;
    free[at] = free[parents[at]] - 1;
    free[parents[at]] -= sizes[at];
    if (sizes[at] > largestBelow) summit--;
  }
  const rank = new Int32Array(count);
  for (let i = 0, low = 0, high = summit; i < count; i++)
    rank[order[inTree[i]]] = sizes[inTree[i]] > largestBelow ? high++ : low++;
  return [rank, summit];
}

/** A rank's heads are its own higher neighbours, and the heads of its children. */
function addShortcuts(graph: Adjacency, rank: Int32Array, summit: number, mostTriangles: number): Hierarchy | null {
  const count = rank.length;
  const order = placesIn(rank);
  const first = new Int32Array(count + 1);
  const parents = new Int32Array(count);
  const lastChild = new Int32Array(count + 1).fill(-1);
  const sibling = new Int32Array(count);
  const seen = new Int32Array(count).fill(-1);
  let heads = new Int32Array(graph.heads.length + count);
  let size = 0;
  let triangles = 0;
  for (let r = 0; r < count; r++) {
    if (size + count > heads.length) {
      const larger = new Int32Array(2 * heads.length);
      larger.set(heads);
      heads = larger;
    }
    for (let child = lastChild[r]; child >= 0; child = sibling[child])
      for (let i = first[child] + 1; i < first[child + 1]; i++)
        if (seen[heads[i]] !== r) size = insert(heads, first[r], size, heads[i], seen, r);
    for (let i = graph.first[order[r]]; i < graph.first[order[r] + 1]; i++) {
      const head = rank[graph.heads[i]];
      if (head > r && seen[head] !== r) size = insert(heads, first[r], size, head, seen, r);
    }
    first[r + 1] = size;
    parents[r] = size > first[r] ? heads[first[r]] : count;
    sibling[r] = lastChild[parents[r]];
    lastChild[parents[r]] = r;
    triangles += ((size - first[r]) * (size - first[r] - 1)) / 2;
    if (triangles > mostTriangles) return null;
  }
  const tails = new Int32Array(size);
  for (let r = 0; r < count; r++) for (let arc = first[r]; arc < first[r + 1]; arc++) tails[arc] = r;
  return { rank, first, heads: heads.slice(0, size), tails, parents, summit, triangles };
}

/** Adds a head to the sorted ones of `tail`, which lie from `start` to before `end`, and gives their new end. */
function insert(heads: Int32Array, start: number, end: number, head: number, seen: Int32Array, tail: number): number {
  let at = end;
  for (; at > start && heads[at - 1] > head; at--) heads[at] = heads[at - 1];
  heads[at] = head;
  seen[head] = tail;
  return end + 1;
}
