import Delaunator from 'delaunator';
import { distanceKm, type LatLng, RADIANS_PER_DEGREE } from '../../geo/distance.ts';
import type { Waters } from '../world/waters.ts';

/** For each node, those that share a triangle with it. */
export function adjacencyOf(count: number, triangles: ArrayLike<number>): number[][] {
  const adjacent = Array.from({ length: count }, (): number[] => []);
  for (let corner = 0; corner < triangles.length; corner++) {
    link(adjacent, triangles[corner], triangles[corner % 3 === 2 ? corner - 2 : corner + 1]);
  }
  return adjacent;
}

export function link(adjacent: number[][], a: number, b: number): void {
  if (a === b || adjacent[a].includes(b)) return;
  adjacent[a].push(b);
  adjacent[b].push(a);
}

/** `narrowing` scales longitudes, so that triangles are well shaped on the water. */
export function triangulate(
  nodes: readonly LatLng[],
  narrowing = Math.cos(nodes[0].latitude * RADIANS_PER_DEGREE),
): number[][] {
  const { triangles, hull } = Delaunator.from(
    [...nodes],
    (node) => node.longitude * narrowing,
    (node) => node.latitude,
  );
  const adjacent = adjacencyOf(nodes.length, triangles);
  // Points on one line have no triangles.
  for (let i = 1; i < hull.length; i++) link(adjacent, hull[i - 1], hull[i]);
  return adjacent;
}

/** The nodes at most `layers` hops from one, nearest layer first, each with its number of hops. */
export function within(adjacent: readonly (readonly number[])[], node: number, layers: number): Map<number, number> {
  const hops = new Map([[node, 0]]);
  for (const [from, count] of hops) {
    if (count === layers) break;
    for (const to of adjacent[from]) if (!hops.has(to)) hops.set(to, count + 1);
  }
  return hops;
}

interface Arcs {
  readonly heads: readonly number[];
  readonly lengthsKm: readonly number[];
  /** For each head: 0 while untested, 1 when open and -1 when closed. */
  readonly states: Int8Array;
}

/** Nodes on the water, with arcs that are made and tested only when a search comes to them. */
export class Graph {
  readonly nodes: readonly LatLng[];
  private readonly waters: Waters;
  private readonly neighbours: (node: number) => Iterable<number>;
  private readonly arcs: (Arcs | undefined)[];

  constructor(nodes: readonly LatLng[], waters: Waters, neighbours: (node: number) => Iterable<number>) {
    this.nodes = nodes;
    this.waters = waters;
    this.neighbours = neighbours;
    this.arcs = Array.from(nodes, () => undefined);
  }

  arcsFrom(node: number): Arcs {
    this.arcs[node] ??= this.makeArcs(node);
    return this.arcs[node];
  }

  isOpen(node: number, arc: number): boolean {
    const { heads, states } = this.arcsFrom(node);
    states[arc] ||= this.waters.refusal(this.nodes[node], this.nodes[heads[arc]]) ? -1 : 1;
    return states[arc] > 0;
  }

  /** An arc that passes straight through a nearer neighbour adds no direction. */
  private makeArcs(node: number): Arcs {
    const { latitude, longitude } = this.nodes[node];
    const directions = new Set<number>();
    const heads: number[] = [];
    for (const head of this.neighbours(node)) {
      const to = this.nodes[head];
      const direction = Math.round(1e6 * Math.atan2(to.latitude - latitude, to.longitude - longitude));
      if (head !== node && !directions.has(direction)) heads.push(head);
      if (head !== node) directions.add(direction);
    }
    const lengthsKm = heads.map((head) => distanceKm(this.nodes[node], this.nodes[head]));
    return { heads, lengthsKm, states: new Int8Array(heads.length) };
  }
}
