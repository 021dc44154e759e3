// trips.txt and frequencies.txt.
import { getOrMake } from '../../base/collections.ts';
import { DAY_SECONDS } from '../../base/time.ts';
import type { LineRecord, ServiceRecord } from '../model.ts';
import { checkLocalId } from '../records.ts';
import type { Frequency } from '../schedule/timetable.ts';
import { addOnce, type Feed, skip } from './feed.ts';
import { label } from './places.ts';

/** A trip as its own row gives it. */
export interface TripRow {
  readonly id: string;
  readonly line: number;
  readonly route: LineRecord;
  readonly serviceId: string;
  readonly headsign: string | null;
  readonly name: string | null;
  readonly direction: number | null;
  readonly blockId: string | null;
  readonly shapeId: string | null;
  readonly wheelchair: boolean | null;
  /** The branch that it had, in a feed that Wayline exported. */
  readonly branch: { readonly localId: string; readonly name: string } | null;
  /** Empty when frequencies.txt names the trip but none of those rows is usable. */
  frequencies: Frequency[] | null;
  /** Its latest row in the table of stop times, or -1. */
  lastCall: number;
  callCount: number;
}

export async function readTrips(
  feed: Feed,
  lines: ReadonlyMap<string, LineRecord>,
  services: ReadonlyMap<string, ServiceRecord>,
): Promise<Map<string, TripRow>> {
  const trips = new Map<string, TripRow>();
  const texts = new Map<string | null, string | null>();
  const shared = (text: string | null): string | null => getOrMake(texts, text, () => text);
  await feed.read('trips.txt', ['trip_id', 'route_id', 'service_id'], (row) => {
    const id = row.required('trip_id');
    const route = lines.get(row.required('route_id'));
    if (!route) throw skip('route_id is not in routes.txt.', row.required('route_id'));
    const service = services.get(row.required('service_id'));
    if (!service)
      throw skip('service_id is in neither calendar.txt nor calendar_dates.txt.', row.required('service_id'));
    const branchId = row.text('wayline_branch_id');
    addOnce(trips, 'trip_id', id, {
      id,
      line: row.cells.line,
      route,
      serviceId: service.localId,
      headsign: shared(label(row, 'trip_headsign')),
      name: label(row, 'trip_short_name'),
      direction: row.code('direction_id', 1),
      blockId: row.text('block_id'),
      shapeId: shared(row.text('shape_id')),
      wheelchair: row.yesNo('wheelchair_accessible'),
      branch:
        branchId === null
          ? null
          : { localId: checkLocalId('branch', branchId), name: label(row, 'wayline_branch_name') ?? branchId },
      frequencies: null,
      lastCall: -1,
      callCount: 0,
    });
  });
  if (trips.size === 0) throw feed.refuse('trip', 'trips.txt');

  await feed.read('frequencies.txt', ['trip_id', 'start_time', 'end_time', 'headway_secs'], (row) => {
    const trip = trips.get(row.required('trip_id'));
    if (!trip) throw skip('trip_id is not that of a usable trip.', row.required('trip_id'));
    trip.frequencies ??= [];
    const [start, written, headway] = [row.clock('start_time'), row.clock('end_time'), row.number('headway_secs')];
    if (!Number.isInteger(headway) || headway < 1)
      throw skip('headway_secs is not a whole number above 0.', String(headway));
    const wraps = start - written >= DAY_SECONDS / 2;
    if (wraps) row.note('MENDED', 'end_time is long before start_time, and is taken as after midnight.', trip.id);
    const end = wraps ? written + DAY_SECONDS : written;
    if (end <= start) throw skip('end_time is not after start_time.', trip.id);
    trip.frequencies.push({ start, end, headway: Math.min(headway, 2 ** 30), exact: row.code('exact_times', 1) === 1 });
  });
  return trips;
}
