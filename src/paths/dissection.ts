// Nested dissection by inertial flow (Schild and Sommer, 2015): the few vertices that part a graph, such as the ends of
// the bridges over a river, belong at the top of its hierarchy.
import { countTo } from '../geo/order.ts';
import { type Adjacency, adjacencyOf } from './adjacency.ts';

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

/** Some of the graph, with its vertices numbered afresh. */
interface Part {
  /** Their numbers in the whole graph. */
  readonly vertices: Int32Array;
  readonly ends: Int32Array;
  /** Its vertices along each direction. */
  readonly orders: readonly Int32Array[];
  readonly stage: number;
}

interface Cut {
  readonly size: number;
  /** 1 for the vertices on the side of the sources. */
  readonly side: Uint8Array;
  readonly work: number;
}

const [FREE, REACHED, SINK] = [0, 1, 2];

/** Puts in `queue` the sources that have a way out, which are all that a search needs to start from. */
function rimOf({ first, heads }: Adjacency, sources: Int32Array, marks: Uint8Array, queue: Int32Array): number {
  let count = 0;
  for (let at = 0; at < sources.length; at++) {
    let i = first[sources[at]];
    const end = first[sources[at] + 1];
    while (i < end && marks[heads[i]] === REACHED) i++;
    if (i < end) queue[count++] = sources[at];
  }
  return count;
}

/** Marks all that the first `count` of `queue` can reach by steps with room, and gives the steps that end at a sink. */
function flood(
  adjacency: Adjacency,
  flow: Int8Array,
  marks: Uint8Array,
  via: Int32Array,
  queue: Int32Array,
  count: number,
): number[] {
  const { first, steps, heads } = adjacency;
  const arrivals: number[] = [];
  for (let at = 0, size = count; at < size; at++) {
    for (let i = first[queue[at]], end = first[queue[at] + 1]; i < end; i++) {
      const head = heads[i];
      if (marks[head] === REACHED || flow[steps[i]] > 0) continue;
      if (marks[head] === SINK) arrivals.push(steps[i]);
      else {
        marks[head] = REACHED;
        via[head] = steps[i];
        queue[size++] = head;
      }
    }
  }
  return arrivals;
}

/** The fewest edges that part the two ends of `order`, or as soon as that is known to be `most` or more, any. */
function leastCut(adjacency: Adjacency, order: Int32Array, most: number): Cut {
  const { ends } = adjacency;
  const count = Math.ceil(END_SHARE * order.length);
  const roles = new Uint8Array(order.length).fill(FREE);
  for (let i = 0; i < count; i++) {
    roles[order[i]] = REACHED;
    roles[order[order.length - 1 - i]] = SINK;
  }
  const flow = new Int8Array(ends.length);
  const marks = new Uint8Array(order.length);
  const via = new Int32Array(order.length).fill(-1);
  const queue = new Int32Array(order.length);
  const rim = rimOf(adjacency, order.subarray(0, count), roles, queue);
  for (let size = 0, work = 0; ; work += ends.length) {
    marks.set(roles);
    const before = size;
    // One search often finds several paths that share no edge.
    for (const last of flood(adjacency, flow, marks, via, queue, rim)) {
      let step = last;
      while (step >= 0 && flow[step] < 1) step = via[ends[step]];
      if (step >= 0) continue;
      for (step = last; step >= 0; step = via[ends[step]]) flow[step ^ 1] = -++flow[step];
      size++;
    }
    if (size === before || size >= most) {
      for (let i = 1; i <= count; i++) marks[order[order.length - i]] = FREE;
      return { size, side: marks, work };
    }
  }
}

/** The new numbers of those of a list that have one. With `width` 2, the items are pairs. */
function renumbered(list: Int32Array, numbers: Int32Array, width: 1 | 2): Int32Array {
  const kept = new Int32Array(list.length);
  let count = 0;
  for (let i = 0; i < list.length; i += width) {
    const last = numbers[list[i + width - 1]];
    if (last < 0 || numbers[list[i]] < 0) continue;
    kept[count] = numbers[list[i]];
    count += width;
    kept[count - 1] = last;
  }
  return kept.subarray(0, count);
}

function halfOf({ vertices, ends, orders, stage }: Part, side: Uint8Array, half: number): Part {
  const numbers = new Int32Array(vertices.length).fill(-1);
  const own = new Int32Array(vertices.length);
  let count = 0;
  for (let i = 0; i < vertices.length; i++) {
    if (side[i] !== half) continue;
    own[count] = vertices[i];
    numbers[i] = count++;
  }
  return {
    vertices: own.subarray(0, count),
    ends: renumbered(ends, numbers, 2),
    orders: orders.map((order) => renumbered(order, numbers, 1)),
    stage: stage - 1,
  };
}

function orderAlong([x, y]: number[], vertices: Int32Array, degrees: Float64Array): Int32Array {
  const keys = new Float64Array(vertices.length);
  for (let i = 0; i < keys.length; i++) keys[i] = x * degrees[2 * vertices[i]] + y * degrees[2 * vertices[i] + 1];
  return countTo(keys.length).sort((a, b) => keys[a] - keys[b]);
}

/**
 * Each vertex's stage: 0 for most, and highest for those of the first cut. `ends` joins places in `vertices`. Null when
 * a cut would need `widest` edges or more.
 */
export function dissect(
  vertices: Int32Array,
  ends: Int32Array,
  degrees: Float64Array,
  widest: number,
): Uint8Array | null {
  const stages = new Uint8Array(degrees.length / 2);
  const orders = DIRECTIONS.map((direction) => orderAlong(direction, vertices, degrees));
  const parts: Part[] = [{ vertices, ends, orders, stage: 255 }];
  for (let work = 0; parts.length > 0 && work <= MAX_WORK * stages.length; ) {
    const part = parts.shift() as Part;
    const count = part.vertices.length;
    if (count < LEAST_PART) continue;
    const adjacency = adjacencyOf(count, part.ends);
    // A cut much wider than a square grid's is no use, and is slow to find.
    const most = Math.min(widest, 4 * Math.sqrt(count));
    let best: Cut | undefined;
    for (const order of part.orders) {
      const cut = leastCut(adjacency, order, best?.size ?? most);
      work += cut.work;
      if (cut.size < (best?.size ?? most)) best = cut;
    }
    if (!best && most === widest) return null;
    if (!best) continue;
    const { side } = best;
    const between = part.ends.filter((vertex, step) => side[vertex] > side[part.ends[step ^ 1]]);
    for (const vertex of between) {
      stages[part.vertices[vertex]] = part.stage;
      side[vertex] = 2;
    }
    parts.push(halfOf(part, side, 0), halfOf(part, side, 1));
  }
  return stages;
}
