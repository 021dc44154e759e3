import type { ObjectFieldBuilder } from '@pothos/core';
import type { LineString } from 'geojson';
import { splitAtAntimeridian } from '../../sea/geometry.ts';
import type { Field } from '../described.ts';
import type { Types } from '../paging.ts';

export const GEOMETRY_COST = 100;

/** The `geometry` of something that may cross 180°. `what` starts its description. */
export function lineField<T>(t: ObjectFieldBuilder<Types, T>, what: string, lineOf: (parent: T) => LineString): Field {
  return t.field({
    type: 'GeoJSON',
    description: `${what} Its longitudes go on past ±180, so that a map draws one line.`,
    extensions: { cost: GEOMETRY_COST },
    args: {
      splitAtAntimeridian: t.arg.boolean({
        defaultValue: false,
        description: 'Give a MultiLineString within ±180 instead.',
      }),
    },
    resolve: (parent, args) => (args.splitAtAntimeridian ? splitAtAntimeridian(lineOf(parent)) : lineOf(parent)),
  });
}
