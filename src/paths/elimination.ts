// The order in which a hierarchy removes vertices: chains and trees, then the parts of a dissection, then its cuts.
import { MinHeap } from '../base/heap.ts';
import { countTo } from '../geo/order.ts';
import type { Adjacency } from './adjacency.ts';
import { dissect } from './dissection.ts';

/** How much a vertex's depth counts against its degree. Without it, chains would be removed from one end. */
const DEPTH_WEIGHT = 0.25;
/** A grid that is cut by `s` edges has about this many times `s` cubed triangles. */
const TRIANGLES_PER_CUBE = 5;

/** A graph from which vertices are removed, joining the neighbours of each. */
class Remainder {
  readonly order: number[] = [];
  private readonly around: number[][] = [];
  private readonly removed: Uint8Array;
  private readonly depth: Int32Array;
  private readonly seen: Int32Array;
  private stamp = 0;
  private work = 0;

  constructor({ first, heads }: Adjacency) {
    const count = first.length - 1;
    const seen = new Int32Array(count);
    for (let vertex = 0; vertex < count; vertex++) {
      const list: number[] = [];
      const stamp = ++this.stamp;
      for (let i = first[vertex]; i < first[vertex + 1]; i++) {
        if (seen[heads[i]] !== stamp) list.push(heads[i]);
        seen[heads[i]] = stamp;
      }
      this.around.push(list);
    }
    this.seen = seen;
    this.removed = new Uint8Array(count);
    this.depth = new Int32Array(count);
  }

  /** Removes, least degree first, the vertices of stage 0 that have up to `mostDegree`. False if that is too much work. */
  thin(stages: Uint8Array, mostDegree: number, mostWork: number): boolean {
    const { around, removed } = this;
    const heap = new MinHeap();
    for (let vertex = 0; vertex < around.length; vertex++)
      if (!removed[vertex] && stages[vertex] === 0 && around[vertex].length <= mostDegree)
        heap.push(vertex, this.priority(vertex));
    while (heap.size > 0) {
      const key = heap.topKey;
      const vertex = heap.pop();
      if (removed[vertex] || key !== this.priority(vertex) || around[vertex].length > mostDegree) continue;
      // What is left holds a clique of this size, whose cost is known in advance.
      if (this.work + around[vertex].length ** 3 / 3 > mostWork) return false;
      removed[vertex] = 1;
      this.order.push(vertex);
      for (const neighbour of around[vertex]) {
        if (stages[neighbour] > 0) continue;
        this.bypass(vertex, neighbour);
        if (around[neighbour].length <= mostDegree) heap.push(neighbour, this.priority(neighbour));
      }
    }
    return true;
  }

  /** The vertices that are left, and the edges between their places in that list. */
  rest(): [vertices: Int32Array, ends: Int32Array] {
    const vertices = countTo(this.around.length).filter((vertex) => !this.removed[vertex]);
    const places = new Int32Array(this.around.length);
    for (let i = 0; i < vertices.length; i++) places[vertices[i]] = i;
    const ends: number[] = [];
    for (let i = 0; i < vertices.length; i++)
      for (const other of this.around[vertices[i]]) if (places[other] > i) ends.push(i, places[other]);
    return [vertices, new Int32Array(ends)];
  }

  private priority(vertex: number): number {
    return this.around[vertex].length + DEPTH_WEIGHT * this.depth[vertex];
  }

  private bypass(vertex: number, neighbour: number): void {
    const { seen, depth } = this;
    const list = this.around[neighbour];
    const others = this.around[vertex];
    const stamp = ++this.stamp;
    list[list.indexOf(vertex)] = list[list.length - 1];
    list.pop();
    seen[neighbour] = stamp;
    for (let i = 0; i < list.length; i++) seen[list[i]] = stamp;
    for (let i = 0; i < others.length; i++) if (seen[others[i]] !== stamp) list.push(others[i]);
    depth[neighbour] = Math.max(depth[neighbour], depth[vertex] + 1);
    this.work += list.length;
  }
}

/** Null when any order is likely to leave more than `mostTriangles`. */
export function eliminationOrder(
  adjacency: Adjacency,
  degrees: Float64Array,
  mostTriangles: number,
): Int32Array | null {
  const graph = new Remainder(adjacency);
  if (!graph.thin(new Uint8Array(degrees.length / 2), 2, 2 * mostTriangles)) return null;
  const [vertices, ends] = graph.rest();
  const stages = dissect(vertices, ends, degrees, Math.cbrt(mostTriangles / TRIANGLES_PER_CUBE));
  if (!stages || !graph.thin(stages, Infinity, 2 * mostTriangles)) return null;
  const order = new Int32Array(stages.length);
  order.set(graph.order);
  order.set(
    vertices.filter((vertex) => stages[vertex] > 0).sort((a, b) => stages[a] - stages[b]),
    graph.order.length,
  );
  return order;
}
