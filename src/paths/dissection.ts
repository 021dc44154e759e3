// Nested dissection by inertial flow (Schild and Sommer, 2015): the few vertices that part a graph, such as the ends of
// the bridges over a river, belong at the top of its hierarchy.
import { countTo } from '../geo/arc-index.ts';
import { type Adjacency, adjacencyOf } from './graph.ts';

/** Smaller parts are ordered well enough by degree alone. */
const LEAST_PART = 120;
/** The share of a part, at each end of a direction, that a cut must separate. */
const END_SHARE = 0.3;
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
];
/** In steps looked at, for each vertex of the whole graph. Past it, what is left stays uncut. */
const MAX_WORK = 1000;

interface Cut {
  readonly size: number;
  /** 1 for the vertices on the side of the sources. */
  readonly side: Uint8Array;
  readonly work: number;
}

/** The fewest edges that part the two ends of `order`, or as soon as that is known to be `most` or more, any. */
function leastCut({ ends, first, steps, heads }: Adjacency, order: Int32Array, most: number): Cut {
  const count = Math.ceil(END_SHARE * order.length);
  const isSink = new Uint8Array(order.length);
  for (const vertex of order.subarray(-count)) isSink[vertex] = 1;
  const flow = new Int8Array(ends.length);
  const side = new Uint8Array(order.length);
  const via = new Int32Array(order.length).fill(-1);
  const queue = order.slice();
  for (let size = 0, work = 0; ; work += ends.length) {
    side.fill(0);
    for (let i = 0; i < count; i++) side[queue[i]] = 1;
    const before = size;
    const arrivals: number[] = [];
    for (let at = 0, end = count; at < end; at++) {
      for (let i = first[queue[at]]; i < first[queue[at] + 1]; i++) {
        if (side[heads[i]] || flow[steps[i]] > 0) continue;
        if (isSink[heads[i]]) arrivals.push(steps[i]);
        else {
          side[heads[i]] = 1;
          via[heads[i]] = steps[i];
          queue[end++] = heads[i];
        }
      }
    }
    // One search often finds several paths that share no edge.
    for (const last of arrivals) {
      let step = last;
      while (step >= 0 && flow[step] < 1) step = via[ends[step]];
      if (step >= 0) continue;
      for (step = last; step >= 0; step = via[ends[step]]) flow[step ^ 1] = -++flow[step];
      size++;
    }
    if (size === before || size >= most) return { size, side, work };
  }
}

/** Each vertex's stage: 0 for most, and highest for those of the first cut. `around` lists each one's neighbours. */
export function dissect(
  vertices: readonly number[],
  around: readonly (readonly number[])[],
  degrees: Float64Array,
): Uint8Array {
  const stages = new Uint8Array(around.length);
  const local = new Int32Array(around.length).fill(-1);
  const parts = [{ part: vertices, stage: 255 }];
  let work = 0;
  for (const { part, stage } of parts) {
    if (part.length < LEAST_PART || work > MAX_WORK * around.length) continue;
    for (const [i, vertex] of part.entries()) local[vertex] = i;
    const ends: number[] = [];
    for (const [i, vertex] of part.entries())
      for (const other of around[vertex]) if (local[other] > i) ends.push(i, local[other]);
    for (const vertex of part) local[vertex] = -1;
    const adjacency = adjacencyOf(part.length, Int32Array.from(ends));
    let best: Cut | undefined;
    for (const [x, y] of DIRECTIONS) {
      const keys = new Float64Array(part).map((vertex) => x * degrees[2 * vertex] + y * degrees[2 * vertex + 1]);
      const order = countTo(part.length).sort((a, b) => keys[a] - keys[b]);
      // A cut much wider than a square grid's is no use, and is slow to find.
      const most = best?.size ?? 4 * Math.sqrt(part.length);
      const cut = leastCut(adjacency, order, most);
      work += cut.work;
      if (cut.size < most) best = cut;
    }
    if (!best) continue;
    const { side } = best;
    for (let step = 0; step < ends.length; step++)
      if (side[ends[step]] > side[ends[step ^ 1]]) stages[part[ends[step]]] = stage;
    for (const half of [0, 1])
      parts.push({ part: part.filter((vertex, i) => side[i] === half && stages[vertex] === 0), stage: stage - 1 });
  }
  return stages;
}
