// Moves a point to the nearest place along an edge.
import { checkNumber } from '../base/checks.ts';
import { WaylineError } from '../base/errors.ts';
import { type ArcIndex, indexArcs, searchArcs } from '../geo/arc-index.ts';
import { checkLatitude, checkLongitude } from '../geo/coordinates.ts';
import type { LatLng } from '../geo/distance.ts';
import { countTo } from '../geo/order.ts';
import { arcKm, fromVector, toVector, vectorAt, vectorsOf } from '../geo/sphere.ts';
import { type Components, componentsOf, isOpen } from './adjacency.ts';
import { positionOf } from './graph.ts';
import type { PreparedGraph, Weighting } from './prepared.ts';
import type { Seed } from './search.ts';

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

/** The edges that a point may be moved to: those open in some direction. */
export interface SnapIndex {
  readonly edges: Int32Array;
  readonly arcs: ArcIndex;
  readonly components: Components;
}

/** A share of a step. */
export interface Part {
  readonly step: number;
  readonly share: number;
}

export interface Snap {
  readonly point: SnappedPoint;
  /** Several edges when lines lie on top of each other. */
  readonly on: readonly { readonly edge: number; readonly along: number }[];
  readonly leaving: readonly (Seed & Part)[];
  readonly arriving: readonly (Seed & Part)[];
}

export interface Snappable {
  readonly prepared: PreparedGraph;
  readonly stepCosts: Float64Array;
  readonly index: SnapIndex;
}

export function snapIndexOf({ graph, adjacency }: PreparedGraph, { stepCosts }: Weighting): SnapIndex {
  const isUsable = (edge: number): boolean => isOpen(stepCosts, edge);
  const edges = countTo(graph.featureOf.length).filter(isUsable);
  const endsAt = (end: number): Int32Array => edges.map((edge) => graph.ends[2 * edge + end]);
  return {
    edges,
    arcs: indexArcs(vectorsOf(graph.degrees), endsAt(0), endsAt(1)),
    components: componentsOf(adjacency, isUsable),
  };
}

/** Standing at the end of a closed step costs nothing. */
export function costOf(stepCosts: Float64Array, { step, share }: Part): number {
  return share === 0 ? 0 : share * stepCosts[step];
}

/** Fails with NO_ROUTE when no line is near enough. */
export function snapTo(
  { prepared, stepCosts, index }: Snappable,
  { latitude, longitude }: LatLng,
  { maxSnapKm, largestComponent }: SnapOptions,
): Snap {
  const { graph, edgeKm } = prepared;
  const { edges, arcs, components } = index;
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
        return { step, share, vertex: graph.ends[2 * edge + end], cost: costOf(stepCosts, { step, share }) };
      }),
    );
  return { point, on, leaving: seeds(0), arriving: seeds(1) };
}
