// Checks of option objects, from tables of what each value may be.
import { checkChoice, checkInteger, checkNumber } from '../base/checks.ts';

type Ranges<T> = { readonly [K in keyof T]?: readonly [least: number, most: number, required?: true] };

const checkerOf =
  (check: typeof checkNumber) =>
  <T extends object>(prefix: string, values: T, ranges: Ranges<T>): void => {
    for (const key of Object.keys(ranges) as (keyof T & string)[]) {
      const [least, most, required] = ranges[key] ?? [0, 0];
      if (required || values[key] !== undefined) check(prefix + key, values[key], least, most);
    }
  };

export const checkRanges = checkerOf(checkNumber);
export const checkWholes = checkerOf(checkInteger);

/** Without the keys whose value is undefined, which in a spread would overwrite a default. */
export function defined<T extends object>(values: T): T {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as T;
}

/** A choice that may be left out. */
export function checkOption<T extends string>(name: string, value: T | undefined, choices: readonly T[]): void {
  if (value !== undefined) checkChoice(name, value, choices);
}
