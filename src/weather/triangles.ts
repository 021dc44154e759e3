import Flatbush from 'flatbush';
import { lazy } from '../base/collections.ts';
import { type Bounds, boundsOf } from '../geo/bounds.ts';
import { KM_PER_DEGREE, longitudeNear, RADIANS_PER_DEGREE } from '../geo/distance.ts';
import type { Grid } from './grid.ts';
import type { CurvilinearGridData, MeshData } from './model.ts';

/** How far outside a triangle, as a share of its height, still counts as on its edge. */
const ON_EDGE = 1e-7;
const MOST_STEPS = 16;
const REMEMBERED = 2 ** 16;

/** For each corner of each triangle, the triangle across from it, or -1. */
function neighboursOf(triangles: Uint32Array, nodes: number): Int32Array {
  const neighbours = new Int32Array(triangles.length).fill(-1);
  // The sides met so far, in a linked list for the lower of their two nodes.
  const [first, next, higher] = [
    new Int32Array(nodes).fill(-1),
    new Int32Array(triangles.length),
    new Int32Array(triangles.length),
  ];
  for (let corner = 0; corner < triangles.length; corner++) {
    const base = corner - (corner % 3);
    const [a, b] = [triangles[base + ((corner + 1) % 3)], triangles[base + ((corner + 2) % 3)]];
    const lower = Math.min(a, b);
    higher[corner] = Math.max(a, b);
    for (let other = first[lower]; other >= 0; other = next[other]) {
      if (higher[other] !== higher[corner]) continue;
      neighbours[corner] = Math.floor(other / 3);
      neighbours[other] = base / 3;
    }
    next[corner] = first[lower];
    first[lower] = corner;
  }
  return neighbours;
}

function trianglesOf({ columns, latitudes }: CurvilinearGridData): Uint32Array {
  const triangles = new Uint32Array(6 * (columns - 1) * (latitudes.length / columns - 1));
  for (let point = 0, at = 0; at < triangles.length; point++) {
    if (point % columns === columns - 1) continue;
    triangles.set([point, point + 1, point + columns, point + 1, point + columns + 1, point + columns], at);
    at += 6;
  }
  return triangles;
}

/** A mesh, or a curvilinear grid with each cell cut in two. */
export class TriangleGrid implements Grid {
  readonly size: number;
  readonly bounds: Bounds;
  readonly cellKm: number;
  readonly points = new Int32Array(4);
  readonly weights = new Float64Array(4);
  readonly triangles: Uint32Array;
  private readonly longitudes: Float64Array;
  private readonly latitudes: Float64Array;
  private readonly index: Flatbush;
  private readonly middle: number;
  private readonly shares = new Float64Array(3);
  private readonly neighbours = lazy(() => neighboursOf(this.triangles, this.size));
  /** By a hash of the place, the triangle that it was found in. A search asks for the same nodes again and again. */
  private readonly found = new Int32Array(REMEMBERED);
  private last = 0;
  private lastLng = NaN;
  private lastLat = NaN;

  constructor(data: MeshData | CurvilinearGridData) {
    const { longitudes, latitudes } = data;
    this.longitudes = longitudes;
    this.latitudes = latitudes;
    this.size = latitudes.length;
    this.triangles = data.kind === 'MESH' ? data.triangles : trianglesOf(data);
    this.bounds = boundsOfNodes(data);
    const { west, east } = this.bounds;
    this.middle = (west + east) / 2 + (west > east ? 180 : 0);
    const count = this.triangles.length / 3;
    this.index = new Flatbush(count, 8);
    const sides: number[] = [];
    for (let i = 0; i < count; i++) {
      const [a, b, c] = [this.triangles[3 * i], this.triangles[3 * i + 1], this.triangles[3 * i + 2]];
      const x = longitudeNear(longitudes[a], this.middle);
      const [xb, xc] = [longitudeNear(longitudes[b], x), longitudeNear(longitudes[c], x)];
      const [y, yb, yc] = [latitudes[a], latitudes[b], latitudes[c]];
      const area = Math.abs((xb - x) * (yc - y) - (xc - x) * (yb - y)) * Math.cos(y * RADIANS_PER_DEGREE);
      // A cell with no position or no area is indexed off the globe.
      if (area > 0) this.index.add(Math.min(x, xb, xc), Math.min(y, yb, yc), Math.max(x, xb, xc), Math.max(y, yb, yc));
      else this.index.add(this.middle, 91, this.middle, 91);
      if (area > 0 && i % Math.ceil(count / 1000) === 0) sides.push(Math.sqrt(area) * KM_PER_DEGREE);
    }
    this.index.finish();
    this.cellKm = sides.sort((a, b) => a - b)[sides.length >> 1] ?? 1;
  }

  locate(lng: number, lat: number): boolean {
    if (lng === this.lastLng && lat === this.lastLat) return true;
    if (this.enter(this.last, lng, lat)) return true;
    const slot = (lng * 7_654_321.1 + lat * 123_456_789.7) & (REMEMBERED - 1);
    if (!this.enter(this.found[slot], lng, lat) && !this.walkTo(lng, lat)) return false;
    this.found[slot] = this.last;
    return true;
  }

  /** Places are mostly asked for in a row, so a short walk from the last one usually finds the next. */
  private walkTo(lng: number, lat: number): boolean {
    const { shares } = this;
    const neighbours = this.neighbours();
    for (let steps = 0, at = this.last; steps < MOST_STEPS && at >= 0; steps++) {
      if (this.enter(at, lng, lat)) return true;
      at = neighbours[3 * at + (shares[0] < Math.min(shares[1], shares[2]) ? 0 : shares[1] < shares[2] ? 1 : 2)];
    }
    return this.near(lng, lat, lng, lat).some((i) => this.enter(i, lng, lat));
  }

  crossings(lng1: number, lat1: number, lng2: number, lat2: number, into: number[]): void {
    const { shares } = this;
    const before = into.length;
    for (let at = this.locate(lng1, lat1) ? this.last : -1, done = 0, stalls = 0; at >= 0 && stalls < MOST_STEPS; ) {
      this.measure(at, lng1, lat1);
      const [a, b, c] = [shares[0], shares[1], shares[2]];
      this.measure(at, lng2, lat2);
      let exit = 1;
      let side = -1;
      for (let corner = 0; corner < 3; corner++) {
        const start = corner === 0 ? a : corner === 1 ? b : c;
        const zero = start / (start - shares[corner]);
        if (shares[corner] < start && zero < exit) {
          exit = zero;
          side = corner;
        }
      }
      if (side < 0 && !Number.isNaN(a)) return;
      stalls = exit > done ? 0 : stalls + 1;
      if (exit > done) into.push(exit);
      done = Math.max(done, exit);
      at = side < 0 ? -1 : this.neighbours()[3 * at + side];
    }
    into.length = before;
    this.crossingsByIndex(lng1, lat1, lng2, lat2, into);
  }

  /** For a line that leaves the triangles, or runs exactly through their corners. */
  private crossingsByIndex(lng1: number, lat1: number, lng2: number, lat2: number, into: number[]): void {
    const { triangles, longitudes, latitudes } = this;
    const [dx, dy] = [lng2 - lng1, lat2 - lat1];
    for (const triangle of this.near(
      Math.min(lng1, lng2),
      Math.min(lat1, lat2),
      Math.max(lng1, lng2),
      Math.max(lat1, lat2),
    )) {
      for (let side = 0; side < 3; side++) {
        const a = triangles[3 * triangle + side];
        const b = triangles[3 * triangle + ((side + 1) % 3)];
        const ax = longitudeNear(longitudes[a] - lng1, 0);
        const ay = latitudes[a] - lat1;
        const ex = longitudeNear(longitudes[b] - longitudes[a], 0);
        const ey = latitudes[b] - latitudes[a];
        const cross = dx * ey - dy * ex;
        const along = (ax * ey - ay * ex) / cross;
        const onSide = (ax * dy - ay * dx) / cross;
        if (along > 0 && along < 1 && onSide >= -ON_EDGE && onSide <= 1 + ON_EDGE) into.push(along);
      }
    }
  }

  private near(west: number, south: number, east: number, north: number): number[] {
    const { index } = this;
    const slack = 1e-9;
    const shift = longitudeNear(west, this.middle) - west;
    let found: number[] = [];
    for (let turn = shift - 360; turn < shift + 361; turn += 360) {
      if (west + turn > index.maxX + slack || east + turn < index.minX - slack) continue;
      const more = index.search(west + turn - slack, south - slack, east + turn + slack, north + slack);
      found = found.length > 0 ? found.concat(more) : more;
    }
    return found;
  }

  /** Puts a place's barycentric coordinates in `shares`. */
  private measure(triangle: number, lng: number, lat: number): void {
    const { triangles, longitudes, latitudes, shares } = this;
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const x = longitudeNear(lng - longitudes[a], 0);
    const y = lat - latitudes[a];
    const bx = longitudeNear(longitudes[b] - longitudes[a], 0);
    const by = latitudes[b] - latitudes[a];
    const cx = longitudeNear(longitudes[c] - longitudes[a], 0);
    const cy = latitudes[c] - latitudes[a];
    const area = bx * cy - cx * by;
    shares[1] = (x * cy - cx * y) / area;
    shares[2] = (bx * y - x * by) / area;
    shares[0] = 1 - shares[1] - shares[2];
  }

  /** Takes the weights of a place in a triangle, if it lies there. */
  private enter(triangle: number, lng: number, lat: number): boolean {
    const { shares, points, weights } = this;
    this.measure(triangle, lng, lat);
    if (!(shares[0] >= -ON_EDGE && shares[1] >= -ON_EDGE && shares[2] >= -ON_EDGE)) return false;
    for (let corner = 0; corner < 3; corner++) {
      points[corner] = this.triangles[3 * triangle + corner];
      weights[corner] = Math.max(0, shares[corner]);
    }
    points[3] = this.size + triangle;
    this.last = triangle;
    this.lastLng = lng;
    this.lastLat = lat;
    return true;
  }
}

function boundsOfNodes({ longitudes, latitudes }: MeshData | CurvilinearGridData): Bounds {
  function* nodes() {
    for (let i = 0; i < latitudes.length; i++) {
      if (Number.isFinite(latitudes[i] + longitudes[i]))
        yield { latitude: latitudes[i], longitude: longitudeNear(longitudes[i], 0) };
    }
  }
  return boundsOf(nodes()) ?? { west: 0, south: 0, east: 0, north: 0 };
}
