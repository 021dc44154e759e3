import { checkInteger } from '../../base/checks.ts';
import { modeOf } from '../../transit/modes.ts';
import { headsignAt } from '../../transit/plan/instructions.ts';
import { type StopTime, stopTimesOf, stopTimesOfLeg } from '../../transit/plan/stop-times.ts';
import { type Call, departureOf, departuresFrom } from '../../transit/schedule/departures.ts';
import { type Run, runsOfDay } from '../../transit/schedule/runs.ts';
import { BOARD } from '../../transit/search/timeline.ts';
import { builder } from '../builder.ts';
import { pageSize } from '../paging.ts';
import { BranchType, type In, LineType, many, one, StopType, TransitModeType } from './refs.ts';
import { LegType } from './route.ts';
import { instantOn, realtimeOn } from './travel.ts';

const DEFAULT_DEPARTURES = 10;
const REALTIME = 'Whether realtime data applies to it.';

const StopTimeType = builder.objectRef<In<StopTime>>('StopTime').implement({
  description: 'A vehicle at one stop.',
  fields: (t) => {
    const time = (field: keyof StopTime & `${string}At`, description: string) =>
      t.field({ type: 'DateTime', description, resolve: ({ network, record }) => network.zone.format(record[field]) });
    return {
      stop: t.field({
        type: StopType,
        description: 'The stop.',
        resolve: ({ network, record }) => ({ network, record: record.stop }),
      }),
      arriveAt: time('arriveAt', 'When it arrives, realtime data included.'),
      departAt: time('departAt', 'When it leaves, realtime data included.'),
      scheduledArriveAt: time('scheduledArriveAt', 'When the timetable has it arrive.'),
      scheduledDepartAt: time('scheduledDepartAt', 'When the timetable has it leave.'),
      estimated: t.boolean({
        description: 'Whether the planned time is interpolated or approximate.',
        resolve: ({ record }) => record.estimated,
      }),
      canBoard: t.boolean({ description: 'Whether riders can get on.', resolve: ({ record }) => record.canBoard }),
      canAlight: t.boolean({ description: 'Whether riders can get off.', resolve: ({ record }) => record.canAlight }),
    };
  },
});

const TripType = builder.objectRef<In<Run>>('Trip').implement({
  description: 'One run of a vehicle along a branch, on one day.',
  fields: (t) => ({
    tripId: t.string({
      description: 'Its id in the timetable. The runs of a frequency share one.',
      resolve: ({ record }) => record.trip.id,
    }),
    name: t.string({
      nullable: true,
      description: 'What riders know it by, such as a train number.',
      resolve: ({ record }) => record.trip.name,
    }),
    headsign: t.string({
      description: 'What the front of the vehicle says.',
      resolve: ({ network, record }) => headsignAt(network, record.branch, record, 0),
    }),
    serviceDate: t.field({
      type: 'Date',
      description: 'The day that it belongs to, which it may run past.',
      resolve: ({ record }) => record.serviceDay,
    }),
    wheelchair: t.boolean({
      nullable: true,
      description: 'Whether it takes a wheelchair.',
      resolve: ({ record }) => record.trip.wheelchair ?? record.branch.wheelchair,
    }),
    realtime: t.boolean({ description: REALTIME, resolve: ({ record }) => record.realtime }),
    cancelled: t.boolean({
      description: 'Whether realtime data cancels it.',
      resolve: ({ record }) => record.cancelled,
    }),
    stopTimes: t.field({
      type: [StopTimeType],
      description: 'All its calls.',
      extensions: { size: 30 },
      resolve: ({ network, record }, _, context) => many(context, network, stopTimesOf(network, record)),
    }),
  }),
});

const delayOf = ({ run, position }: Call): number =>
  run.times.departures[position] - run.trip.times.departures[position];
const isOff = ({ run, position }: Call): boolean => (run.flags[position] & BOARD) === 0;

const DepartureType = builder.objectRef<In<Call>>('Departure').implement({
  description: 'A vehicle leaving a stop.',
  fields: (t) => ({
    stop: t.field({
      type: StopType,
      description: 'The stop, or for a station the platform.',
      resolve: ({ network, record: { run, position } }) => ({
        network,
        record: network.stopsOf(run.branch, position, position + 1)[0],
      }),
    }),
    branch: t.field({
      type: BranchType,
      description: 'Its branch.',
      resolve: ({ network, record }) => ({ network, record: record.run.branch }),
    }),
    line: t.field({
      type: LineType,
      nullable: true,
      description: 'Its line.',
      resolve: ({ network, record }) => one(network, network.lineOf(record.run.branch)),
    }),
    transitMode: t.field({
      type: TransitModeType,
      description: 'The kind of vehicle.',
      resolve: ({ network, record }) => modeOf(network.lineOf(record.run.branch)),
    }),
    headsign: t.string({
      description: 'What the front of the vehicle says here.',
      resolve: ({ network, record: { run, position } }) => headsignAt(network, run.branch, run, position),
    }),
    trip: t.field({
      type: TripType,
      description: 'The whole run.',
      resolve: ({ network, record }) => ({ network, record: record.run }),
    }),
    departAt: t.field({
      type: 'DateTime',
      description: 'When it leaves, realtime data included.',
      resolve: ({ network, record }) => network.zone.format(departureOf(record)),
    }),
    scheduledDepartAt: t.field({
      type: 'DateTime',
      description: 'When the timetable has it leave.',
      resolve: ({ network, record }) => network.zone.format(departureOf(record) - delayOf(record)),
    }),
    delaySeconds: t.int({
      description: 'How late it is; negative when early.',
      resolve: ({ record }) => delayOf(record),
    }),
    realtime: t.boolean({ description: REALTIME, resolve: ({ record }) => record.run.realtime }),
    cancelled: t.boolean({
      description: 'Whether a cancellation, a skipped stop or a closure means that it cannot be boarded.',
      resolve: ({ record }) => isOff(record),
    }),
  }),
});

builder.objectField(StopType, 'departures', (t) =>
  t.field({
    type: [DepartureType],
    description: "The next vehicles to leave, from a station's platforms too. Branches with no timetable have none.",
    extensions: { cost: 500, size: ({ first }) => pageSize('first', (first as number | null) ?? DEFAULT_DEPARTURES) },
    args: {
      from: t.arg({ type: 'DateTime', description: 'By default, now.' }),
      first: t.arg.int({ defaultValue: DEFAULT_DEPARTURES, description: 'How many to return.' }),
      withinMinutes: t.arg.int({ defaultValue: 1440, description: 'How far ahead to look, up to 1440.' }),
      includeCancelled: t.arg.boolean({
        defaultValue: false,
        description: 'Also list those that cannot be boarded after all.',
      }),
    },
    resolve: ({ network, record }, args, context) => {
      const from = instantOn(context, network, args.from);
      const until = from + 60 * checkInteger('withinMinutes', args.withinMinutes ?? 1440, 1, 1440);
      const calls = departuresFrom(network, record, from, until, realtimeOn(context, network));
      return many(
        context,
        network,
        calls
          .filter((call) => args.includeCancelled || !isOff(call))
          .slice(0, pageSize('first', args.first ?? DEFAULT_DEPARTURES)),
      );
    },
  }),
);

builder.objectField(BranchType, 'timetable', (t) =>
  t.field({
    type: [TripType],
    description:
      'Its runs on one service day, in order, with frequencies spelled out. Empty for a branch with no timetable.',
    extensions: { cost: 200, size: 100 },
    args: { date: t.arg({ type: 'Date', description: "By default, today in the network's time zone." }) },
    resolve: ({ network, record }, { date }, context) => {
      const runs = runsOfDay(network, record, date ?? network.zone.dayOf(context.now()), realtimeOn(context, network));
      return many(
        context,
        network,
        runs.sort((a, b) => a.start - b.start),
      );
    },
  }),
);

builder.objectFields(LegType, (t) => ({
  trip: t.field({
    type: TripType,
    nullable: true,
    description: 'The whole run that a timetabled ride is part of.',
    resolve: ({ network, record }) => one(network, record.ride?.run),
  }),
  stopTimes: t.field({
    type: [StopTimeType],
    description: 'The time at each stop of a ride.',
    resolve: ({ network, record }, _, context) => many(context, network, stopTimesOfLeg(network, record)),
  }),
  delaySeconds: t.int({
    nullable: true,
    description: 'How late the vehicle leaves. Null with no realtime data.',
    resolve: ({ record: { ride } }) => (ride?.run?.realtime ? delayOf({ run: ride.run, position: ride.first }) : null),
  }),
}));
