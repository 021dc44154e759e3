// The GENETIC method.
import { least } from 'd3-array';
import { badInput } from '../../base/errors.ts';
import type { OnProgress } from '../../base/progress.ts';
import { evolve } from '../search/genetic.ts';
import { Objective } from '../search/objective.ts';
import { arrivalOf, fuelOf, type Passage, sail, scoreOf } from '../search/passage.ts';
import type { Sailor } from '../search/sailor.ts';
import { smooth } from '../search/smooth.ts';
import { byGraph } from './by-graph.ts';
import { type Outcome, type Planner, SEARCH_CAUTION } from './planner.ts';
import { sailSeedRoutes } from './seed-routes.ts';

/** The quickest, the thriftiest and the shortest route, of those that can be sailed. */
function ownSeeds(planner: Planner, sailor: Sailor, departAt: number): Passage[] {
  const { vessel } = planner.setting;
  const best = (['TIME', 'FUEL'] as const).map((name) => {
    const seeker = planner.sailor(planner.survey(), false, new Objective(name, vessel, planner.objective.factors));
    seeker.crew.limits.caution = SEARCH_CAUTION;
    return sail(sailor, smooth(seeker, byGraph(planner, seeker, departAt, true), planner.deadline).marks, departAt);
  });
  return [...best, planner.follow(sailor, vessel.topSpeedMps, departAt)].filter(({ cause }) => !cause);
}

/** Of a front, earliest arrival first, the route whose worse weighted share of the two ranges is least. */
function compromise(front: readonly Passage[], fuelWeight: number): Passage | undefined {
  const [quickest, thriftiest] = [front[0], front[front.length - 1]];
  return least(front, (passage) => {
    const fuel = (fuelOf(passage) - fuelOf(thriftiest)) / (fuelOf(quickest) - fuelOf(thriftiest));
    const time = (arrivalOf(passage) - arrivalOf(quickest)) / (arrivalOf(thriftiest) - arrivalOf(quickest));
    return Math.max(fuelWeight * fuel, (1 - fuelWeight) * time) || 0;
  });
}

export function byBreeding(planner: Planner, departAt: number, onProgress?: OnProgress): Outcome {
  const { deadline, search, setting } = planner;
  const { genetic = {}, routes = Infinity } = search;
  if (setting.vessel.calmFuelKgPerSecond(setting.vessel.topSpeedMps) === 0)
    throw badInput('This vessel burns no fuel, so there is no front of fuel against time.');
  const ground = planner.survey();
  const sailor = planner.sailor(ground);
  const { passages: given, warnings } = sailSeedRoutes(sailor, planner.seedRoutes, ground.stops, departAt);
  if (genetic.seedRoutesOnly && given.length === 0)
    throw badInput(['seedRoutesOnly needs a seed route that can be sailed.', ...warnings].join(' '));
  const seeds = genetic.seedRoutesOnly ? given : [...ownSeeds(planner, sailor, departAt), ...given];
  const evolution = evolve(sailor, seeds, deadline, genetic, onProgress);
  const { front } = evolution;
  if (arrivalOf(front[0]) > deadline) throw planner.late(front[0]);
  const pick =
    (genetic.fuelWeight === undefined ? least(front, scoreOf) : compromise(front, genetic.fuelWeight)) ?? front[0];
  const rest = front.filter((passage) => passage !== pick);
  const length = Math.min(rest.length, routes - 1);
  const spread = Array.from({ length }, (_, i) => rest[Math.round((i * (rest.length - 1)) / Math.max(1, length - 1))]);
  return { sailor, passages: [search.smooth ? smooth(sailor, pick, deadline) : pick, ...spread], evolution, warnings };
}
