import type { ObjectFieldBuilder } from '@pothos/core';
import { utc } from '../../base/time.ts';
import type { Field } from '../described.ts';
import type { Types } from '../paging.ts';

interface Renaming<T> {
  readonly name: string;
  /** The property that holds it, which is also the field's deprecated name. */
  readonly was: keyof T & string;
  readonly description: string;
  readonly nullable?: boolean;
}

/** A time under the name that the rest of the schema would give it, and under its older one. */
export function renamedInstant<T>(
  t: ObjectFieldBuilder<Types, T>,
  { name, was, description, nullable = false }: Renaming<T>,
): Record<string, Field> {
  const resolve = (parent: T): string | null => (parent[was] === null ? null : utc(parent[was] as number));
  const field = (deprecationReason?: string): Field =>
    t.field({ type: 'DateTime', description, nullable: nullable as true, deprecationReason, resolve });
  return { [name]: field(), [was]: field(`Use \`${name}\`.`) };
}
