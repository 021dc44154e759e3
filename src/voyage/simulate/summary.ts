import { max, sum } from 'd3-array';
import { RADIANS_PER_DEGREE } from '../../geo/distance.ts';
import { MPS_PER_KNOT } from '../../weather/model.ts';
import { directionDegrees } from '../../weather/weather.ts';
import type { TripStep, TripSummary } from './trip.ts';

const HIGH_WAVES_M = 2;

type Given = Pick<TripSummary, 'seed' | 'outcome' | 'departAt' | 'endAt' | 'remainingKm' | 'nights'>;

export function summarise(given: Given, steps: readonly TripStep[]): TripSummary {
  const mean = (value: (step: TripStep) => number | null): number | null => {
    let [total, seconds] = [0, 0];
    for (const step of steps) {
      const own = value(step);
      total += (own ?? 0) * step.seconds;
      seconds += own === null ? 0 : step.seconds;
    }
    return seconds > 0 ? total / seconds : null;
  };
  const windPart = (part: (radians: number) => number): number | null =>
    mean(({ windSpeedMps, windFromDegrees }) =>
      windSpeedMps === null ? null : windSpeedMps * part((windFromDegrees ?? 0) * RADIANS_PER_DEGREE),
    );
  const [windEast, windNorth] = [windPart(Math.sin), windPart(Math.cos)];
  const [underWaySeconds, distanceKm] = [sum(steps, (step) => step.seconds), sum(steps, (step) => step.distanceKm)];
  const maxWaveHeightM = max(steps, (step) => step.waveHeightM) ?? null;
  return {
    ...given,
    durationSeconds: given.endAt - given.departAt,
    underWaySeconds,
    distanceKm,
    meanSpeedKnots: (1000 * distanceKm) / underWaySeconds / MPS_PER_KNOT || 0,
    meanWaveHeightM: mean((step) => step.waveHeightM),
    maxWaveHeightM,
    hoursOfWavesOver2M:
      maxWaveHeightM === null
        ? null
        : sum(steps, (step) => ((step.waveHeightM ?? 0) > HIGH_WAVES_M ? step.seconds / 3600 : 0)),
    meanWindSpeedMps: mean((step) => step.windSpeedMps),
    meanWindFromDegrees: windEast === null || windNorth === null ? null : directionDegrees(windEast, windNorth),
    meanCurrentEastMps: mean((step) => step.currentEastMps),
    meanCurrentNorthMps: mean((step) => step.currentNorthMps),
  };
}
