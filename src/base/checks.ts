import { badInput, quote, WaylineError } from './errors.ts';

export const MAX_ID_LENGTH = 255;
export const MAX_NAME_LENGTH = 500;

export function checkNumber(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  throw badInput(`${name} must be a number from ${least} to ${most}, not ${quote(value)}.`);
}

export function checkInteger(name: string, value: unknown, least: number, most: number): number {
  if (Number.isInteger(value)) return checkNumber(name, value, least, most);
  throw badInput(`${name} must be a whole number from ${least} to ${most}, not ${quote(value)}.`);
}

export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw badInput(`${name} is one of ${choices.join(', ')}, not ${quote(value)}.`);
}

/** Text that both databases store unchanged: trimmed, not empty, with no NUL and no half of a surrogate pair. */
export function checkText(name: string, value: string, maxLength = MAX_NAME_LENGTH): string {
  const text = value.trim();
  if (text === '') throw badInput(`${name} is empty.`);
  if (text.length > maxLength) throw badInput(`${name} is longer than ${maxLength} characters.`);
  if (text.includes('\0') || /\p{Surrogate}/u.test(text)) throw badInput(`${name} holds a character that is not text.`);
  return text;
}

/** As `checkText`, but blank means none. */
export function optionalText(name: string, value: string | null | undefined, maxLength?: number): string | null {
  return value?.trim() ? checkText(name, value, maxLength) : null;
}

/** The id of something imported or created by name. It becomes part of other ids and of file names. */
export function checkName(what: string, id: string): string {
  if (/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]{0,99}$/u.test(id) && !id.endsWith(' ')) return id;
  throw badInput(
    `${quote(id)} cannot be the id of a ${what}: use up to 100 letters, digits, spaces, dots, dashes and underscores, with no colon or slash.`,
  );
}

export type ExpectedVersion = number | null | undefined;

export function checkVersion(what: string, record: { readonly version: number }, expected: ExpectedVersion): void {
  if (expected === null || expected === undefined || expected === record.version) return;
  throw new WaylineError(
    'CONFLICT',
    `The ${what} is at version ${record.version}, not ${expected}: someone else has changed it. Read it again first.`,
    {
      currentVersion: record.version,
    },
  );
}
