import type { FieldRef, InputFieldBuilder, ObjectFieldBuilder } from '@pothos/core';
import { TimeZone } from '../../base/time.ts';
import type { JobContext } from '../../jobs/jobs.ts';
import { withTimeLimit } from '../../jobs/time-limit.ts';
import type { Context } from '../context.ts';
import { mapValues } from '../described.ts';
import type { Download } from '../files.ts';
import { inRequest } from '../in-request.ts';
import type { Types } from '../paging.ts';

export const TIME_LIMIT_SECONDS = 30;

/** The cost of a search, of a look at a field, and of a plot or a file. */
export const [SEARCH, LOOK, DRAW] = [100_000, 2000, 20_000];

type Fields = Record<string, FieldRef<Types, unknown, 'Object'>>;
/** Descriptions for the keys of `T` whose values are `V`. */
type Described<T, V> = { readonly [Key in keyof T as T[Key] extends V ? Key : never]?: string };

function each(descriptions: object, make: (key: string, description: string) => Fields[string]): Fields {
  return Object.fromEntries(Object.entries(descriptions).map(([key, description]) => [key, make(key, description)]));
}
const read = (parent: unknown, key: string): number => (parent as Record<string, number>)[key];

export function floats<T>(t: ObjectFieldBuilder<Types, T>, descriptions: Described<T, number>): Fields {
  return each(descriptions, (key, description) => t.float({ description, resolve: (parent) => read(parent, key) }));
}

export function optionalFloats<T>(
  t: ObjectFieldBuilder<Types, T>,
  descriptions: Described<T, number | null | undefined>,
): Fields {
  return each(descriptions, (key, description) =>
    t.float({ description, nullable: true, resolve: (parent) => read(parent, key) }),
  );
}

/** Rounded to whole numbers. */
export function ints<T>(t: ObjectFieldBuilder<Types, T>, descriptions: Described<T, number>): Fields {
  return each(descriptions, (key, description) =>
    t.int({ description, resolve: (parent) => Math.round(read(parent, key)) }),
  );
}

export const utc = (time: number): string => TimeZone.UTC.format(time);

/** From seconds since 1970. */
export function instants<T>(t: ObjectFieldBuilder<Types, T>, descriptions: Described<T, number>): Fields {
  return each(descriptions, (key, description) =>
    t.field({ type: 'DateTime', description, resolve: (parent) => utc(read(parent, key)) }),
  );
}

export function intFields<Key extends string>(
  t: InputFieldBuilder<Types, 'InputObject'>,
  descriptions: Record<Key, string>,
) {
  return mapValues(descriptions, (description) => t.int({ description }));
}

export const POSITION = { latitude: 'Degrees north.', longitude: 'Degrees east.' };

export const geoJsonFile = (name: string, content: object): Download => ({
  fileName: `${name}.geojson`,
  mediaType: 'application/geo+json',
  content: JSON.stringify(content),
});

/** Runs work for a request that waits for it, and ends it at the time limit. `instead` names the job that has none. */
export function withinTimeLimit<T>(
  context: Context,
  work: (job: JobContext) => Promise<T>,
  instead?: string,
): Promise<T> {
  const advice = instead ? ` Start it as a job with ${instead}.` : '';
  return withTimeLimit(
    inRequest(context),
    TIME_LIMIT_SECONDS,
    `This took more than ${TIME_LIMIT_SECONDS} s.${advice}`,
    work,
  );
}
