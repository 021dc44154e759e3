import type { Bounds } from '../geo/bounds.ts';
import { KM_PER_DEGREE, longitudeNear, RADIANS_PER_DEGREE } from '../geo/distance.ts';
import type { RegularGridData } from './model.ts';

/** Finds the points round a place. Longitudes may be written in any turn of the globe. */
export interface Grid {
  readonly size: number;
  readonly bounds: Bounds;
  /** The side of a typical cell. */
  readonly cellKm: number;
  /** What the last `locate` found: four points and their weights. On triangles, the fourth is the centre. */
  readonly points: Int32Array;
  readonly weights: Float64Array;
  locate(lng: number, lat: number): boolean;
  /** Adds to `into` the fractions of a straight line at which it passes from one cell to another. */
  crossings(lng1: number, lat1: number, lng2: number, lat2: number, into: number[]): void;
}

/** The share of a cell by which a place may lie outside the grid, since axes are often stored rounded. */
const EDGE = 0.01;

export function boundsBetween(west: number, south: number, east: number, north: number): Bounds {
  if (east - west >= 360) return { west: -180, south, east: 180, north };
  const shift = west - longitudeNear(west, 0);
  return { west: west - shift, south, east: east - shift > 180 ? east - shift - 360 : east - shift, north };
}

class Axis {
  readonly values: Float64Array;
  readonly step: number;
  readonly least: number;
  readonly most: number;

  constructor(values: Float64Array) {
    this.values = values;
    this.step = (values[values.length - 1] - values[0]) / (values.length - 1);
    this.least = values[0] - EDGE * this.step;
    this.most = values[values.length - 1] + EDGE * this.step;
  }

  /** The interval that holds a value, or the nearest one. */
  cell(value: number): number {
    const { values } = this;
    const last = values.length - 2;
    let at = Math.max(0, Math.min(last, Math.floor((value - values[0]) / this.step)));
    while (at > 0 && value < values[at]) at--;
    while (at < last && value > values[at + 1]) at++;
    return at;
  }

  share(value: number, cell: number): number {
    return Math.max(0, Math.min(1, (value - this.values[cell]) / (this.values[cell + 1] - this.values[cell])));
  }

  crossings(from: number, to: number, into: number[]): void {
    const [low, high] = from < to ? [from, to] : [to, from];
    for (let at = this.cell(low); at < this.values.length && this.values[at] < high; at++) {
      if (this.values[at] > low) into.push((this.values[at] - from) / (to - from));
    }
  }
}

export class RegularGrid implements Grid {
  readonly size: number;
  readonly bounds: Bounds;
  readonly cellKm: number;
  readonly columns: number;
  readonly rows: number;
  readonly points = new Int32Array(4);
  readonly weights = new Float64Array(4);
  private readonly x: Axis;
  private readonly y: Axis;
  private readonly middle: number;
  private lastLng = NaN;
  private lastLat = NaN;

  constructor({ longitudes, latitudes }: RegularGridData) {
    this.columns = longitudes.length;
    this.rows = latitudes.length;
    this.size = this.columns * this.rows;
    const open = new Axis(longitudes);
    const gap = longitudes[0] + 360 - longitudes[this.columns - 1];
    // A grid round the globe gets its first column again, to close the seam.
    this.x =
      gap > 1e-6 && gap < 1.5 * open.step ? new Axis(Float64Array.from([...longitudes, longitudes[0] + 360])) : open;
    this.y = new Axis(latitudes);
    this.middle = (this.x.least + this.x.most) / 2;
    const [south, north] = [latitudes[0], latitudes[this.rows - 1]];
    this.bounds = boundsBetween(longitudes[0], south, this.x.values[this.x.values.length - 1], north);
    const narrowing = Math.cos(((south + north) / 2) * RADIANS_PER_DEGREE);
    this.cellKm = Math.min(this.x.step * narrowing, this.y.step) * KM_PER_DEGREE;
  }

  locate(lng: number, lat: number): boolean {
    if (lng === this.lastLng && lat === this.lastLat) return true;
    const { x, y, points, weights, columns } = this;
    const near = longitudeNear(lng, this.middle);
    if (!(near >= x.least && near <= x.most && lat >= y.least && lat <= y.most)) return false;
    const column = x.cell(near);
    const row = y.cell(lat);
    const east = x.share(near, column);
    const north = y.share(lat, row);
    points[0] = row * columns + column;
    points[1] = column + 1 === columns ? row * columns : points[0] + 1;
    points[2] = points[0] + columns;
    points[3] = points[1] + columns;
    weights[0] = (1 - east) * (1 - north);
    weights[1] = east * (1 - north);
    weights[2] = (1 - east) * north;
    weights[3] = east * north;
    this.lastLng = lng;
    this.lastLat = lat;
    return true;
  }

  crossings(lng1: number, lat1: number, lng2: number, lat2: number, into: number[]): void {
    const shift = longitudeNear(lng1, this.middle) - lng1;
    const otherShift = longitudeNear(lng2, this.middle) - lng2;
    this.x.crossings(lng1 + shift, lng2 + shift, into);
    if (Math.abs(otherShift - shift) > 180) this.x.crossings(lng1 + otherShift, lng2 + otherShift, into);
    this.y.crossings(lat1, lat2, into);
  }
}
