import type { Steps } from '../base/progress.ts';
import { type LatLng, longitudeNear } from '../geo/distance.ts';
import { type LineFeature, positionOf } from './graph.ts';
import { type PreparedGraph, searchOf, type Weighting } from './prepared.ts';
import type { Search, Seed } from './search.ts';
import { costOf, type Part, type Snap, type SnapIndex, type SnapOptions, type SnappedPoint, snapTo } from './snap.ts';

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

/** Paths between any two points, under one set of costs. `features` are what to report for those of the graph. */
export class PathRouter<Feature = LineFeature> {
  private readonly features: readonly Feature[];
  readonly prepared: PreparedGraph;
  readonly stepCosts: Float64Array;
  readonly index: SnapIndex;
  private readonly search: Search;

  constructor(prepared: PreparedGraph, weighting: Weighting, index: SnapIndex, features: readonly Feature[]) {
    this.features = features;
    this.prepared = prepared;
    this.stepCosts = weighting.stepCosts;
    this.index = index;
    this.search = searchOf(prepared, weighting);
  }

  snap(point: LatLng, options: SnapOptions = {}): SnappedPoint {
    return snapTo(this, point, options).point;
  }

  /** Null when no path joins the two. */
  route(from: LatLng, to: LatLng, options: SnapOptions = {}): SnappedPath<Feature> | null {
    const [start, end] = [snapTo(this, from, options), snapTo(this, to, options)];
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
      snaps.push(snapTo(this, point, options));
      yield;
    }
    const [starts, ends] = [snaps.slice(0, from.length), snaps.slice(from.length)];
    const weights: (number | null)[][] = starts.map(() => []);
    const distancesKm: (number | null)[][] = starts.map(() => []);
    const { edgeKm } = this.prepared;
    const sum = { km: 0 };
    const measure = (step: number, share: number): void => {
      sum.km += share * edgeKm[step >> 1];
    };
    for (const [row, start] of starts.entries()) {
      this.search.start(start.leaving);
      for (const end of ends) {
        sum.km = 0;
        const weight = this.follow(start, end, measure);
        weights[row].push(weight < Infinity ? weight : null);
        distancesKm[row].push(weight < Infinity ? sum.km : null);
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
      const cost = costOf(this.stepCosts, part);
      if (cost < weight) [weight, direct] = [cost, part];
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
}

function cheapestAt<T extends Seed>(seeds: readonly T[], vertex: number): T {
  return seeds.filter((seed) => seed.vertex === vertex).reduce((a, b) => (b.cost < a.cost ? b : a));
}
