import { type ArcIndex, indexArcs, searchArcs } from './arc-index.ts';
import { EARTH_RADIUS_KM, type LatLng } from './distance.ts';
import { buildFace, type LandFace } from './land-face.ts';
import { faceHit, faceHolds, faceOf } from './land-queries.ts';
import { type Coast, coastOf, type PolygonRings, type Ring, ringHolds, unwrapRing } from './land-rings.ts';
import { alongArc, arcKm, blend, fromVector, leftOf, toVector, type Vector, vectorAt, vectorOf } from './sphere.ts';

export interface ShorePoint extends LatLng {
  /** How far it is from the point that was asked about. */
  readonly km: number;
}

export interface ShoreOptions {
  /** Look no further than this. */
  readonly maxKm?: number;
  /** How far past the coastline the answer lies. 10 m unless given. */
  readonly marginKm?: number;
}

/** A mask with all its indexes built, as plain data that can pass between threads. */
export interface LandData {
  readonly coast: Coast;
  readonly faces: readonly LandFace[];
  readonly shore: ArcIndex;
}

const FACES = [0, 1, 2, 3, 4, 5];

/**
 * Land as polygons, with exact tests of points and of whole great-circle legs, right across 180° and at the poles.
 * `worldLand()` in land-world.ts gives the world's. Longitudes may lie outside ±180. A point on the coastline itself
 * may count as either side.
 *
 * In a hot loop, keep each point's unit vector (`toVector`) and use `holds` and `edgeCrossed`, which need no
 * trigonometry. The index is built a sixth of the globe at a time, as it is needed.
 */
export class LandMask {
  readonly coast: Coast;
  private readonly rings: readonly Ring[];
  private readonly faces: (LandFace | undefined)[];
  private shore: ArcIndex | undefined;

  constructor(source: readonly Ring[] | LandData) {
    const built = 'coast' in source ? source : undefined;
    this.rings = 'coast' in source ? [] : source;
    this.coast = built?.coast ?? coastOf(this.rings);
    this.faces = FACES.map((face) => built?.faces[face]);
    this.shore = built?.shore;
  }

  /**
   * From the coordinates of GeoJSON Polygons. They may overlap, wind either way and be unclosed. Edges are straight in
   * degrees and take the short way round, so 170 to -170 crosses 180°.
   */
  static fromPolygons(polygons: readonly PolygonRings[]): LandMask {
    return new LandMask(
      polygons.flatMap((rings) => rings.flatMap((ring, i) => (ring.length < 3 ? [] : [unwrapRing(ring, i > 0)]))),
    );
  }

  isLand(latitude: number, longitude: number): boolean {
    return this.holds(toVector(latitude, longitude));
  }

  /** Whether any part of the shorter great circle between two points is on land, however narrow that land is. */
  touchesLand(lat1: number, lng1: number, lat2: number, lng2: number): boolean {
    return this.touches(toVector(lat1, lng1), toVector(lat2, lng2));
  }

  /** `isLand` for a unit vector. */
  holds(point: Vector): boolean {
    return faceHolds(this.face(faceOf(point)), point);
  }

  /** `touchesLand` for unit vectors. */
  touches(a: Vector, b: Vector): boolean {
    return this.holds(a) || this.edgeCrossed(a, b) >= 0;
  }

  /** An edge of `coast` that the arc crosses, or -1. From a point known to be on water, -1 means a clear leg. */
  edgeCrossed(a: Vector, b: Vector): number {
    const first = faceOf(a);
    const last = faceOf(b);
    let edge = faceHit(this.face(first), a, b, first === last);
    if (first === last) return edge;
    if (edge < 0) edge = faceHit(this.face(last), a, b, false);
    for (let face = 0; face < 6 && edge < 0; face++) {
      const out = face & 1 ? -1 : 1;
      // An arc reaches a face only if an end is in that face's hemisphere.
      if (face !== first && face !== last && (out * a[face >> 1] > 0 || out * b[face >> 1] > 0))
        edge = faceHit(this.face(face), a, b, false);
    }
    return edge;
  }

  /** The point itself if it is on water, else the nearest water. Null when there is none within `maxKm`. */
  nearestWater(point: LatLng, options: ShoreOptions = {}): ShorePoint | null {
    return this.nearest(point, false, options);
  }

  /** The point itself if it is on land, else the nearest land. Null when there is none within `maxKm`. */
  nearestLand(point: LatLng, options: ShoreOptions = {}): ShorePoint | null {
    return this.nearest(point, true, options);
  }

  /**
   * Offers `take` a point just on the wanted side of each coast edge, nearest edge first, until it gives a result.
   * Use it to pass over water that will not do, such as a closed lagoon.
   */
  searchShore<T>(
    point: Vector,
    land: boolean,
    take: (shore: Vector, edge: number) => T | undefined,
    { maxKm, marginKm = 0.01 }: ShoreOptions = {},
  ): T | undefined {
    const index = this.shoreIndex();
    const { from } = index;
    const { xyz } = this.coast;
    return searchArcs(
      index,
      point,
      (near) => {
        const [a, b] = [vectorAt(xyz, from[near.arc]), vectorAt(xyz, from[near.arc] + 1)];
        const length = arcKm(a, b);
        // Right at a sharp corner, a step sideways would cross the other edge too.
        const inset = Math.min(0.5, marginKm / length);
        const along = Math.max(inset, Math.min(1 - inset, arcKm(a, near.point) / length));
        const side = (land ? marginKm : -marginKm) / EARTH_RADIUS_KM;
        const shore = blend(alongArc(a, b, along), 1, leftOf(a, b), side);
        return length > 0 && this.holds(shore) === land ? take(shore, from[near.arc]) : undefined;
      },
      maxKm,
    );
  }

  toData(): LandData {
    return { coast: this.coast, faces: FACES.map((face) => this.face(face)), shore: this.shoreIndex() };
  }

  private shoreIndex(): ArcIndex {
    if (this.shore) return this.shore;
    const { xyz, starts } = this.coast;
    const from = new Int32Array(xyz.length / 3 - this.rings.length);
    for (let ring = 0, count = 0; ring < this.rings.length; ring++)
      for (let i = starts[ring]; i < starts[ring + 1] - 1; i++) from[count++] = i;
    const to = from.slice();
    for (let i = 0; i < to.length; i++) to[i]++;
    this.shore = indexArcs(xyz, from, to);
    return this.shore;
  }

  private nearest({ latitude, longitude }: LatLng, land: boolean, options: ShoreOptions): ShorePoint | null {
    const start = vectorOf({ latitude, longitude });
    if (this.holds(start) === land) return { latitude, longitude, km: 0 };
    const shore = this.searchShore(start, land, (found) => found, options);
    return shore ? { ...fromVector(shore), km: arcKm(start, shore) } : null;
  }

  private face(face: number): LandFace {
    return this.faces[face] ?? this.buildFace(face);
  }

  private buildFace(face: number): LandFace {
    this.faces[face] = buildFace(face, this.coast, (point) => {
      const { latitude, longitude } = fromVector(point);
      return this.rings.reduce(
        (sum, ring) => sum + (ringHolds(ring, latitude, longitude) ? (ring.isHole ? -1 : 1) : 0),
        0,
      );
    });
    return this.faces[face];
  }
}
