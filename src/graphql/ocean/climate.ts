// The wave climate along a route, from the stored buoys and altimeter records.
import type { ArgBuilder } from '@pothos/core';
import type { LatLng } from '../../geo/distance.ts';
import type { ClimateOptions, ClimateSection, ClimateSource, HeightClimate, WaveClimate } from '../../ocean/climate.ts';
import { OCEAN } from '../../store/ocean/datasets.ts';
import { builder } from '../builder.ts';
import type { Context } from '../context.ts';
import { floatArgs } from '../described.ts';
import type { Given } from '../given.ts';
import type { Types } from '../paging.ts';
import { PointInput, toLatLng } from '../scalars.ts';
import { SeaRouteType } from '../sea/sea-route.ts';
import { VoyageType } from '../voyage/voyage.ts';
import { DatasetType } from './datasets.ts';
import { type Described, DRAW, exposed, resultType } from './fields.ts';
import { remote } from './remote.ts';

const HEIGHTS: Described<HeightClimate> = {
  samples: ['count', 'How many measurements there are. With none, the figures are null.'],
  years: ['count', 'How many different years they are from.'],
  meanHeightM: ['number', 'The mean significant wave height.'],
  medianHeightM: ['number', 'Its median.'],
  p95HeightM: ['number', 'Its 95th percentile.'],
  maxHeightM: ['number', 'The highest measured.'],
  overLimitPercent: ['number', 'How often it is above `limitM`.'],
};

const SectionType = resultType<ClimateSection>('WaveClimateSection', 'The wave climate of one stretch of a route.', {
  fromKm: ['number', 'Where it starts, along the route.'],
  toKm: ['number', 'Where it ends.'],
  ...HEIGHTS,
});

const SourceType = builder.objectRef<ClimateSource>('WaveClimateSource').implement({
  description: 'What one dataset measured near a route.',
  fields: (t) => ({
    dataset: t.field({
      type: DatasetType,
      nullable: true,
      description: 'The dataset.',
      resolve: ({ id }, _, { store }) => store.datasets.find(OCEAN, id),
    }),
    ...exposed<ClimateSource>(t, {
      alongKm: ['number', 'Where along the route its nearest sample lies.'],
      offKm: ['number', 'How far from the route that is.'],
      ...HEIGHTS,
    }),
  }),
});

const ClimateType = builder.objectRef<WaveClimate>('WaveClimate').implement({
  description:
    'The wave heights measured along a route in one month of any year. Each section with data weighs the same.',
  fields: (t) => ({
    ...exposed<WaveClimate>(t, {
      month: ['count', '1 is January.'],
      ...HEIGHTS,
      coverage: ['number', 'The share of the sections that have data, from 0 to 1.'],
      emptyReason: ['text', 'Why there are no measurements, if there are none.'],
    }),
    sections: t.field({
      type: [SectionType],
      description: 'Equal stretches, from the start.',
      extensions: { size: 100 },
      resolve: ({ sections }, _, { scope }) => scope.counted(sections),
    }),
    sources: t.expose('sources', {
      type: [SourceType],
      description: 'The datasets that were used, in order along the route.',
    }),
  }),
});

const CLIMATE = {
  type: ClimateType,
  description: 'The wave climate along the route in a month, from the stored buoys and altimeter records.',
  extensions: DRAW,
};

function climateArgs(arg: ArgBuilder<Types>) {
  return {
    month: arg.int({ required: true, description: '1 is January.' }),
    ...floatArgs(arg, {
      corridorKm: 'How far to each side measurements count; 100 by default.',
      sectionKm: 'The longest that a section may be; 250 by default.',
      limitM: 'The height for `overLimitPercent`; 4 by default.',
    }),
  };
}

async function climateAlong(
  route: readonly LatLng[],
  options: Given<ClimateOptions>,
  context: Context,
): Promise<WaveClimate> {
  const { datasets } = context.store;
  const known = datasets
    .list(OCEAN)
    .flatMap(({ id, summary: { informsClimate, bounds } }) => (informsClimate && bounds ? [{ id, bounds }] : []));
  const boxes = known.map(({ bounds }) => bounds);
  const reaches = await remote('mayReach', route, boxes, options.corridorKm).get(context);
  const near = known
    .filter((_, i) => reaches[i])
    .map(async ({ id }) => ({ id, value: await datasets.value(OCEAN, id) }));
  return remote('climateOf', route, await Promise.all(near), options).get(context);
}

builder.queryField('waveClimate', (t) =>
  t.field({
    ...CLIMATE,
    args: {
      route: t.arg({
        type: [PointInput],
        required: true,
        description: 'Points joined by great circles, or one point.',
      }),
      ...climateArgs(t.arg),
    },
    resolve: (_, { route, ...options }, context) => climateAlong(route.map(toLatLng), options, context),
  }),
);

const pointsOf = (line: readonly (readonly number[])[]): LatLng[] =>
  line.map(([longitude, latitude]) => ({ latitude, longitude }));

builder.objectField(SeaRouteType, 'waveClimate', (t) =>
  t.field({
    ...CLIMATE,
    args: climateArgs(t.arg),
    resolve: ({ waypoints }, options, context) => climateAlong(pointsOf(waypoints), options, context),
  }),
);

builder.objectField(VoyageType, 'waveClimate', (t) =>
  t.field({
    ...CLIMATE,
    args: climateArgs(t.arg),
    resolve: ({ geometry }, options, context) => climateAlong(pointsOf(geometry.coordinates), options, context),
  }),
);
