// Arguments, fields and enums from tables of their descriptions.
import type { ArgBuilder, InputFieldBuilder } from '@pothos/core';
import { builder } from './builder.ts';
import type { Types } from './paging.ts';

/** The `required` and `nullable` of a list in which a value may be missing. */
export const GAPPY = { list: true, items: false } as const;
export const MAYBE_GAPPY = { list: false, items: false } as const;
export const WITH_GAPS = { list: false, items: true } as const;

export function mapValues<Key extends string, A, B>(object: Record<Key, A>, change: (value: A) => B): Record<Key, B> {
  return Object.fromEntries(Object.entries<A>(object).map(([key, value]) => [key, change(value)])) as Record<Key, B>;
}

/** Optional Float arguments, from their descriptions. */
export function floatArgs<Key extends string>(arg: ArgBuilder<Types>, descriptions: Record<Key, string>) {
  return mapValues(descriptions, (description) => arg.float({ description }));
}

export function floatFields<Key extends string>(
  t: InputFieldBuilder<Types, 'InputObject'>,
  descriptions: Record<Key, string>,
) {
  return mapValues(descriptions, (description) => t.float({ description }));
}

export function enumOf<const Value extends string>(name: string, description: string, values: Record<Value, string>) {
  const described = Object.entries<string>(values).map(([value, own]) => [value, { value, description: own }]);
  return builder.enumType(name, {
    description,
    values: Object.fromEntries(described) as Record<Value, { value: Value }>,
  });
}
