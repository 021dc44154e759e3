// Many trips. Each depends on its day and seed alone, so they may be shared out among threads in any way.
import { WaylineError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/progress.ts';
import { DAY_SECONDS } from '../../base/time.ts';
import { distanceKm, toLngLat } from '../../geo/distance.ts';
import { Crossing, type Run } from './crossing.ts';
import { daysOf, type EnsembleRequest } from './request.ts';
import { type Ensemble, type EnsemblePart, gather } from './statistics.ts';
import { summarise } from './summary.ts';
import { startOfDay } from './sun.ts';

const DEFAULT_TRACKS = 100;
const TRACK_POINTS = 150;

/** On a day for which no route can be planned, the crew stays ashore. */
function sailOrStay(crossing: Crossing, departAt: number, seed: number, remainingKm: number): Run {
  try {
    return crossing.sail(departAt, seed);
  } catch (error) {
    if (!(error instanceof WaylineError) || (error.code !== 'NO_ROUTE' && error.code !== 'OUTSIDE_FORECAST'))
      throw error;
    const outcome = error.code === 'NO_ROUTE' ? 'OUT_OF_TIME' : 'OUTSIDE_FORECAST';
    const summary = summarise({ seed, outcome, departAt, endAt: departAt, remainingKm, nights: 0 }, []);
    return { summary, steps: [], nightStops: [], end: crossing.stops[0], route: [], cause: null };
  }
}

/** The trips from `first` up to `last`, counted by day and then by seed. */
export function simulateTrips(
  request: EnsembleRequest,
  first: number,
  last: number,
  onProgress?: OnProgress,
): EnsemblePart {
  const { seeds = 1, firstSeed = 1, departHourUtc, tracks = DEFAULT_TRACKS } = request;
  const { days, trips: total } = daysOf(request);
  const crossing = new Crossing(request);
  const { stops, options, setting } = crossing;
  const departureOn = (day: number): number =>
    departHourUtc === undefined
      ? startOfDay(stops[0], day, options.twilight)
      : day * DAY_SECONDS + departHourUtc * 3600;
  if (departureOn(days[0]) > setting.sampler.end || departureOn(days[days.length - 1]) < setting.sampler.start) {
    throw setting.outsideForecast(`${request.firstDate} to ${request.lastDate} is outside the forecast`);
  }
  const directKm = distanceKm(stops[0], stops[stops.length - 1]);
  const part: EnsemblePart = { trips: [], tracks: [], warnings: setting.warnings };
  for (let index = first; index < last; index++) {
    onProgress?.((index - first) / (last - first), 'Sailing');
    const day = days[Math.floor(index / seeds)];
    const { summary, steps, end } = sailOrStay(crossing, departureOn(day), firstSeed + (index % seeds), directKm);
    part.trips.push({ ...summary, day });
    if (steps.length === 0 || Math.floor((index * tracks) / total) === Math.floor(((index - 1) * tracks) / total))
      continue;
    const points = steps.filter((_, i) => i % Math.ceil(steps.length / TRACK_POINTS) === 0);
    part.tracks.push({ index, line: [...points, end].map(toLngLat) });
  }
  return part;
}

/** A trip for each day and seed, on this thread. */
export function simulateEnsemble(request: EnsembleRequest, onProgress?: OnProgress): Ensemble {
  return gather([simulateTrips(request, 0, daysOf(request).trips, onProgress)]);
}
