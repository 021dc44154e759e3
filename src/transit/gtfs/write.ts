import { badInput } from '../../base/errors.ts';
import { DAY_SECONDS, dayNumber, formatClock, formatDate, utc } from '../../base/time.ts';
import type { Cell } from '../../formats/table.ts';
import { sortedRecords } from '../catalog.ts';
import { type BranchRecord, isTimetabled, type LineRecord, type ServiceRecord, STOP_KINDS } from '../model.ts';
import type { TransitNetwork } from '../network.ts';
import { makeLine } from '../records.ts';
import { exceptionsOf, WEEKDAYS } from '../schedule/calendar.ts';
import { steadyTrip, weeklyService } from '../schedule/headways.ts';
import type { Trip } from '../schedule/timetable.ts';
import { unpackShape } from '../shape.ts';
import { DAY_COLUMNS } from './services.ts';
import { type Rows, zipOf } from './write-zip.ts';

/** GTFS has no open-ended calendar, so headways run between these dates. */
const ALWAYS = { first: dayNumber(2000, 1, 1), last: dayNumber(2099, 12, 31) };
const DAILY = weeklyService(WEEKDAYS);
/** GTFS requires a URL of an agency, and this one is reserved for examples. */
const NO_URL = 'https://example.org/';

interface Written {
  readonly branch: BranchRecord;
  readonly line: LineRecord;
  readonly trips: readonly Trip[];
}

/** An untimed branch runs all day at twice its wait, which makes the mean wait the same. */
function written(network: TransitNetwork, branch: BranchRecord): Written {
  const { info, lines } = network.data;
  let localId = `branch-${branch.localId}`.slice(0, 200);
  while (lines.has(localId)) localId += '_';
  const line = network.lineOf(branch) ?? makeLine({ localId, name: branch.name });
  if (isTimetabled(branch)) return { branch, line, trips: network.tripsOf(branch) };
  const headway = Math.max(60, Math.round(2 * 3600 * (branch.busWaitH ?? info.busWaitH)));
  const frequency = { start: 0, end: DAY_SECONDS, headway, exact: false };
  return {
    branch,
    line,
    trips: [
      steadyTrip(
        `${branch.localId}#1`,
        DAILY.localId,
        network.kmAlong(branch),
        branch.busKmh ?? info.busKmh,
        frequency,
      ),
    ],
  };
}

function* stopTimeRows(branches: readonly Written[]): Rows {
  for (const { branch, trips } of branches) {
    for (const { id, start, times, rules } of trips) {
      // Realtime updates name calls by sequence, so the feed's own numbers are kept while they still rise.
      const kept = rules.sequences.every((sequence, at) => sequence > (rules.sequences[at - 1] ?? -1));
      for (const [at, stopId] of branch.stopIds.entries()) {
        const clocks = [
          formatClock(Math.max(0, start + times.arrivals[at])),
          formatClock(start + times.departures[at]),
        ];
        yield [
          id,
          ...clocks,
          stopId,
          kept ? rules.sequences[at] : at + 1,
          rules.headsigns?.[at],
          rules.pickups[at],
          rules.dropOffs[at],
          1 - rules.estimated[at],
        ];
      }
    }
  }
}

function* shapeRows(branches: readonly Written[]): Rows {
  for (const { branch } of branches) {
    for (const [i, [longitude, latitude]] of (branch.shape ? unpackShape(branch.shape) : []).entries())
      yield [branch.localId, latitude, longitude, i + 1];
  }
}

const date = (day: number): string => formatDate(day).replaceAll('-', '');
const yesNo = (value: boolean | null): Cell => (value === null ? null : value ? 1 : 2);

function calendarRow({ localId, weekdays, firstDay, lastDay }: ServiceRecord): Cell[] {
  return [
    localId,
    ...WEEKDAYS.map((_, bit) => (weekdays >> bit) & 1),
    date(firstDay ?? ALWAYS.first),
    date(lastDay ?? ALWAYS.last),
  ];
}

export function writeGtfs(network: TransitNetwork): Uint8Array {
  const { info, agencies, transfers, closures } = network.data;
  const branches = network
    .branches()
    .filter((branch) => branch.stopIds.length > 1)
    .map((branch) => written(network, branch));
  if (branches.length === 0) throw badInput('A GTFS feed needs at least one branch with two stops.');
  const lines = [...new Set([...network.lines(), ...branches.map(({ line }) => line)])];
  const operators =
    agencies.size > 0
      ? sortedRecords(agencies)
      : [{ localId: 'agency', name: info.name, url: info.publisherUrl, phone: null }];
  const trips = branches.flatMap(({ branch, line, trips }) => trips.map((trip) => ({ branch, line, trip })));
  const services = [...new Set(trips.map(({ trip }) => trip.serviceId))]
    .sort()
    .map((id) => network.services().get(id) ?? DAILY);
  const instant = (value: number | null): Cell => (value === null ? null : utc(value));
  const settings = [
    info.walkKmh,
    info.busKmh,
    info.busWaitH,
    info.maxWalkKm,
    info.chainWalks,
    info.transferSlackSeconds,
    info.maxTransfers,
  ];
  return zipOf({
    agency: [
      'agency_id,agency_name,agency_url,agency_timezone,agency_lang,agency_phone',
      operators.map((a) => [a.localId, a.name, a.url ?? NO_URL, info.timeZone, info.language, a.phone]),
    ],
    feed_info: [
      'feed_publisher_name,feed_publisher_url,feed_lang,feed_version',
      info.publisher ? [[info.publisher, info.publisherUrl ?? NO_URL, info.language ?? 'mul', info.feedVersion]] : [],
    ],
    stops: [
      'stop_id,stop_code,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code,wheelchair_boarding',
      network
        .stops()
        .map((s) => [
          s.localId,
          s.code,
          s.name,
          s.latitude,
          s.longitude,
          STOP_KINDS.indexOf(s.kind),
          s.parentId,
          s.platform,
          yesNo(s.wheelchair),
        ]),
    ],
    routes: [
      'route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color',
      lines.map((l) => [
        l.localId,
        l.agencyId ?? operators[0].localId,
        l.number,
        l.name,
        l.routeType,
        l.color?.slice(1),
        l.textColor?.slice(1),
      ]),
    ],
    calendar: [
      `service_id,${DAY_COLUMNS.join(',')},start_date,end_date`,
      services.filter((s) => s.weekdays !== 0 || s.firstDay !== null).map(calendarRow),
    ],
    calendar_dates: [
      'service_id,date,exception_type',
      services.flatMap((s) => [...exceptionsOf(s)].map(([day, runs]) => [s.localId, date(day), runs ? 1 : 2])),
    ],
    trips: [
      'route_id,service_id,trip_id,trip_headsign,trip_short_name,direction_id,block_id,shape_id,wheelchair_accessible,wayline_branch_id,wayline_branch_name',
      trips.map(({ branch, line, trip }) => [
        ...[
          line.localId,
          trip.serviceId,
          trip.id,
          trip.headsign ?? branch.headsign,
          trip.name,
          branch.direction,
          trip.blockId,
        ],
        ...[branch.shape && branch.localId, yesNo(trip.wheelchair ?? branch.wheelchair), branch.localId, branch.name],
      ]),
    ],
    stop_times: [
      'trip_id,arrival_time,departure_time,stop_id,stop_sequence,stop_headsign,pickup_type,drop_off_type,timepoint',
      stopTimeRows(branches),
    ],
    frequencies: [
      'trip_id,start_time,end_time,headway_secs,exact_times',
      trips.flatMap(({ trip }) =>
        (trip.frequencies ?? []).map((f) => [
          trip.id,
          formatClock(f.start),
          formatClock(f.end),
          f.headway,
          Number(f.exact),
        ]),
      ),
    ],
    transfers: [
      'from_stop_id,to_stop_id,from_route_id,to_route_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time',
      sortedRecords(transfers).map((t) => [
        t.fromStopId,
        t.toStopId,
        t.fromLineId,
        t.toLineId,
        t.fromTripId,
        t.toTripId,
        t.type,
        t.seconds,
      ]),
    ],
    shapes: ['shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence', shapeRows(branches)],
    wayline_network: [
      'name,description,walk_kmh,bus_kmh,bus_wait_h,max_walk_km,chain_walks,transfer_slack_seconds,max_transfers',
      [[info.name, info.description, ...settings]],
    ],
    wayline_closures: [
      'closure_id,stop_id,branch_id,starts_at,ends_at,reason',
      sortedRecords(closures).map((c) => [
        c.localId,
        c.stopId,
        c.branchId,
        instant(c.startsAt),
        instant(c.endsAt),
        c.reason,
      ]),
    ],
  });
}
