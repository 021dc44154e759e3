// Lower bounds on costs, by the triangle inequality with a few far vertices (Goldberg and Harrelson, 2005).
import { MinHeap } from '../base/heap.ts';
import { type Adjacency, componentsOf, inOrderOf, isOpen } from './adjacency.ts';
import type { Seed } from './search.ts';

/** Each takes 8 bytes a vertex, and twice that when costs differ by direction. */
const landmarkCount = (vertices: number): number => (vertices > 1_000_000 ? 4 : 8);

/** Single precision will do where a path need not be the cheapest to the last digit. */
type Table = Float64Array | Float32Array;

/** Each vertex's costs from and to the `count` landmarks, side by side. */
export interface Landmarks {
  readonly count: number;
  readonly from: Table;
  readonly to: Table;
}

/** Lowers `costs` to all that can be reached more cheaply from `starts`. `outCosts` are in the adjacency's order. */
export function spreadCosts(
  { first, heads }: Adjacency,
  outCosts: Float64Array,
  costs: Float64Array,
  starts: Iterable<number>,
): void {
  const heap = new MinHeap();
  for (const vertex of starts) heap.push(vertex, costs[vertex]);
  while (heap.size > 0) {
    const cost = heap.topKey;
    const vertex = heap.pop();
    if (cost > costs[vertex]) continue;
    for (let i = first[vertex], end = first[vertex + 1]; i < end; i++) {
      const reached = cost + outCosts[i];
      if (reached >= costs[heads[i]]) continue;
      costs[heads[i]] = reached;
      heap.push(heads[i], reached);
    }
  }
}

/** The cost of every vertex from one. */
export function costsFrom(adjacency: Adjacency, outCosts: Float64Array, start: number): Float64Array {
  const costs = new Float64Array(adjacency.first.length - 1).fill(Infinity);
  costs[start] = 0;
  spreadCosts(adjacency, outCosts, costs, [start]);
  return costs;
}

/** Puts the costs of each vertex together. */
export function sideBySide(
  columns: readonly Float64Array[],
  Type: new (length: number) => Table = Float64Array,
): Table {
  const count = columns.length;
  const table = new Type(count * columns[0].length);
  for (const [mark, column] of columns.entries())
    for (let i = 0; i < column.length; i++) table[count * i + mark] = column[i];
  return table;
}

/** Landmarks at the edges of the largest part of a graph, all round the compass. */
export function chooseLandmarks(adjacency: Adjacency, degrees: Float64Array, stepCosts: Float64Array): Landmarks {
  const count = landmarkCount(degrees.length / 2);
  const { of, largest } = componentsOf(adjacency, (edge) => isOpen(stepCosts, edge));
  const marks = Array.from({ length: count }, (_, mark) => {
    const angle = Math.PI / 4 + (2 * Math.PI * mark) / count;
    const [x, y] = [Math.cos(angle), Math.sin(angle)];
    const reach = (vertex: number): number => x * degrees[2 * vertex] + y * degrees[2 * vertex + 1];
    let best = of.indexOf(largest);
    for (let vertex = best; vertex < of.length; vertex++)
      if (of[vertex] === largest && reach(vertex) > reach(best)) best = vertex;
    return best;
  });
  const tableFor = (costs: Float64Array): Table => {
    const outCosts = inOrderOf(adjacency, costs);
    return sideBySide(marks.map((mark) => costsFrom(adjacency, outCosts, mark)));
  };
  const from = tableFor(stepCosts);
  const isSymmetric = stepCosts.every((cost, step) => cost === stepCosts[step ^ 1]);
  return { count, from, to: isSymmetric ? from : tableFor(stepCosts.map((_, step) => stepCosts[step ^ 1])) };
}

/** A lower bound on the cost from a vertex to the end that `seeds` lead to. */
export function boundTo({ count, from, to }: Landmarks, seeds: readonly Seed[]): (vertex: number) => number {
  const beyond = new Float64Array(count).fill(Infinity);
  const before = new Float64Array(count).fill(-Infinity);
  for (const { vertex, cost } of seeds) {
    for (let mark = 0; mark < count && cost < Infinity; mark++) {
      beyond[mark] = Math.min(beyond[mark], from[count * vertex + mark] + cost);
      before[mark] = Math.max(before[mark], to[count * vertex + mark] - cost);
    }
  }
  return (vertex) => {
    let least = 0;
    // A landmark that reaches neither gives NaN, which is never greater.
    for (let mark = 0, at = count * vertex; mark < count; mark++, at++) {
      if (beyond[mark] - from[at] > least) least = beyond[mark] - from[at];
      if (to[at] - before[mark] > least) least = to[at] - before[mark];
    }
    return least;
  };
}
