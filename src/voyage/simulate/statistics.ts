import { quantile } from 'd3-array';
import type { FeatureCollection } from 'geojson';
import { groupBy } from '../../base/collections.ts';
import { formatDate, utc } from '../../base/time.ts';
import { type Cell, writeCsv } from '../../formats/table.ts';
import type { LngLat } from '../../geo/distance.ts';
import type { TripOutcome } from './request.ts';
import type { TripSummary } from './trip.ts';

export interface EnsembleTrip extends TripSummary {
  /** The local date of the departure, as days since 1970. */
  readonly day: number;
}

export interface EnsemblePart {
  readonly trips: EnsembleTrip[];
  readonly tracks: { readonly index: number; readonly line: LngLat[] }[];
  readonly warnings: readonly string[];
}

export interface Tally {
  /** 1 to 12, over all years; null for the whole ensemble. */
  readonly month: number | null;
  readonly trips: number;
  readonly arrived: number;
  readonly aground: number;
  readonly outOfTime: number;
  readonly outsideForecast: number;
  /** Of the trips that the data could follow to their end. Null when there is none. */
  readonly successRate: number | null;
  /** Percentiles of the duration of the trips that arrived. */
  readonly p10Hours: number | null;
  readonly p50Hours: number | null;
  readonly p90Hours: number | null;
}

export interface Ensemble extends EnsemblePart {
  readonly overall: Tally;
  readonly months: readonly Tally[];
}

function tally(month: number | null, trips: readonly EnsembleTrip[]): Tally {
  const ending = (outcome: TripOutcome): EnsembleTrip[] => trips.filter((trip) => trip.outcome === outcome);
  const hours = ending('ARRIVED').map((trip) => trip.durationSeconds / 3600);
  const outsideForecast = ending('OUTSIDE_FORECAST').length;
  const [p10Hours, p50Hours, p90Hours] = [0.1, 0.5, 0.9].map((share) => quantile(hours, share) ?? null);
  return {
    month,
    trips: trips.length,
    arrived: hours.length,
    aground: ending('AGROUND').length,
    outOfTime: ending('OUT_OF_TIME').length,
    outsideForecast,
    successRate: trips.length > outsideForecast ? hours.length / (trips.length - outsideForecast) : null,
    p10Hours,
    p50Hours,
    p90Hours,
  };
}

/** `parts` are in the order of their trips. */
export function gather(parts: readonly EnsemblePart[]): Ensemble {
  const trips = parts.flatMap((part) => part.trips);
  const byMonth = [...groupBy(trips, ({ day }) => +formatDate(day).slice(-5, -3))].sort((a, b) => a[0] - b[0]);
  const overall = tally(null, trips);
  const cut =
    overall.outsideForecast > 0
      ? [
          `The data ran out for ${overall.outsideForecast} of the ${trips.length} trips, which the success rates leave out.`,
        ]
      : [];
  return {
    trips,
    tracks: parts.flatMap((part) => part.tracks),
    warnings: [...parts[0].warnings, ...cut],
    overall,
    months: byMonth.map(([month, own]) => tally(month, own)),
  };
}

const COLUMNS: Record<string, (trip: EnsembleTrip) => Cell> = {
  date: (trip) => formatDate(trip.day),
  departure: (trip) => utc(trip.departAt),
  seed: (trip) => trip.seed,
  outcome: (trip) => trip.outcome,
  success: (trip) => trip.outcome === 'ARRIVED',
  duration_h: (trip) => trip.durationSeconds / 3600,
  under_way_h: (trip) => trip.underWaySeconds / 3600,
  nights: (trip) => trip.nights,
  distance_km: (trip) => trip.distanceKm,
  remaining_km: (trip) => trip.remainingKm,
  mean_speed_kn: (trip) => trip.meanSpeedKnots,
  mean_wave_height_m: (trip) => trip.meanWaveHeightM,
  max_wave_height_m: (trip) => trip.maxWaveHeightM,
  waves_over_2m_h: (trip) => trip.hoursOfWavesOver2M,
  mean_wind_speed_mps: (trip) => trip.meanWindSpeedMps,
  mean_wind_from_deg: (trip) => trip.meanWindFromDegrees,
  mean_current_east_mps: (trip) => trip.meanCurrentEastMps,
  mean_current_north_mps: (trip) => trip.meanCurrentNorthMps,
};

/** One row for each trip. */
export function ensembleToCsv({ trips }: Ensemble): string {
  const rounded = (cell: Cell): Cell => (typeof cell === 'number' ? +cell.toFixed(4) : cell);
  return writeCsv(
    Object.keys(COLUMNS),
    trips.map((trip) => Object.values(COLUMNS).map((column) => rounded(column(trip)))),
  );
}

/** The tracks that were kept, each with its outcome. */
export function ensembleToGeoJSON({ trips, tracks }: Ensemble): FeatureCollection {
  return {
    type: 'FeatureCollection',
    features: tracks.map(({ index, line }) => {
      const { day, seed, outcome, durationSeconds } = trips[index];
      return {
        type: 'Feature',
        geometry: { type: 'LineString', coordinates: line },
        properties: { date: formatDate(day), seed, outcome, durationSeconds },
      };
    }),
  };
}
