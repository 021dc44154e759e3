// Short ways to declare the many plain numbers of the ocean types, and the series that they all return.
import type { ArgBuilder, FieldRef, ObjectFieldBuilder, ObjectRef } from '@pothos/core';
import { checkInteger } from '../../base/checks.ts';
import type { Trend } from '../../ocean/altimetry/seasons.ts';
import { formatInstant } from '../../ocean/instants.ts';
import type { Statistics } from '../../ocean/statistics.ts';
import { builder } from '../builder.ts';
import type { Context } from '../context.ts';
import { enumOf, floatArgs, GAPPY, WITH_GAPS } from '../described.ts';
import { type Download, DownloadType } from '../files.ts';
import type { Types } from '../paging.ts';
import { type Remote, remote } from './remote.ts';

type Field = FieldRef<Types, unknown, 'Object'>;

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

export const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function numbersOf({ scope }: Context, values: ArrayLike<number>): (number | null)[] {
  return scope.counted(Array.from(values, orNull));
}

type Shape<V> = [V] extends [number]
  ? 'number' | 'count' | 'time'
  : [V] extends [string | null]
    ? 'text'
    : [V] extends [boolean | null]
      ? 'flag'
      : [V] extends [ArrayLike<number>]
        ? 'list'
        : 'grid';

export type Described<T> = { readonly [Key in keyof T]?: readonly [Shape<T[Key]>, string] };

/** Fields that expose a result as it is. A number that is NaN becomes null. */
export function exposed<T>(t: ObjectFieldBuilder<Types, T>, fields: Described<T>): Record<string, Field> {
  const entries = Object.entries(fields as Record<string, readonly [string, string]>);
  return Object.fromEntries(
    entries.map(([name, [shape, description]]) => {
      const read = <V>(parent: unknown): V => (parent as Record<string, V>)[name];
      const makers = {
        number: () => t.float({ description, nullable: true, resolve: (parent) => orNull(read(parent)) }),
        count: () => t.int({ description, resolve: read<number> }),
        text: () => t.string({ description, nullable: true, resolve: read<string | null> }),
        flag: () => t.boolean({ description, nullable: true, resolve: read<boolean | null> }),
        time: () =>
          t.field({ type: 'DateTime', description, resolve: (parent) => formatInstant(Math.round(read(parent))) }),
        list: () =>
          t.floatList({
            description,
            nullable: WITH_GAPS,
            resolve: (parent, _, context) => numbersOf(context, read(parent)),
          }),
        grid: () =>
          t.field({
            type: t.listRef(t.listRef('Float', { nullable: true })),
            description,
            resolve: (parent, _, context) => read<Float64Array[]>(parent).map((row) => numbersOf(context, row)),
          }),
      };
      return [name, makers[shape as keyof typeof makers]()];
    }),
  );
}

export function resultType<T extends object>(
  name: string,
  description: string,
  fields: Described<T>,
): ObjectRef<Types, T> {
  const ref = builder.objectRef<T>(name);
  builder.objectType(ref, { description, fields: (t) => exposed(t as never, fields) });
  return ref;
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

const StatisticsType = resultType<Statistics>(
  'OceanStatistics',
  'Of the values that are not missing. Percentiles are linear between ranks.',
  {
    count: ['count', 'How many there are.'],
    sum: ['number', 'Their sum.'],
    mean: ['number', 'Their mean.'],
    std: ['number', 'Their standard deviation.'],
    min: ['number', 'The least.'],
    p25: ['number', 'The 25th percentile.'],
    median: ['number', 'The 50th percentile.'],
    p75: ['number', 'The 75th percentile.'],
    p95: ['number', 'The 95th percentile.'],
    max: ['number', 'The greatest.'],
  },
);

const TrendDirection = enumOf('TrendDirection', 'What a trend test found.', {
  INCREASING: 'A significant rise.',
  DECREASING: 'A significant fall.',
  NONE: 'Neither.',
});

export const TrendType = builder.objectRef<Trend>('SeasonalTrend').implement({
  description: 'The seasonal Mann-Kendall test.',
  fields: (t) => ({
    direction: t.expose('direction', { type: TrendDirection, description: 'The verdict.' }),
    ...exposed<Trend>(t, {
      p: ['number', 'The two-sided p-value.'],
      z: ['number', 'The normal score.'],
      tau: ['number', "Kendall's tau."],
      s: ['number', 'Rises less falls, over all pairs of one season.'],
      varianceOfS: ['number', 'The variance of `s`, corrected for ties.'],
      slopePerCycle: ['number', "Sen's slope: the median change over a cycle, such as a year."],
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
