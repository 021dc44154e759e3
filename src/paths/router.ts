import { checkNumber } from '../base/checks.ts';
import { WaylineError } from '../base/errors.ts';
import type { Steps } from '../base/progress.ts';
import { searchArcs } from '../geo/arc-index.ts';
import { checkLatitude, checkLongitude } from '../geo/coordinates.ts';
import { type LatLng, longitudeNear } from '../geo/distance.ts';
import { arcKm, fromVector, toVector, vectorAt } from '../geo/sphere.ts';
import { type LineFeature, positionOf } from './graph.ts';
import { type PreparedGraph, type SnapIndex, searchOf, type Weighting } from './prepared.ts';
import type { Search, Seed } from './search.ts';

/** Places within a millimetre are the same place. */
const SAME_KM = 1e-6;

export interface SnapOptions {
  /** Refuse a point that is further than this from every usable line. */
  readonly maxSnapKm?: number | null | undefined;
  /** Pass over lines that are cut off from the largest connected part. */
  readonly largestComponent?: boolean | null | undefined;
}

export interface SnappedPoint extends LatLng {
  /** How far the given point was moved. */
  readonly snapKm: number;
}

/** The part of a path that runs along one feature. */
export interface Stretch<Feature = LineFeature> {
  readonly feature: Feature;
  distanceKm: number;
  weight: number;
}

export interface SnappedPath<Feature = LineFeature> {
  readonly weight: number;
  readonly distanceKm: number;
  /** Longitudes go on past ±180 rather than jump. */
  readonly path: number[][];
  readonly from: SnappedPoint;
  readonly to: SnappedPoint;
  readonly stretches: readonly Stretch<Feature>[];
}

/** A row for each origin and a column for each destination. Null where there is no path. */
export interface PathMatrix {
  readonly weights: (number | null)[][];
  readonly distancesKm: (number | null)[][];
  readonly from: readonly SnappedPoint[];
  readonly to: readonly SnappedPoint[];
}

/** A share of a step. */
interface Part {
  readonly step: number;
  readonly share: number;
}

interface Snap {
  readonly point: SnappedPoint;
  /** Several edges when lines lie on top of each other. */
  readonly on: readonly { readonly edge: number; readonly along: number }[];
  readonly leaving: readonly (Seed & Part)[];
  readonly arriving: readonly (Seed & Part)[];
}

/** Paths between any two points, under one set of costs. `features` are what to report for those of the graph. */
export class PathRouter<Feature = LineFeature> {
  private readonly features: readonly Feature[];
  private readonly prepared: PreparedGraph;
  private readonly stepCosts: Float64Array;
  private readonly index: SnapIndex;
  private readonly search: Search;

  constructor(prepared: PreparedGraph, weighting: Weighting, index: SnapIndex, features: readonly Feature[]) {
    this.features = features;
    this.prepared = prepared;
    this.stepCosts = weighting.stepCosts;
    this.index = index;
    this.search = searchOf(prepared, weighting);
  }

  snap(point: LatLng, options: SnapOptions = {}): SnappedPoint {
    return this.locate(point, options).point;
  }

  /** Null when no path joins the two. */
  route(from: LatLng, to: LatLng, options: SnapOptions = {}): SnappedPath<Feature> | null {
    const [start, end] = [this.locate(from, options), this.locate(to, options)];
    this.search.start(start.leaving, end.arriving);
    const stretches: Stretch<Feature>[] = [];
    const { graph, edgeKm } = this.prepared;
    const path = [[start.point.longitude, start.point.latitude]];
    let [distanceKm, longitude] = [0, start.point.longitude];
    const weight = this.follow(start, end, (step, share) => {
      const feature = this.features[graph.featureOf[step >> 1]];
      if (stretches.length === 0 || stretches[stretches.length - 1].feature !== feature)
        stretches.push({ feature, distanceKm: 0, weight: 0 });
      const stretch = stretches[stretches.length - 1];
      stretch.distanceKm += share * edgeKm[step >> 1];
      stretch.weight += share * this.stepCosts[step];
      distanceKm += share * edgeKm[step >> 1];
      const position = positionOf(graph, graph.ends[step ^ 1]);
      longitude = position[0] = longitudeNear(position[0], longitude);
      path.push(position);
    });
    if (weight === Infinity) return null;
    // The last step may stop short of its vertex. A path of no length still has two positions.
    path[Math.max(1, path.length - 1)] = [longitudeNear(end.point.longitude, longitude), end.point.latitude];
    return { weight, distanceKm, path, from: start.point, to: end.point, stretches };
  }

  *matrix(from: readonly LatLng[], to: readonly LatLng[], options: SnapOptions = {}): Steps<PathMatrix> {
    const snaps: Snap[] = [];
    for (const point of [...from, ...to]) {
      snaps.push(this.locate(point, options));
      yield;
    }
    const [starts, ends] = [snaps.slice(0, from.length), snaps.slice(from.length)];
    const weights: (number | null)[][] = starts.map(() => []);
    const distancesKm: (number | null)[][] = starts.map(() => []);
    for (const [row, start] of starts.entries()) {
      this.search.start(start.leaving);
      for (const end of ends) {
        let km = 0;
        const weight = this.follow(start, end, (step, share) => {
          km += share * this.prepared.edgeKm[step >> 1];
        });
        weights[row].push(weight < Infinity ? weight : null);
        distancesKm[row].push(weight < Infinity ? km : null);
      }
      // Only between rows: another request may use the search meanwhile.
      yield;
    }
    return { weights, distancesKm, from: starts.map(({ point }) => point), to: ends.map(({ point }) => point) };
  }

  /** The cost of the best path from the started search, whose steps go to `visit` in order. */
  private follow(start: Snap, end: Snap, visit: (step: number, share: number) => void): number {
    let weight = this.search.costTo(end.arriving);
    let direct: Part | undefined;
    for (const { edge, along } of start.on) {
      const other = end.on.find((place) => place.edge === edge);
      if (!other) continue;
      const part = { step: 2 * edge + Number(other.along < along), share: Math.abs(other.along - along) };
      if (this.costOf(part) < weight) [weight, direct] = [this.costOf(part), part];
    }
    if (weight === Infinity) return weight;
    const visitPart = ({ step, share }: Part): void => (share > 0 ? visit(step, share) : undefined);
    if (direct) visitPart(direct);
    else {
      const { first, last, steps } = this.search.trace();
      visitPart(cheapestAt(start.leaving, first));
      for (const step of steps) visit(step, 1);
      visitPart(cheapestAt(end.arriving, last));
    }
    return weight;
  }

  /** Standing at the end of a closed step costs nothing. */
  private costOf({ step, share }: Part): number {
    return share === 0 ? 0 : share * this.stepCosts[step];
  }

  private locate({ latitude, longitude }: LatLng, { maxSnapKm, largestComponent }: SnapOptions): Snap {
    const { graph, edgeKm } = this.prepared;
    const { edges, arcs, components } = this.index;
    const given = toVector(checkLatitude(latitude), checkLongitude(longitude));
    const on: { edge: number; along: number }[] = [];
    let point: SnappedPoint | undefined;
    let nearest = given;
    searchArcs(
      arcs,
      given,
      (near) => {
        if (point && near.km > point.snapKm + SAME_KM) return true;
        const edge = edges[near.arc];
        if (largestComponent && components.of[graph.ends[2 * edge]] !== components.largest) return;
        if (point && arcKm(nearest, near.point) > SAME_KM) return;
        const km = arcKm(vectorAt(arcs.xyz, graph.ends[2 * edge]), near.point);
        const along = km < SAME_KM ? 0 : km > edgeKm[edge] - SAME_KM ? 1 : km / edgeKm[edge];
        on.push({ edge, along });
        if (point) return;
        nearest = near.point;
        const vertex = Number.isInteger(along) ? positionOf(graph, graph.ends[2 * edge + along]) : null;
        point = { ...(vertex ? { latitude: vertex[1], longitude: vertex[0] } : fromVector(nearest)), snapKm: near.km };
      },
      checkNumber('maxSnapKm', maxSnapKm ?? Infinity, 0, Infinity),
    );
    if (!point) {
      const reach = maxSnapKm == null ? '' : ` within ${maxSnapKm} km of latitude ${latitude}, longitude ${longitude}`;
      throw new WaylineError('NO_ROUTE', `There is no usable line${reach}.`);
    }
    const seeds = (arriving: number): (Seed & Part)[] =>
      on.flatMap(({ edge, along }) =>
        [0, 1].map((end) => {
          const step = 2 * edge + (end ^ arriving ^ 1);
          const share = end ? 1 - along : along;
          return { step, share, vertex: graph.ends[2 * edge + end], cost: this.costOf({ step, share }) };
        }),
      );
    return { point, on, leaving: seeds(0), arriving: seeds(1) };
  }
}

function cheapestAt<T extends Seed>(seeds: readonly T[], vertex: number): T {
  return seeds.filter((seed) => seed.vertex === vertex).reduce((a, b) => (b.cost < a.cost ? b : a));
}
