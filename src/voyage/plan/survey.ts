// Finds, before any weather is looked at, a graph in which the stops are joined, and the shortest way through it.
import { lazy } from '../../base/collections.ts';
import { distanceKm, type LatLng } from '../../geo/distance.ts';
import { Weather } from '../../weather/weather.ts';
import type { Constraints, GraphOptions } from '../request.ts';
import type { Graph } from '../search/graph.ts';
import { type Found, searchGraph } from '../search/graph-search.ts';
import { layOut } from '../search/lay-out.ts';
import { Objective } from '../search/objective.ts';
import { arrivalOf, sail } from '../search/passage.ts';
import { type Mark, markAt, Sailor } from '../search/sailor.ts';
import { smooth } from '../search/smooth.ts';
import { Vessel } from '../vessel/vessel.ts';
import { Limits } from '../world/limits.ts';
import { greatCircles, lengthKmOf, near } from '../world/lines.ts';
import { Sampler } from '../world/sampler.ts';
import type { Waters, WatersOptions } from '../world/waters.ts';
import { blocked, type Obstacle } from './failures.ts';
import { laneThrough } from './lane.ts';

/** From this length, a voyage with land in its way starts from the sea route. */
const LONG_KM = 2500;
/** A shorter one does so if it is this much longer than the direct line, since a lattice can miss a narrow strait. */
const [LONG_WAY_ROUND, LONG_WAY_ROUND_KM] = [1.25, 100];
const DIRECT_LEGS = 32;
/** The room round the direct line, as a multiple of its length, and the effort of each try. */
const TRIES = [
  [0.85, 1],
  [0.5, 4],
  [4, 4],
] as const;

/** Joins the stages of a route. Each takes its speed and wait from the stage that leaves. */
export const joined = (before: readonly Mark[], after: readonly Mark[]): Mark[] => [...before.slice(0, -1), ...after];

/** Searches from each stop to the next. The stops are the graph's first nodes. */
export function searchStages(graph: Graph, sailor: Sailor, stopCount: number, departAt: number): Found {
  let marks: Mark[] = [];
  for (let stage = 0, time = departAt; stage < stopCount - 1; stage++) {
    const found = searchGraph(graph, sailor, stage, stage + 1, time);
    marks = joined(marks, found.marks);
    if (!found.arrives) return { marks, arrives: false };
    time = arrivalOf(sail(sailor, found.marks, time));
  }
  return { marks, arrives: true };
}

/** A sailor who meets no weather and counts only distance. */
function surveyor(waters: Waters, scaleKm: number): Sailor {
  const [calm, vessel] = [new Weather([]), new Vessel({ speedKnots: 1 })];
  const limits = new Limits(calm, { leastDepthM: 0 });
  return new Sailor({
    waters,
    limits,
    sampler: new Sampler(calm, vessel, true),
    vessel,
    objective: new Objective('DISTANCE', vessel),
    scaleKm,
    maxWaitSeconds: 0,
  });
}

export interface Survey {
  readonly waters: Waters;
  /** As given, but their longitudes may have been renumbered to go round the world the other way. */
  readonly stops: readonly LatLng[];
  readonly graph: () => Graph;
  readonly lengthKm: number;
  /** Whether the direct line is closed. */
  readonly isObstructed: boolean;
  readonly shortest: () => readonly Mark[];
}

const marginKmOf = (reach: number, lengthKm: number): number =>
  Math.min(reach * lengthKm, Math.max(1500, lengthKm / 5));

function attempt(
  waters: Waters,
  stops: readonly LatLng[],
  lane: readonly LatLng[],
  reach: number,
  effort: number,
  options: GraphOptions,
) {
  const guide = lane.length > 0 ? lane : stops;
  const scaleKm = lengthKmOf(guide);
  const marginKm = marginKmOf(reach, scaleKm);
  const open = lane.filter((point) => !waters.refusalAt(point));
  const graph = layOut({ waters, stops, guide, marginKm, lane: open, effort }, options);
  return { waters, stops, graph, ...searchStages(graph, surveyor(waters, scaleKm), stops.length, 0) };
}

/** The constraint without which the stops would be joined. */
function culprit(waters: Waters, stops: readonly LatLng[]): Obstacle {
  const { forbidden, traffic, bounds, leastDepthM, needed, needsDepth } = waters.options;
  const suspects: [Obstacle, unknown, Partial<WatersOptions>][] = [
    ['forbidden', forbidden, { forbidden: undefined }],
    ['traffic', traffic, { traffic: undefined }],
    ['bounds', bounds, { bounds: undefined }],
    ['depth', leastDepthM > 0 && waters.weather.hasDepth, { leastDepthM: 0 }],
    ['data', (needed.length > 0 || needsDepth) && waters.chart.meshes.length === 0, { needed: [], needsDepth: false }],
  ];
  const isJoined = (changes: Partial<WatersOptions>): boolean =>
    [0.85, 4].some((reach) => attempt(waters.with(changes), stops, [], reach, 1, {}).arrives);
  return suspects.find(([, applies, changes]) => applies && isJoined(changes))?.[0] ?? 'land';
}

/** Fails with the constraint that parts the stops, if one does. */
export function survey(
  waters: Waters,
  stops: readonly LatLng[],
  constraints: Constraints,
  options: GraphOptions,
): Survey {
  const directKm = lengthKmOf(stops);
  const direct = stops.slice(1).reduce((marks: Mark[], to, i) => {
    const points = greatCircles([stops[i], to], directKm / DIRECT_LEGS);
    return joined(
      marks,
      points.map((point, k) => markAt(point, 1, -Infinity, k === 0 || k === points.length - 1)),
    );
  }, []);
  if (direct.every((mark, i) => i === 0 || !waters.refusal(direct[i - 1], mark))) {
    const graph = lazy(() =>
      layOut(
        { waters, stops, guide: stops, marginKm: marginKmOf(TRIES[0][0], directKm), lane: [], effort: 1 },
        options,
      ),
    );
    return { waters, stops, graph, lengthKm: directKm, isObstructed: false, shortest: () => direct };
  }

  const byLane = () => {
    const lane = (constraints.land ?? true) === true ? laneThrough(stops, constraints.forbidden) : null;
    if (!lane) return null;
    // The lane may go round the world the other way.
    let from = 0;
    const renumbered = stops.map((stop) => {
      const gaps = lane.points.map((point, i) => (i < from ? Infinity : distanceKm(point, stop)));
      from = gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b)));
      return near(stop, lane.points[from].longitude);
    });
    return attempt(waters.with({ canals: lane.canals }), renumbered, lane.points, 0.35, 1, options);
  };
  const [first, ...harder] = TRIES.map(
    ([reach, effort]) =>
      () =>
        attempt(waters, stops, [], reach, effort, options),
  );
  const unlessRoundabout = () => {
    const found = first();
    const km = found.arrives ? lengthKmOf(found.marks) : Infinity;
    const isDirect =
      km < Math.max(LONG_WAY_ROUND * directKm, directKm + LONG_WAY_ROUND_KM) || waters.chart.meshes.length > 0;
    const other = isDirect ? null : byLane();
    return other?.arrives && lengthKmOf(other.marks) < km ? other : found;
  };
  let furthest: readonly Mark[] | undefined;
  for (const run of directKm > LONG_KM ? [byLane, first, ...harder] : [unlessRoundabout, ...harder]) {
    const found = run();
    if (!found) continue;
    furthest ??= found.marks;
    if (!found.arrives) continue;
    const lengthKm = lengthKmOf(found.marks);
    const sailor = surveyor(found.waters, lengthKm);
    return {
      ...found,
      graph: () => found.graph,
      lengthKm,
      isObstructed: true,
      shortest: lazy(() => smooth(sailor, sail(sailor, found.marks, 0)).marks),
    };
  }
  throw blocked(culprit(waters, stops), furthest ?? direct.slice(0, 1), waters, constraints);
}
