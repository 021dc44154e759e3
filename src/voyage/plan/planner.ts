import { least } from 'd3-array';
import { lazy } from '../../base/collections.ts';
import { badInput, WaylineError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/progress.ts';
import { TimeZone } from '../../base/time.ts';
import { MPS_PER_KNOT } from '../../weather/model.ts';
import { type Constraints, checkRequest, type SearchOptions, secondsOf, type VoyageRequest } from '../request.ts';
import { type Evolution, evolve } from '../search/genetic.ts';
import type { Found } from '../search/graph-search.ts';
import { searchFronts } from '../search/isochrones.ts';
import { Objective } from '../search/objective.ts';
import { arrivalOf, fuelOf, type Passage, sail, sailWaiting, scoreOf, subdivided } from '../search/passage.ts';
import { Roadmap } from '../search/roadmap.ts';
import { type Mark, markAt, Sailor } from '../search/sailor.ts';
import { smooth } from '../search/smooth.ts';
import { withTacks } from '../search/tacks.ts';
import { Vessel } from '../vessel/vessel.ts';
import { Limits, type LimitValues } from '../world/limits.ts';
import { near } from '../world/lines.ts';
import { Setting, type Stop } from '../world/setting.ts';
import { blocked, detailsOf, unsafeStart } from './failures.ts';
import { joined, lengthKmOf, type Survey, searchStages, survey } from './survey.ts';

/** Enough for time to outweigh any objective. */
const UTMOST_URGENCY = 1e4;
/** How many times the usual margin on the limits a search keeps, for the smoothing to use up. */
const SEARCH_CAUTION = 3;
const FINE_STEPS = 300;
const LEGS_FOR_WAITING = 24;
const LEGS_FOR_TACKING = 16;

/** Routes, best first, and the sailor whose steps they were worked out in. */
export interface Outcome {
  readonly sailor: Sailor;
  readonly passages: readonly Passage[];
  readonly evolution?: Evolution;
}

/** Everything about a request that does not depend on when the vessel leaves. */
export class Planner {
  readonly setting: Setting;
  readonly stops: readonly Stop[];
  readonly objective: Objective;
  readonly deadline: number;
  readonly limitValues: LimitValues;
  readonly search: SearchOptions;
  readonly survey: () => Survey;
  private readonly constraints: Constraints;
  private readonly roadmap: () => Roadmap;

  constructor(request: VoyageRequest) {
    checkRequest(request);
    const { constraints = {}, search = {}, objective = 'TIME' } = request;
    const { maxWaveHeightM, maxWindKnots, arriveBy } = constraints;
    const vessel = new Vessel(request.vessel);
    const setting = new Setting(request.fields, vessel, constraints);
    const { WAVE_HEIGHT, WIND } = setting.weather.of;
    if (maxWaveHeightM !== undefined && !WAVE_HEIGHT.exists)
      throw badInput('maxWaveHeightM is set, but none of the fields has waves.');
    if (maxWindKnots !== undefined && !WIND.exists)
      throw badInput('maxWindKnots is set, but none of the fields has wind.');
    if (constraints.minDepthM && !setting.weather.hasDepth)
      throw badInput('minDepthM is set, but none of the fields has depths.');
    const ranksByFuel =
      search.method === 'GENETIC' ||
      (objective !== 'TIME' && objective !== 'DISTANCE' && !request.factors?.cost && !request.factors?.co2Kg);
    if (ranksByFuel && !vessel.knowsFuel && !vessel.sails) {
      setting.warnings.push(
        'The vessel does not say what it burns, so fuel was taken to go with the cube of its speed.',
      );
    }
    this.setting = setting;
    this.constraints = constraints;
    this.search = search;
    this.objective = new Objective(objective, vessel, request.factors);
    this.deadline = arriveBy === undefined ? Infinity : secondsOf('arriveBy', arriveBy);
    this.limitValues = {
      leastDepthM: setting.waters.options.leastDepthM,
      maxWaveHeightM,
      maxWindMps: maxWindKnots && maxWindKnots * MPS_PER_KNOT,
    };
    this.stops = setting.stops([request.from, ...(request.via ?? []), request.to]);
    this.survey = lazy(() => survey(setting.waters, this.stops, constraints, search.graph ?? {}));
    this.roadmap = lazy(() => new Roadmap(setting.waters, vessel, search.graph));
  }

  /** With `heedless`, one who ignores waves and wind, and under sail follows any course by short tacks. */
  sailor(ground: Pick<Survey, 'waters' | 'lengthKm'>, heedless = false, objective = this.objective): Sailor {
    const { weather, sampler, vessel } = this.setting;
    return new Sailor({
      waters: ground.waters,
      limits: new Limits(weather, heedless ? { leastDepthM: this.limitValues.leastDepthM } : this.limitValues),
      sampler,
      vessel: heedless && vessel.sails ? new Vessel(vessel.spec, true) : vessel,
      objective,
      scaleKm: Math.max(ground.lengthKm, 0.01),
      maxWaitSeconds: (this.constraints.maxWaitHours ?? 24) * 3600,
    });
  }

  plan(departAt: number, onProgress?: OnProgress): Outcome {
    const { method = 'AUTO', smooth: smooths = method === 'AUTO', routes = 1 } = this.search;
    this.setting.checkDeparture(departAt);
    if (departAt >= this.deadline) throw badInput('arriveBy must be after the departure.');
    const unsafe = new Limits(this.setting.weather, this.limitValues).broken(
      this.stops[0],
      this.stops[0],
      departAt,
      departAt,
    );
    if (unsafe) throw unsafeStart(unsafe, this.stops[0], departAt);
    const direct = { waters: this.setting.waters, lengthKm: lengthKmOf(this.stops) };
    if (direct.lengthKm === 0) {
      const sailor = this.sailor(direct);
      return { sailor, passages: [sail(sailor, [markAt(this.stops[0], 0)], departAt)] };
    }
    onProgress?.(0.05, 'Searching');
    const isIso = method === 'ISOFUEL' || method === 'ISOCHRONE';
    const sailor = this.sailor(isIso ? direct : this.survey());
    sailor.crew.limits.caution = smooths ? SEARCH_CAUTION : 1;
    if (method === 'GENETIC') return this.breed(sailor, departAt, onProgress);

    let passages = isIso
      ? this.byFronts(sailor, departAt, method === 'ISOFUEL')
      : [this.byGraph(sailor, departAt, smooths)];
    onProgress?.(0.5, smooths ? 'Smoothing the route' : 'Searching');
    if (smooths) passages = passages.map((passage) => smooth(sailor, passage, this.deadline));
    if (!isIso && routes > 1) passages.push(...this.others(sailor, departAt).slice(0, routes - 1));
    passages = this.inFineSteps(sailor, passages).sort((a, b) => scoreOf(a) - scoreOf(b));
    if (arrivalOf(passages[0]) > this.deadline) throw this.late(passages[0]);
    return { sailor, passages: passages.filter((passage) => arrivalOf(passage) <= this.deadline) };
  }

  /** The shortest route at whichever one speed serves the objective best, or how it failed. */
  shortest(departAt: number): { sailor: Sailor; passage: Passage } {
    const ground = this.survey();
    const sailor = this.sailor(ground, true);
    sailor.resolve(FINE_STEPS);
    const tries = sailor.speedsMps.map((speedMps) => this.follow(sailor, speedMps, departAt));
    let passage =
      least(
        tries.filter((tried) => !tried.cause && arrivalOf(tried) <= this.deadline),
        scoreOf,
      ) ?? tries[tries.length - 1];
    if (passage.cause && this.setting.weather.hasTide) {
      // The way that is shortest at the highest tide may not open in time.
      const seeker = this.sailor(ground, true, new Objective('DISTANCE', this.setting.vessel));
      const { marks, arrives } = searchStages(ground.graph(), seeker, ground.stops.length, departAt);
      const other = arrives
        ? sailWaiting(sailor, smooth(seeker, sail(seeker, marks, departAt)).marks, departAt)
        : passage;
      if (!other.cause) passage = other;
    }
    return { sailor, passage };
  }

  private follow(sailor: Sailor, speedMps: number, departAt: number): Passage {
    const marks = this.survey()
      .shortest()
      .map((mark) => ({ ...mark, speedMps }));
    return sailWaiting(sailor, subdivided(marks, sailor.crew.scaleKm / LEGS_FOR_WAITING), departAt);
  }

  private searchOnce(sailor: Sailor, departAt: number): Found {
    const { graph, stops } = this.survey();
    if (!this.search.graph?.timeSlices) return searchStages(graph(), sailor, stops.length, departAt);
    let marks: Mark[] = [markAt(stops[0], sailor.speedsMps[0], -Infinity, true)];
    for (let i = 1, time = departAt; i < stops.length; i++) {
      const route = this.roadmap().route(stops[i - 1], stops[i], time, sailor.crew.objective);
      if (!route) return { marks, arrives: false };
      const top = this.setting.vessel.topSpeedMps;
      const nodes = route.stops.map((stop) => markAt(near(stop, stops[i].longitude), stop.speedMps || top));
      marks = joined(marks, [
        markAt(stops[i - 1], top, -Infinity, true),
        ...nodes,
        markAt(stops[i], top, -Infinity, true),
      ]);
      time += route.durationSeconds;
    }
    return { marks, arrives: marks.every((mark, i) => i === 0 || !sailor.crew.waters.refusal(marks[i - 1], mark)) };
  }

  /** The best route in the graph that arrives in time, or else the quickest. */
  private byGraph(sailor: Sailor, departAt: number, willSmooth: boolean): Passage {
    const all = sailor.speedsMps;
    const top = all[all.length - 1];
    let furthest: readonly Mark[] = [];
    const run = (speeds: readonly number[], urgency: number): Passage | null => {
      Object.assign(sailor, { speedsMps: speeds, urgency });
      const candidates = willSmooth && sailor.crew.vessel.sails ? this.byBeating(sailor, departAt) : [];
      if (candidates.every(({ cause }) => cause)) {
        const { marks, arrives } = this.searchOnce(sailor, departAt);
        furthest = marks;
        if (arrives) candidates.push(sailWaiting(sailor, marks, departAt));
      }
      if (willSmooth) candidates.push(this.follow(sailor, speeds[0], departAt));
      const best = least(
        candidates.filter(({ cause }) => !cause),
        scoreOf,
      );
      // Only a smoothed route tells whether a tight arrival can be met.
      const tight = best && willSmooth && urgency > 0 ? smooth(sailor, best) : best;
      Object.assign(sailor, { speedsMps: all, urgency: 0 });
      return tight ? sailWaiting(sailor, tight.marks, departAt) : null;
    };
    const isInTime = (passage: Passage | null): passage is Passage =>
      passage !== null && !passage.cause && arrivalOf(passage) <= this.deadline;
    // The smoothing tunes the speed of each leg, so the search needs only the best speed for a calm, and the top one.
    const { vessel, objective } = sailor.crew;
    const calmBest =
      least(all, (speed) => objective.sailing(1 / speed, 0.001, speed, vessel.calmFuelKgPerSecond(speed) / speed)) ??
      top;
    const best = run(willSmooth ? [...new Set([calmBest, top])] : all, 0);
    if (isInTime(best)) return best;

    let found = objective.name === 'TIME' ? best : run([top], UTMOST_URGENCY);
    if (!found || found.cause) throw this.diagnose(departAt, furthest);
    for (let [slow, fast] = [-1, all.length - 1]; isInTime(found) && fast - slow > 1; ) {
      const middle = (slow + fast) >> 1;
      const slower = run([all[middle]], 0);
      if (isInTime(slower)) [found, fast] = [scoreOf(slower) < scoreOf(found) ? slower : found, middle];
      else slow = middle;
    }
    return found;
  }

  /** A lattice has few angles to tack at, so the route is also found for a boat that holds any course, and then tacked. */
  private byBeating(sailor: Sailor, departAt: number): Passage[] {
    const beater = new Sailor({ ...sailor.crew, vessel: new Vessel(sailor.crew.vessel.spec, true) });
    const found = this.searchOnce(beater, departAt);
    const routes = [
      ...(found.arrives ? [sail(beater, found.marks, departAt)] : []),
      this.follow(beater, beater.speedsMps[0], departAt),
    ];
    const best = least(
      routes.filter(({ cause }) => !cause),
      scoreOf,
    );
    const marks =
      best &&
      withTacks(sailor, subdivided(smooth(beater, best).marks, sailor.crew.scaleKm / LEGS_FOR_TACKING), departAt);
    return marks ? [sail(sailor, marks, departAt)] : [];
  }

  private byFronts(sailor: Sailor, departAt: number, byFuel: boolean, stops: Survey['stops'] = this.stops): Passage[] {
    const { routes = 1, iso = {} } = this.search;
    let found: Mark[][] = [[]];
    for (let i = 1, time = departAt; i < stops.length; i++) {
      const [before] = found;
      const stage = searchFronts(
        sailor,
        stops[i - 1],
        stops[i],
        time,
        byFuel,
        i === stops.length - 1 ? routes : 1,
        iso,
      );
      found = stage.routes.map((marks) => joined(before, marks));
      if (!stage.arrives) {
        if (stage.cause === 'forecast') throw this.overrun(departAt, found[0]);
        const why = stage.cause
          ? `was stopped by ${stage.cause === 'data' ? 'the edge of the data' : stage.cause}`
          : `ran out of its ${iso.maxSteps ?? 100} steps`;
        const message = `The ${byFuel ? 'isofuel' : 'isochrone'} search ${why} before the destination. Other steps or the default method may find a way.`;
        throw new WaylineError('NO_ROUTE', message, detailsOf(stage.cause ?? 'steps', found[0]));
      }
      time = arrivalOf(sail(sailor, found[0], departAt));
    }
    return found.map((marks) => sail(sailor, marks, departAt));
  }

  /** Alternatives to a graph's one route come from a search by fronts. */
  private others(sailor: Sailor, departAt: number): Passage[] {
    try {
      return this.byFronts(sailor, departAt, false, this.survey().stops);
    } catch (error) {
      if (error instanceof WaylineError) return [];
      throw error;
    }
  }

  private breed(sailor: Sailor, departAt: number, onProgress?: OnProgress): Outcome {
    const { genetic = {}, routes, smooth: smooths = false } = this.search;
    const { vessel } = this.setting;
    if (vessel.calmFuelKgPerSecond(vessel.topSpeedMps) === 0)
      throw badInput('This vessel burns no fuel, so there is no front of fuel against time.');
    const seeds = (['TIME', 'FUEL'] as const).map((name) => {
      const seeker = this.sailor(this.survey(), false, new Objective(name, vessel, this.objective.factors));
      seeker.crew.limits.caution = SEARCH_CAUTION;
      return sail(sailor, smooth(seeker, this.byGraph(seeker, departAt, true), this.deadline).marks, departAt);
    });
    sailor.crew.limits.caution = 1;
    const usable = [
      ...seeds.map(({ marks }) => sail(sailor, marks, departAt)),
      this.follow(sailor, vessel.topSpeedMps, departAt),
    ].filter(({ cause }) => !cause);
    const evolution = evolve(sailor, usable, this.deadline, genetic, onProgress);
    const { front } = evolution;
    const [quickest, thriftiest] = [front[0], front[front.length - 1]];
    if (arrivalOf(quickest) > this.deadline) throw this.late(quickest);
    const { fuelWeight } = genetic;
    const regret = (passage: Passage): number => {
      if (fuelWeight === undefined) return scoreOf(passage);
      const fuel = (fuelOf(passage) - fuelOf(thriftiest)) / (fuelOf(quickest) - fuelOf(thriftiest));
      const time = (arrivalOf(passage) - arrivalOf(quickest)) / (arrivalOf(thriftiest) - arrivalOf(quickest));
      return Math.max(fuelWeight * fuel, (1 - fuelWeight) * time) || 0;
    };
    const pick = least(front, regret) ?? quickest;
    const rest = front.filter((passage) => passage !== pick);
    const count = Math.min(rest.length, (routes ?? Infinity) - 1);
    const spread = Array.from(
      { length: count },
      (_, i) => rest[Math.round((i * (rest.length - 1)) / Math.max(1, count - 1))],
    );
    return { sailor, passages: [smooths ? smooth(sailor, pick, this.deadline) : pick, ...spread], evolution };
  }

  /** Works the routes out again in shorter steps, unless that shift in timing would break one. */
  private inFineSteps(sailor: Sailor, passages: readonly Passage[]): Passage[] {
    const { stepKm } = sailor;
    sailor.crew.limits.caution = 1;
    sailor.resolve(FINE_STEPS);
    const fine = passages.map(({ marks, times }) => sail(sailor, marks, times[0]));
    if (
      fine.every(
        (passage, i) =>
          !passage.cause && (arrivalOf(passage) <= this.deadline || arrivalOf(passages[i]) > this.deadline),
      )
    )
      return fine;
    sailor.stepKm = stepKm;
    return [...passages];
  }

  /** The stops are joined by water, so the weather is at fault. What stops the shortest route says how. */
  private diagnose(departAt: number, marks: readonly Mark[]): WaylineError {
    const { sailor, passage } = this.shortest(departAt);
    const heeding = new Sailor({ ...sailor.crew, limits: new Limits(this.setting.weather, this.limitValues) });
    const limited = sail(heeding, passage.marks, departAt).cause;
    const cause =
      passage.cause === 'forecast' && limited !== 'waves' && limited !== 'wind'
        ? 'forecast'
        : (limited ?? passage.cause ?? 'headway');
    return cause === 'forecast'
      ? this.overrun(departAt, marks)
      : blocked(cause, marks, sailor.crew.waters, this.constraints);
  }

  private overrun(departAt: number, marks: readonly Mark[]): WaylineError {
    return this.setting.outsideForecast(
      `A voyage that leaves at ${TimeZone.UTC.format(departAt)} cannot arrive within the forecast`,
      detailsOf('forecast', marks),
    );
  }

  private late(passage: Passage): WaylineError {
    const [earliestArrival, wanted] = [arrivalOf(passage), this.deadline].map((time) => TimeZone.UTC.format(time));
    const message = `No route arrives by ${wanted}. The best that was found arrives at ${earliestArrival}.`;
    return new WaylineError('NO_ROUTE', message, { ...detailsOf('arrival', passage.marks), earliestArrival });
  }
}
