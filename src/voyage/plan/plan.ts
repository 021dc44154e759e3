import { least } from 'd3-array';
import { checkNumber } from '../../base/checks.ts';
import { badInput, limitExceeded, WaylineError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/progress.ts';
import type { LatLng } from '../../geo/distance.ts';
import type { Field } from '../../weather/field.ts';
import { QUANTITIES } from '../../weather/model.ts';
import {
  type Constraints,
  checkGraphOptions,
  type DepartureRequest,
  type Factors,
  type GraphOptions,
  type Instant,
  MAX_DEPARTURES,
  type ObjectiveName,
  secondsOf,
  type VoyageRequest,
} from '../request.ts';
import { Objective } from '../search/objective.ts';
import { arrivalOf, fuelOf, type Passage, sail, scoreOf } from '../search/passage.ts';
import { Roadmap, type RoadmapRoute } from '../search/roadmap.ts';
import { Sailor } from '../search/sailor.ts';
import type { VesselSpec } from '../vessel/spec.ts';
import { Vessel } from '../vessel/vessel.ts';
import { Limits } from '../world/limits.ts';
import { near } from '../world/lines.ts';
import { checkPoint, Setting } from '../world/setting.ts';
import { depthProfileOf, historyOf, logOf } from './log.ts';
import { findRoutes } from './methods.ts';
import { type Outcome, Planner } from './planner.ts';
import type { Departure, DepartureScan, Saving, Totals, Voyage } from './voyage.ts';

const DEFAULT_DEPARTURES = 24;
const GAPS = {
  WIND: 'windSpeedMps',
  CURRENT: 'currentSpeedMps',
  WAVE_HEIGHT: 'waveHeightM',
  BED_DEPTH: 'depthM',
} as const;

function voyageOf({ stops, objective, search }: Planner, sailor: Sailor, passage: Passage): Voyage {
  const [from, ...via] = stops.map((stop) => ({ ...stop, ...near(stop, 0) }));
  const [to] = via.splice(-1);
  const method = !search.method || search.method === 'AUTO' ? 'GRAPH' : search.method;
  const blank = {
    alternatives: [],
    shortest: null,
    saving: null,
    brokenLimits: [],
    warnings: [],
    history: null,
    depthProfile: null,
  };
  return { ...logOf(sailor, passage), objective: objective.name, method, from, via, to, ...blank };
}

function comparison(planner: Planner, voyage: Voyage, passage: Passage): Pick<Voyage, 'shortest' | 'saving'> | string {
  const { sailor, passage: direct } = planner.shortest(voyage.departAt);
  if (direct.cause) {
    const why =
      direct.cause === 'forecast'
        ? 'would outlast the forecast'
        : direct.cause === 'data'
          ? 'leaves the data'
          : 'cannot be sailed in this weather';
    return `There is no saving to give: the shortest route ${why}.`;
  }
  const { leastDepthM, maxWaveHeightM, maxWindMps } = planner.limitValues;
  const breaks = (values: object): boolean => {
    const limits = new Limits(planner.setting.weather, { leastDepthM, ...values });
    limits.caution = 0;
    const judge = Object.assign(new Sailor({ ...sailor.crew, limits }), { stepKm: sailor.stepKm });
    return sail(judge, direct.marks, voyage.departAt).cause !== null;
  };
  const broken = {
    WAVES: breaks({ maxWaveHeightM }),
    WIND: breaks({ maxWindMps }),
    ARRIVAL: arrivalOf(direct) > planner.deadline,
  };
  const brokenLimits = (['WAVES', 'WIND', 'ARRIVAL'] as const).filter((name) => broken[name]);
  const shortest = { ...voyageOf(planner, sailor, direct), objective: 'DISTANCE' as const, brokenLimits };
  const less = (key: keyof Totals): number | null =>
    shortest[key] === null ? null : shortest[key] - (voyage[key] ?? 0);
  const key = (
    { TIME: 'durationSeconds', DISTANCE: 'distanceKm', FUEL: 'fuelKg', COST: 'cost', CO2: 'co2Kg' } as const
  )[voyage.objective];
  const share =
    shortest[key] !== null
      ? (less(key) ?? 0) / shortest[key]
      : key === 'cost'
        ? 1 - scoreOf(passage) / scoreOf(direct)
        : 1 - fuelOf(passage) / fuelOf(direct);
  const saving: Saving = {
    durationSeconds: shortest.durationSeconds - voyage.durationSeconds,
    distanceKm: shortest.distanceKm - voyage.distanceKm,
    fuelKg: less('fuelKg'),
    cost: less('cost'),
    co2Kg: less('co2Kg'),
    percent: 100 * share || 0,
  };
  return { shortest, saving };
}

function answer(planner: Planner, { sailor, passages, evolution, warnings: own = [] }: Outcome): Voyage {
  const { setting, search } = planner;
  const [voyage, ...alternatives] = passages.map((passage) => voyageOf(planner, sailor, passage));
  const warnings = [...setting.warnings, ...own];
  for (const [quantity, key] of Object.entries(GAPS) as [keyof typeof GAPS, (typeof GAPS)[keyof typeof GAPS]][]) {
    const km = voyage.legs.reduce((sum, leg) => sum + (leg.weather[key] === null ? leg.distanceKm : 0), 0);
    if (km > 0 && setting.weather.of[quantity].exists)
      warnings.push(`The fields give no ${QUANTITIES[quantity].label} for ${+km.toPrecision(2)} km of the route.`);
  }
  const { waters } = sailor.crew;
  const dry = waters.options.canals?.length ? waters.with({ canals: [] }) : null;
  if (dry && voyage.legs.some(({ from }) => dry.refusalAt(from) === 'land')) {
    warnings.push('The route follows a shipping lane through a canal or river, whose limits are not known.');
  }
  if (passages.length < (search.routes ?? 1))
    warnings.push(`Only ${passages.length} of the ${search.routes} routes could be found.`);
  const compared = search.compare === false || voyage.legs.length === 0 ? {} : comparison(planner, voyage, passages[0]);
  if (typeof compared === 'string') warnings.push(compared);
  return {
    ...voyage,
    ...(typeof compared === 'string' ? {} : compared),
    alternatives,
    warnings,
    history: evolution ? historyOf(sailor.crew.waters, evolution.generations) : null,
    depthProfile: depthProfileOf(sailor.crew.waters, passages[0]),
  };
}

/** The best voyage. Fails with ON_LAND, OUTSIDE_FORECAST or NO_ROUTE, whose details hold `cause` and `partialRoute`. */
export function planVoyage(request: VoyageRequest, onProgress?: OnProgress): Voyage {
  const planner = new Planner(request);
  const outcome = findRoutes(planner, secondsOf('departAt', request.departAt), onProgress);
  onProgress?.(0.9, 'Comparing with the shortest route');
  return answer(planner, outcome);
}

/** Plans a voyage for each departure in a window, and gives the one that serves the objective best. */
export function bestDeparture(request: DepartureRequest, onProgress?: OnProgress): DepartureScan {
  const [first, last] = [secondsOf('departAt', request.departAt), secondsOf('departBy', request.departBy)];
  if (last < first) throw badInput('The window of departures ends before it starts.');
  const usualMinutes = Math.max(5, 5 * Math.ceil((last - first) / 300 / DEFAULT_DEPARTURES));
  const step = 60 * checkNumber('stepMinutes', request.stepMinutes ?? usualMinutes, 1, 1e7);
  const count = Math.floor((last - first) / step) + 1;
  if (count > MAX_DEPARTURES)
    throw limitExceeded(`That is ${count} departures; at most ${MAX_DEPARTURES} are tried. Take a longer step.`);
  const planner = new Planner(request);
  planner.survey();
  const tries = Array.from({ length: count }, (_, i): { departAt: number; outcome?: Outcome; error?: WaylineError } => {
    const departAt = first + i * step;
    onProgress?.(i / count, 'Trying departures');
    try {
      return { departAt, outcome: findRoutes(planner, departAt) };
    } catch (error) {
      if (!(error instanceof WaylineError)) throw error;
      return { departAt, error };
    }
  });
  const best = least(
    tries.flatMap(({ outcome }) => outcome ?? []),
    ({ passages }) => scoreOf(passages[0]),
  );
  if (!best) throw tries[0].error;
  const departures = tries.map(({ departAt, outcome, error }): Departure => {
    if (!outcome)
      return { departAt, totals: null, failure: error ? { code: error.code, message: error.message } : null };
    const { durationSeconds, distanceKm, fuelKg, cost, co2Kg } = logOf(outcome.sailor, outcome.passages[0]);
    return { departAt, totals: { durationSeconds, distanceKm, fuelKg, cost, co2Kg }, failure: null };
  });
  return { best: answer(planner, best), departures };
}

export interface RoadmapRequest extends Pick<GraphOptions, 'neighbourLayers' | 'reduction'> {
  readonly fields: readonly Field[];
  readonly vessel: VesselSpec;
  /** False judges an arc by the depth at the nodes round it alone, and not against land and the constraints. */
  readonly wholeArcs?: boolean;
  readonly constraints?: Pick<Constraints, 'land' | 'minDepthM' | 'bounds' | 'forbidden' | 'allowMissingData'>;
}

export interface PreparedRoadmap {
  readonly nodes: readonly LatLng[];
  readonly arcCount: number;
  /** Between the nodes nearest to the two points. Null when there is no route within the field's times. */
  route(from: LatLng, to: LatLng, departAt: Instant, objective?: ObjectiveName, factors?: Factors): RoadmapRoute | null;
}

/** Works out every arc of a field's own mesh once, for many quick queries by one vessel. */
export function prepareRoadmap({
  fields,
  vessel: spec,
  constraints = {},
  wholeArcs,
  ...options
}: RoadmapRequest): PreparedRoadmap {
  checkGraphOptions(options);
  const vessel = new Vessel(spec);
  const setting = new Setting(fields, vessel, constraints);
  const roadmap = new Roadmap(setting.waters, vessel, options, wholeArcs);
  return {
    nodes: roadmap.nodes,
    arcCount: roadmap.arcCount,
    route(from, to, departAt, objective = 'TIME', factors = {}) {
      const time = secondsOf('departAt', departAt);
      setting.checkDeparture(time);
      return roadmap.route(checkPoint(from), checkPoint(to), time, new Objective(objective, vessel, factors));
    },
  };
}
