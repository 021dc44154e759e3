import { checkProfile, type Direction, isTimed, type Profile } from '../../paths/profile.ts';
import type { DatasetHead } from '../../store/datasets.ts';
import { PROFILES } from '../../store/sea/kinds.ts';
import { builder } from '../builder.ts';
import { enumOf, instants } from '../described.ts';
import { addDeleteMutation, EXPECTED_VERSION } from '../stored.ts';
import { addQueries } from './stored.ts';

const TEXT = {
  property: 'The name of a property of the lines.',
  values: 'The values that match, compared as text. Without them, any value does.',
  speedKmh: 'The speed on such a line. 0 closes it.',
  direction: 'Which ways such a line is open.',
  speeds: 'The first rule that matches a line sets its speed. With any speed, weights are seconds.',
  defaultSpeedKmh: 'For lines that no speed rule matches. Without it, a profile with speeds closes them.',
  speedLimitProperty: 'A property that caps the speed, in km/h or as "30 mph".',
  directions: 'The first rule that matches a line says which ways it is open. Both, if none does.',
};
const about = (field: keyof typeof TEXT): { description: string } => ({ description: TEXT[field] });

const LineDirection = enumOf<Direction>('LineDirection', 'Ways along a line.', {
  BOTH: 'Either way.',
  FORWARD: 'In the order of its coordinates.',
  BACKWARD: 'Against that order.',
  NONE: 'It is closed.',
});

const SpeedRuleInput = builder.inputType('SpeedRuleInput', {
  description: 'A speed for some lines.',
  fields: (t) => ({
    property: t.string({ required: true, ...about('property') }),
    values: t.stringList(about('values')),
    speedKmh: t.float({ required: true, ...about('speedKmh') }),
  }),
});

const DirectionRuleInput = builder.inputType('DirectionRuleInput', {
  description: 'A one-way rule or a closure for some lines.',
  fields: (t) => ({
    property: t.string({ required: true, ...about('property') }),
    values: t.stringList(about('values')),
    direction: t.field({ type: LineDirection, required: true, ...about('direction') }),
  }),
});

const ProfileInput = builder.inputType('PathProfileInput', {
  description: 'Rules that give each line its costs.',
  fields: (t) => ({
    speeds: t.field({ type: [SpeedRuleInput], ...about('speeds') }),
    defaultSpeedKmh: t.float(about('defaultSpeedKmh')),
    speedLimitProperty: t.string(about('speedLimitProperty')),
    directions: t.field({ type: [DirectionRuleInput], ...about('directions') }),
  }),
});

const SpeedRule = builder.objectRef<Profile['speeds'][number]>('SpeedRule').implement({
  description: 'A speed for some lines.',
  fields: (t) => ({
    property: t.exposeString('property', about('property')),
    values: t.exposeStringList('values', { nullable: true, ...about('values') }),
    speedKmh: t.exposeFloat('speedKmh', about('speedKmh')),
  }),
});

const DirectionRule = builder.objectRef<Profile['directions'][number]>('DirectionRule').implement({
  description: 'A one-way rule or a closure for some lines.',
  fields: (t) => ({
    property: t.exposeString('property', about('property')),
    values: t.exposeStringList('values', { nullable: true, ...about('values') }),
    direction: t.expose('direction', { type: LineDirection, ...about('direction') }),
  }),
});

const WeightUnit = enumOf('WeightUnit', "What a path's weight is measured in.", {
  KILOMETERS: 'Its length.',
  SECONDS: 'The time that it takes.',
});

const ProfileType = builder.objectRef<DatasetHead<Profile>>('PathProfile').implement({
  description: 'Rules that give each line its costs. Any graph can use them.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'As `findPath` takes it.' }),
    version: t.exposeInt('version', { description: 'Raised by each change. Pass it as `expectedVersion`.' }),
    ...instants(t, { updatedAt: 'When it was last changed.' }),
    weightUnit: t.field({
      type: WeightUnit,
      description: 'Seconds if it has any speed.',
      resolve: ({ summary }) => (isTimed(summary) ? 'SECONDS' : 'KILOMETERS'),
    }),
    speeds: t.field({ type: [SpeedRule], ...about('speeds'), resolve: ({ summary }) => summary.speeds }),
    defaultSpeedKmh: t.float({
      nullable: true,
      ...about('defaultSpeedKmh'),
      resolve: ({ summary }) => summary.defaultSpeedKmh,
    }),
    speedLimitProperty: t.string({
      nullable: true,
      ...about('speedLimitProperty'),
      resolve: ({ summary }) => summary.speedLimitProperty,
    }),
    directions: t.field({
      type: [DirectionRule],
      ...about('directions'),
      resolve: ({ summary }) => summary.directions,
    }),
  }),
});

addQueries('pathProfile', PROFILES, ProfileType, 'findPath');

builder.mutationField('setPathProfile', (t) =>
  t.field({
    type: ProfileType,
    description: 'Stores a profile, or replaces the one with that id.',
    args: {
      id: t.arg.id({ required: true, description: 'The id to store it under.' }),
      input: t.arg({ type: ProfileInput, required: true, description: 'All of its rules.' }),
      expectedVersion: t.arg.int(EXPECTED_VERSION),
    },
    resolve: (_, { id, input, expectedVersion }, { store: { datasets } }) => {
      const content = { summary: checkProfile(input), bytes: new Uint8Array() };
      return expectedVersion == null
        ? datasets.put(PROFILES, id, content, true)
        : datasets.update(PROFILES, id, expectedVersion, () => content);
    },
  }),
);

addDeleteMutation('deletePathProfile', PROFILES);
