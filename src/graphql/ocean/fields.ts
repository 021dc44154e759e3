// Short ways to declare the many plain numbers of the ocean types, and the series that they all return.
import type { ArgBuilder, ObjectFieldBuilder } from '@pothos/core';
import { checkInteger } from '../../base/checks.ts';
import type { Trend } from '../../ocean/altimetry/seasons.ts';
import { formatInstant } from '../../ocean/instants.ts';
import type { Statistics } from '../../ocean/statistics.ts';
import { builder } from '../builder.ts';
import type { Context } from '../context.ts';
import { enumOf, type Field, floatArgs, GAPPY, ints, optionalFloats, orNull, WITH_GAPS } from '../described.ts';
import { type Download, DownloadType } from '../files.ts';
import type { Types } from '../paging.ts';
import { type Remote, remote } from './remote.ts';

/** For the `extensions` of fields: reading a result, an analysis, and a plot or a file. */
export const READ = { cost: 500, size: 1 };
export const WORK = { cost: 5000, size: 1 };
export const DRAW = { cost: 25_000, size: 1 };

export const MISSING_IS_NULL = 'Null is a missing value.';

export const WATER = {
  gravityMps2: 'The acceleration of gravity; 9.80665 by default.',
  densityKgPerM3: 'The density of the water; 1025 by default.',
};

export function periodArgs(arg: ArgBuilder<Types>) {
  return {
    from: arg({ type: 'DateTime', description: 'The first time to keep.' }),
    to: arg({ type: 'DateTime', description: 'The last time to keep.' }),
  };
}

export function sliceArgs(arg: ArgBuilder<Types>) {
  return {
    offset: arg.int({ description: 'How many to skip.' }),
    count: arg.int({ description: 'How many to return; by default all the rest, up to 250,000.' }),
  };
}

export interface SliceArgs {
  readonly offset?: number | null;
  readonly count?: number | null;
}

export async function sliced<T>(
  list: Remote<ArrayLike<T> | null>,
  { offset, count }: SliceArgs,
  context: Context,
): Promise<T[] | null> {
  const [from, most] = [
    checkInteger('offset', offset ?? 0, 0, 2 ** 31),
    checkInteger('count', count ?? 2 ** 31, 0, 2 ** 31),
  ];
  const items = (await remote('slice', list, from, most).get(context)) as T[] | null;
  return items && context.scope.counted(items);
}

export function timesField<T>(
  t: ObjectFieldBuilder<Types, T>,
  description: string,
  of: (parent: T) => Remote<Float64Array | null>,
): Field {
  return t.field({
    type: ['DateTime'],
    nullable: true,
    description,
    extensions: READ,
    args: sliceArgs(t.arg),
    resolve: async (parent, args, context) => (await sliced(of(parent as T), args, context))?.map(formatInstant),
  });
}

export function countField<T>(
  t: ObjectFieldBuilder<Types, T>,
  description: string,
  of: (parent: T) => Remote<number>,
): Field {
  return t.int({ description, extensions: READ, resolve: (parent, _, context) => of(parent as T).get(context) });
}

export async function csvFile(name: string, content: Remote<string>, context: Context): Promise<Download> {
  return { fileName: `${name}.csv`, mediaType: 'text/csv', content: await remote('smallFile', content).get(context) };
}

export function csvField<T>(t: ObjectFieldBuilder<Types, T>, name: string, of: (parent: T) => Remote<string>): Field {
  return t.field({
    type: DownloadType,
    description: 'All of it as CSV, which can be imported again.',
    extensions: DRAW,
    resolve: (parent, _, context) => csvFile(name, of(parent as T), context),
  });
}

export const DeviationEnum = enumOf('Deviation', 'What a standard deviation divides by.', {
  SAMPLE: 'n − 1, as in edition 1 of IEC 62600-100. The default.',
  POPULATION: 'n, as in edition 2.',
});

const StatisticsType = builder.objectRef<Statistics>('OceanStatistics').implement({
  description: 'Of the values that are not missing. Percentiles are linear between ranks.',
  fields: (t) => ({
    ...ints(t, { count: 'How many there are.' }),
    ...optionalFloats(t, {
      sum: 'Their sum.',
      mean: 'Their mean.',
      std: 'Their standard deviation.',
      min: 'The least.',
      p25: 'The 25th percentile.',
      median: 'The 50th percentile.',
      p75: 'The 75th percentile.',
      p95: 'The 95th percentile.',
      max: 'The greatest.',
    }),
  }),
});

const TrendDirection = enumOf('TrendDirection', 'What a trend test found.', {
  INCREASING: 'A significant rise.',
  DECREASING: 'A significant fall.',
  NONE: 'Neither.',
});

export const TrendType = builder.objectRef<Trend>('SeasonalTrend').implement({
  description: 'The seasonal Mann-Kendall test.',
  fields: (t) => ({
    direction: t.expose('direction', { type: TrendDirection, description: 'The verdict.' }),
    ...optionalFloats(t, {
      p: 'The two-sided p-value.',
      z: 'The normal score.',
      tau: "Kendall's tau.",
      s: 'Rises less falls, over all pairs of one season.',
      varianceOfS: 'The variance of `s`, corrected for ties.',
      slopePerCycle: "Sen's slope: the median change over a cycle, such as a year.",
    }),
  }),
});

export const ALPHA = { alpha: 'The level of significance; 0.05 by default.' };

export const SeriesType = builder.objectRef<Remote<Float64Array>>('OceanSeries');
SeriesType.implement({
  description: 'A list of numbers, which can be summed up without being sent.',
  fields: (t) => ({
    length: countField(t, 'How many values it has, missing ones included.', (series: Remote<Float64Array>) =>
      series.part('length'),
    ),
    values: t.floatList({
      description: `The numbers. ${MISSING_IS_NULL}`,
      nullable: WITH_GAPS,
      extensions: READ,
      args: sliceArgs(t.arg),
      resolve: async (series, args, context) => ((await sliced(series, args, context)) ?? []).map(orNull),
    }),
    statistics: t.field({
      type: StatisticsType,
      description: 'Its count, mean, spread and percentiles.',
      extensions: READ,
      args: { deviation: t.arg({ type: DeviationEnum, description: 'SAMPLE by default.' }) },
      resolve: (series, { deviation }, context) => remote('statistics', series, deviation).get(context),
    }),
    exceedancePercent: t.field({
      type: SeriesType,
      description: 'For each value, the percentage of the time that it is reached or passed.',
      extensions: WORK,
      resolve: (series) => remote('exceedancePercent', series),
    }),
    seasonalTrend: t.field({
      type: TrendType,
      description: 'Tests evenly spaced values for a trend. Missing ones keep their place.',
      extensions: WORK,
      args: { period: t.arg.int({ description: 'Values in a cycle; 12 by default.' }), ...floatArgs(t.arg, ALPHA) },
      resolve: (series, args, context) => remote('seasonalMannKendall', series, args).get(context),
    }),
  }),
});

export function seriesField<T>(
  t: ObjectFieldBuilder<Types, T>,
  description: string,
  of: (parent: T) => Remote<Float64Array>,
): Field {
  return t.field({ type: SeriesType, description, resolve: (parent) => of(parent as T) });
}

/** A type whose fields are the series of one result. */
export function seriesSet<T extends Record<keyof T, Float64Array>>(
  name: string,
  description: string,
  fields: Record<keyof T & string, string>,
) {
  return builder.objectRef<Remote<T>>(name).implement({
    description,
    fields: (t) =>
      Object.fromEntries(
        Object.entries<string>(fields).map(([key, own]) => [
          key,
          seriesField(t, own, (set: Remote<T>) => set.part(key as keyof T)),
        ]),
      ),
  });
}

builder.queryField('oceanSeries', (t) =>
  t.field({
    type: SeriesType,
    description: 'Any numbers as a series, for their statistics, exceedance or trend.',
    args: { values: t.arg.floatList({ required: GAPPY, description: MISSING_IS_NULL }) },
    resolve: (_, { values }) => remote('floats', values),
  }),
);
