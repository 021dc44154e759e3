// A graph of all the water: points off every coast, a lattice over the open sea, and the lanes for canals and rivers.
import Delaunator from 'delaunator';
import { getOrMake } from '../base/collections.ts';
import { EARTH_RADIUS_KM } from '../geo/distance.ts';
import type { LandMask } from '../geo/land.ts';
import { alongArc, arcKm, chordBetween, leftOf, type Vector, vectorAt } from '../geo/sphere.ts';
import { OFFING_KM, type Offing, offCorner, type RingSpan } from './shore.ts';
import type { LaneLines } from './world-lanes.ts';

/** The longest link along a coast, and the deepest bay that one may pass by. */
const COAST_LINK_KM = 100;
const BAY_KM = 50;
/** Over the whole globe, which puts them about 230 km apart. */
const LATTICE_POINTS = 10_000;
/** Lanes that touch land are cut this fine, so that a route leaves them as soon as there is water. */
const PIECE_KM = 6;

export const LinkKind = { OPEN: 0, LANE: 1, OVERLAND: 2 } as const;

export class Mesh {
  readonly points: Vector[] = [];
  /** How far each point stands off its coast: 0 for one on land. */
  readonly roomKm: number[] = [];
  readonly ends: number[] = [];
  readonly kinds: number[] = [];
  /** The point off each vertex of the coast, or -1. */
  readonly anchors: Int32Array;
  private readonly land: LandMask;
  private readonly linked: number[][] = [];

  constructor(land: LandMask, lanes: LaneLines) {
    this.land = land;
    const { xyz, starts } = land.coast;
    this.anchors = new Int32Array(xyz.length / 3).fill(-1);
    for (let i = 1; i < starts.length; i++)
      this.addCoast({ start: starts[i - 1], size: starts[i] - starts[i - 1] - 1 });
    this.addLanes(lanes);
    this.addLattice();
    this.triangulate();
  }

  private add(point: Vector, roomKm: number): number {
    this.roomKm.push(roomKm);
    this.linked.push([]);
    return this.points.push(point) - 1;
  }

  private isNew(a: number, b: number): boolean {
    return a !== b && !this.linked[Math.min(a, b)].includes(Math.max(a, b));
  }

  private link(a: number, b: number, kind: number): void {
    if (!this.isNew(a, b)) return;
    this.linked[Math.min(a, b)].push(Math.max(a, b));
    this.ends.push(a, b);
    this.kinds.push(kind);
  }

  private linkIfClear(a: number, b: number): void {
    if (this.isNew(a, b) && this.land.edgeCrossed(this.points[a], this.points[b]) < 0) this.link(a, b, LinkKind.OPEN);
  }

  /** A chain of clear links right round a ring, so that no channel is missed however narrow it is. */
  private addCoast(ring: RingSpan): void {
    const { land, anchors } = this;
    const { xyz } = land.coast;
    const end = ring.start + ring.size;
    const offings = new Map<number, Offing | null>();
    const own = (vertex: number): number => (vertex === end ? ring.start : vertex);
    const off = (vertex: number): Offing | null =>
      getOrMake(offings, own(vertex), () => offCorner(land, ring, own(vertex), OFFING_KM));
    const anchor = (vertex: number, { point, km }: Offing): number => {
      if (anchors[own(vertex)] < 0) anchors[own(vertex)] = this.add(point, km);
      return anchors[own(vertex)];
    };
    const pending = [ring.start, end];
    while (pending.length > 0) {
      const [i, j] = pending.splice(-2);
      const [a, b] = [off(i), off(j)];
      const { cape, deepest, depthKm } = survey(xyz, i, j);
      const near = j - i < ring.size && depthKm < BAY_KM && arcKm(vectorAt(xyz, i), vectorAt(xyz, j)) < COAST_LINK_KM;
      if (a && b && near && land.edgeCrossed(a.point, b.point) < 0)
        this.link(anchor(i, a), anchor(j, b), LinkKind.OPEN);
      else if (j - i > 1) {
        const middle = cape >= 0 ? cape : deepest;
        pending.push(i, middle, middle, j);
      } else if (a && b) {
        // Something lies between the two, so go by the very edge of the water.
        const close = [i, j].flatMap((vertex) => offCorner(land, ring, own(vertex), 0) ?? []);
        const chain = [anchor(i, a), ...close.map(({ point, km }) => this.add(point, km)), anchor(j, b)];
        for (let k = 1; k < chain.length; k++) this.linkIfClear(chain[k - 1], chain[k]);
      }
    }
  }

  private addLanes({ xyz, vertices, ends }: LaneLines): void {
    const { land, points } = this;
    const addAny = (point: Vector): number => this.add(point, land.holds(point) ? 0 : OFFING_KM);
    const own = new Map(Array.from(vertices.from, (vertex) => [vertex, addAny(vectorAt(xyz, vertex))]));
    const isClear = (a: number, b: number): boolean =>
      this.roomKm[a] > 0 && this.roomKm[b] > 0 && land.edgeCrossed(points[a], points[b]) < 0;
    const follow = (a: number, b: number): void => {
      if (isClear(a, b)) this.link(a, b, LinkKind.LANE);
      else if (arcKm(points[a], points[b]) < PIECE_KM) this.link(a, b, LinkKind.OVERLAND);
      else {
        const middle = addAny(alongArc(points[a], points[b], 0.5));
        follow(a, middle);
        follow(middle, b);
      }
    };
    for (let step = 0; step < ends.length; step += 2) {
      const [a, b] = [own.get(ends[step]), own.get(ends[step + 1])];
      if (a !== undefined && b !== undefined) follow(a, b);
    }
  }

  /** A Fibonacci spiral. */
  private addLattice(): void {
    for (let i = 0; i < LATTICE_POINTS; i++) {
      const z = 1 - (2 * i + 1) / LATTICE_POINTS;
      const turn = i * Math.PI * (3 - Math.sqrt(5));
      const point: Vector = [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
      if (!this.land.holds(point)) this.add(point, OFFING_KM);
    }
  }

  /** Delaunay's edges, and the other diagonal of each pair of triangles, which makes paths much straighter. */
  private triangulate(): void {
    const wet = this.points.map((_, i) => i).filter((i) => this.roomKm[i] > 0);
    // Seen from the South Pole, circles stay circles, so the plane's triangulation is the sphere's.
    const plane = new Float64Array(2 * wet.length);
    for (const [i, node] of wet.entries()) {
      const [x, y, z] = this.points[node];
      plane[2 * i] = x / (1 + z);
      plane[2 * i + 1] = y / (1 + z);
    }
    const { triangles, halfedges } = new Delaunator(plane);
    const corner = (half: number, turn: number): number => wet[triangles[half - (half % 3) + ((half + turn) % 3)]];
    for (let half = 0; half < triangles.length; half++) {
      if (halfedges[half] < half) continue;
      this.linkIfClear(corner(half, 0), corner(half, 1));
      this.linkIfClear(corner(half, 2), corner(halfedges[half], 2));
    }
  }
}

/** Of the coast between two vertices: the one furthest out to sea from their chord, and the one furthest from both. */
function survey(xyz: Float64Array, i: number, j: number): { cape: number; deepest: number; depthKm: number } {
  const [a, b] = [vectorAt(xyz, i), vectorAt(xyz, j)];
  const [x, y, z] = leftOf(b, a);
  let cape = -1;
  let deepest = i + 1;
  let height = 1e-7;
  let depth = 0;
  for (let k = i + 1; k < j; k++) {
    const px = xyz[3 * k];
    const py = xyz[3 * k + 1];
    const pz = xyz[3 * k + 2];
    if (px * x + py * y + pz * z > height) {
      height = px * x + py * y + pz * z;
      cape = k;
    }
    const away = 1 - Math.max(px * a[0] + py * a[1] + pz * a[2], px * b[0] + py * b[1] + pz * b[2]);
    if (away > depth) {
      depth = away;
      deepest = k;
    }
  }
  const half = chordBetween(a, b) / 2;
  return { cape, deepest, depthKm: Math.sqrt(Math.max(0, 2 * depth - half * half)) * EARTH_RADIUS_KM };
}
