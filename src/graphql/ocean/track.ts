import type { ArgBuilder, InputFieldBuilder } from '@pothos/core';
import type { CycloneTrack } from '../../ocean/altimetry/track.ts';
import { builder } from '../builder.ts';
import type { Context } from '../context.ts';
import type { Types } from '../paging.ts';
import { BoundsInput, toBounds } from '../scalars.ts';
import { csvField, DATASET, DRAW, INLINE, timesField, WORK } from './fields.ts';
import { PLOT, styleArgs } from './plots.ts';
import { checkOneOf, type Remote, remote, stored } from './remote.ts';
import { seriesField } from './series.ts';

export function fixFields(t: InputFieldBuilder<Types, 'InputObject'>) {
  return {
    times: t.field({ type: ['DateTime'], required: true, description: 'The time of each.' }),
    latitudes: t.floatList({ required: true, description: 'Degrees north.' }),
    longitudes: t.floatList({ required: true, description: 'Degrees east, from -180 to 360.' }),
  };
}

export const TrackInput = builder.inputType('CycloneTrackInput', {
  description: 'The positions of a cyclone.',
  fields: fixFields,
});

const NamedPlaceInput = builder.inputType('NamedPlaceInput', {
  description: 'A place to name on a map.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'Its name.' }),
    latitude: t.field({ type: 'Latitude', required: true, description: 'Degrees north.' }),
    longitude: t.field({ type: 'Longitude', required: true, description: 'Degrees east.' }),
  }),
});

export function mapArgs(arg: ArgBuilder<Types>) {
  return {
    ...styleArgs(arg),
    extent: arg({ type: BoundsInput, description: 'What a map shows; by default all the data.' }),
    places: arg({ type: [NamedPlaceInput], description: 'Places to name on a map.' }),
    markerRadiusPx: arg.float({ description: 'The size of the dots on a map.' }),
  };
}

type Track = Remote<CycloneTrack>;

export async function trackOf(
  context: Context,
  id: string | null | undefined,
  input: typeof TrackInput.$inferInput | null | undefined,
): Promise<Track> {
  return input ? remote('newTrack', input) : stored(context, id ?? '', 'TRACK');
}

const TrackType = builder.objectRef<Track>('CycloneTrack').implement({
  description: 'The path of a cyclone, in order of time.',
  fields: (t) => ({
    times: timesField(t, 'The time of each position.', (track: Track) => track.part('data').part('times')),
    latitudes: seriesField(t, 'Degrees north.', (track: Track) => track.part('data').part('latitudes')),
    longitudes: seriesField(t, 'Degrees east, from -180 to 180.', (track: Track) =>
      track.part('data').part('longitudes'),
    ),
    csv: csvField(t, 'track', (track: Track) => remote('trackToCsv', track)),
    plot: t.string({
      description: PLOT,
      extensions: DRAW,
      args: mapArgs(t.arg),
      resolve: (track, args, context) =>
        remote('plot', track, 'TRACK_MAP', { ...args, extent: toBounds(args.extent) }).get(context),
    }),
  }),
});

builder.queryField('cycloneTrack', (t) =>
  t.field({
    type: TrackType,
    description: "A cyclone's track, stored or given.",
    extensions: WORK,
    args: { dataset: t.arg.id(DATASET), input: t.arg({ type: TrackInput, description: INLINE }) },
    resolve: (_, { dataset, input }, context) => {
      checkOneOf({ dataset, input });
      return trackOf(context, dataset, input);
    },
  }),
);
