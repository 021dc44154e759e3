// Where a place meets the water, and how it reaches the mesh from there.
import { searchArcs } from '../geo/arc-index.ts';
import type { LandMask } from '../geo/land.ts';
import { arcKm, pathKm, type Vector, vectorAt } from '../geo/sphere.ts';
import type { Seed } from '../paths/search.ts';
import { type Closure, closureOf, isClosed } from './closure.ts';
import { OpenWater } from './open-water.ts';
import { nextVertex, offCorner, ringOf } from './shore.ts';
import type { Waters } from './waters.ts';

/** A point on land joins a river or canal when the sea is at least this far away, and that lane is clearly nearer. */
const INLAND_KM = 3;
const CLEARLY_NEARER_KM = 30;
/** How many mesh points to try from an end: at least, and at most while fewer than `ENOUGH_WAYS` can be seen. */
const LEAST_TRIED = 16;
const MOST_TRIED = 96;
const ENOUGH_WAYS = 4;
/** A body of water with fewer mesh points than this is a lagoon, whose mouth the map is too coarse to show. */
const LAGOON_POINTS = 40;

export interface Way extends Seed {
  /** The points between the entry and the mesh. */
  readonly through: readonly Vector[];
}

/** Where a route meets the water. */
export interface Entry {
  readonly point: Vector;
  /** The overland link that it is on, or -1 on water. */
  readonly link: number;
  readonly ways: readonly Way[];
}

export class Entries {
  private readonly land: LandMask;
  private readonly waters: Waters;
  private readonly allWater: OpenWater;

  constructor(land: LandMask, waters: Waters) {
    this.land = land;
    this.waters = waters;
    this.allWater = new OpenWater(land, closureOf([]));
  }

  /** `inMainSea` passes over water that is cut off from the oceans, unless the point is afloat on a large such sea. */
  enter(point: Vector, closure: Closure, inMainSea: boolean): Entry {
    const { land } = this;
    const { components, overlandLinks, xyz } = this.waters;
    const water = new OpenWater(land, closure);
    if (!land.holds(point)) {
      const afloat = this.entryAt(point, water);
      if (!inMainSea) return afloat;
      // A closure must not move an end to other water, so the map alone decides.
      const body = this.bodyOf(this.entryAt(point, this.allWater));
      if (body === components.largest || components.sizes[body] >= LAGOON_POINTS) return afloat;
    }
    const coastal = land.searchShore(point, false, (shore, edge) => {
      const anchor = this.anchorFrom(edge, 1);
      if (anchor < 0 || (inMainSea && components.of[anchor] !== components.largest)) return undefined;
      // Pass over a creek that leads nowhere.
      const entry = this.entryAt(shore, water, edge);
      return entry.ways.length > 0 || this.entryAt(shore, this.allWater, edge).ways.length > 0 ? entry : undefined;
    }) as Entry;
    const shoreKm = arcKm(point, coastal.point);
    const river =
      shoreKm > INLAND_KM &&
      searchArcs(overlandLinks, point, (near) => near, Math.max(shoreKm / 2, shoreKm - CLEARLY_NEARER_KM));
    if (!river) return coastal;
    const ways = [overlandLinks.from[river.arc], overlandLinks.to[river.arc]]
      .filter((vertex) => !isClosed(closure, river.point, vectorAt(xyz, vertex)))
      .map((vertex) => ({ vertex, cost: arcKm(river.point, vectorAt(xyz, vertex)), through: [] }));
    return { point: river.point, link: river.arc, ways };
  }

  /** The body of water that an entry is in, or -1. */
  bodyOf({ ways }: Entry): number {
    const { of, largest } = this.waters.components;
    return ways.some(({ vertex }) => of[vertex] === largest) ? largest : ways.length > 0 ? of[ways[0].vertex] : -1;
  }

  isOceanic(entry: Entry): boolean {
    return this.bodyOf(entry) === this.waters.components.largest;
  }

  /** `edge` is the nearest of the coast, when that is known. */
  private entryAt(point: Vector, water: OpenWater, edge?: number): Entry {
    const { wetPoints } = this.waters;
    const ways: Way[] = [];
    let tried = 0;
    searchArcs(wetPoints, point, (near) => {
      if (water.isClear(point, near.point)) ways.push({ vertex: wetPoints.from[near.arc], cost: near.km, through: [] });
      return ++tried >= (ways.length < ENOUGH_WAYS && edge === undefined ? MOST_TRIED : LEAST_TRIED) || undefined;
    });
    if (ways.length >= ENOUGH_WAYS) return { point, link: -1, ways };
    // Deep in an inlet, little may be in sight, but the coast leads out.
    const nearest = edge ?? this.land.searchShore(point, false, (_, at) => at);
    for (const step of nearest === undefined ? [] : [1, -1]) {
      const way = this.alongCoast(point, nearest as number, step, water);
      if (way && !ways.some(({ vertex }) => vertex === way.vertex)) ways.push(way);
    }
    return { point, link: -1, ways };
  }

  /** The first mesh point round the ring from an edge, or -1. The vertices on the way go to `visit`. */
  private anchorFrom(edge: number, step: number, visit?: (vertex: number) => void): number {
    const ring = ringOf(this.land, edge);
    let vertex = step > 0 ? nextVertex(ring, edge, 1) : edge;
    for (let count = 0; count < ring.size; count++, vertex = nextVertex(ring, vertex, step)) {
      visit?.(vertex);
      if (this.waters.anchors[vertex] >= 0) return this.waters.anchors[vertex];
    }
    return -1;
  }

  private alongCoast(point: Vector, edge: number, step: number, water: OpenWater): Way | null {
    const ring = ringOf(this.land, edge);
    const points = [point];
    const reach = (next: Vector | undefined): boolean =>
      next !== undefined && water.isClear(points[points.length - 1], next) && points.push(next) > 0;
    const vertex = this.anchorFrom(
      edge,
      step,
      (corner) =>
        reach(offCorner(this.land, ring, corner, 0.2)?.point) || reach(offCorner(this.land, ring, corner, 0)?.point),
    );
    if (vertex < 0 || !reach(vectorAt(this.waters.xyz, vertex))) return null;
    const taut = water.tighten(points);
    return { vertex, cost: pathKm(taut), through: taut.slice(1, -1) };
  }
}
