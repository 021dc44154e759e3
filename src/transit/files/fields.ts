import { badInput, quote } from '../../base/errors.ts';
import { isObject, type JsonObject } from '../../formats/json.ts';
import { parseBoolean, parseDecimal, parseDegrees } from '../../formats/numbers.ts';
import { headingKey } from '../../formats/table.ts';

/**
 * The names that a field goes by, as heading keys. Those after the bar are vaguer, and count only when no exact one is
 * there: "name" is a stop's name unless the file also has "stop_name".
 */
export type Synonyms<K extends string> = Readonly<Record<K, string>>;

/** For each field, the positions of the headings that name it. */
export function matchHeadings<K extends string>(headings: readonly string[], synonyms: Synonyms<K>): Map<K, number[]> {
  const keys = headings.map(headingKey);
  const taken = new Set<number>();
  const found = new Map<K, number[]>();
  const claim = (field: K, names: string[]): void => {
    const positions = keys.flatMap((key, i) => (key !== '' && names.includes(key) && !taken.has(i) ? [i] : []));
    if (positions.length === 0 || found.has(field)) return;
    found.set(field, positions);
    for (const position of positions) taken.add(position);
  };
  const fields = (Object.keys(synonyms) as K[]).map((field) => {
    const [exact, vague = ''] = synonyms[field].split('|');
    return { field, exact: exact.split(' '), vague: vague.split(' ') };
  });
  for (const { field, exact } of fields) claim(field, exact);
  for (const { field, vague } of fields) for (const name of vague) claim(field, [name]);
  return found;
}

const isBlank = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === 'string' && value.trim() === '');

/** The values of one CSV row or JSON object by field, each read as its type however it was spelled. */
export class Fields<K extends string> {
  private readonly headings: readonly string[];
  private readonly positions: ReadonlyMap<K, readonly number[]>;
  private readonly values: readonly unknown[];

  constructor(headings: readonly string[], positions: ReadonlyMap<K, readonly number[]>, values: readonly unknown[]) {
    this.headings = headings;
    this.positions = positions;
    this.values = values;
  }

  /** Undefined when blank. */
  raw(field: K): unknown {
    const [first, ...others] = this.positions.get(field)?.filter((at) => !isBlank(this.values[at])) ?? [];
    const clash = others.find((at) => String(this.values[at]) !== String(this.values[first]));
    if (clash === undefined) return this.values[first];
    const show = (at: number): string => `${quote(this.headings[at])} is ${quote(this.values[at])}`;
    throw badInput(`${show(first)} but ${show(clash)}, and both mean the same. Remove one.`);
  }

  text(field: K): string | undefined {
    const value = this.raw(field);
    if (typeof value === 'string') return value.trim().normalize('NFC');
    if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value)) {
      throw this.wrong(field, 'exact: put quotes round so long a number');
    }
    if (value === undefined || typeof value === 'number') return value?.toString();
    throw this.wrong(field, 'text');
  }

  number(field: K, parse: (text: string) => number = parseDecimal): number | undefined {
    const value = this.raw(field);
    const number = typeof value === 'string' ? parse(value) : value;
    if (number === undefined || (typeof number === 'number' && Number.isFinite(number))) return number;
    throw this.wrong(field, 'a number');
  }

  degrees(field: K, letters: 'NS' | 'EW'): number {
    const number = this.number(field, (text) => parseDegrees(text, letters));
    if (number === undefined) throw badInput(`the ${field} is missing.`);
    return number;
  }

  boolean(field: K): boolean | undefined {
    const value = this.raw(field);
    const flag = value === undefined ? undefined : parseBoolean(String(value));
    if (flag === null) throw this.wrong(field, 'true or false');
    return flag;
  }

  list(field: K): unknown[] | undefined {
    const value = this.raw(field);
    if (value === undefined || Array.isArray(value)) return value;
    throw this.wrong(field, 'a list');
  }

  private wrong(field: K, expected: string): Error {
    const at = this.positions.get(field)?.[0] ?? 0;
    return badInput(`${this.headings[at]} ${quote(this.raw(field))} is not ${expected}.`);
  }
}

/** Reads JSON objects by a set of synonyms. Objects in a list mostly have the same keys, so the last match is kept. */
export function objectReader<K extends string>(what: string, synonyms: Synonyms<K>): (value: unknown) => Fields<K> {
  let last = { keys: '', positions: new Map<K, number[]>() };
  return (value) => {
    if (!isObject(value)) throw badInput(`expected ${what} as an object, found ${quote(value)}.`);
    const headings = Object.keys(value);
    const keys = headings.join('\0');
    if (keys !== last.keys) last = { keys, positions: matchHeadings(headings, synonyms) };
    return new Fields(headings, last.positions, Object.values(value));
  };
}

/** An object without its null and undefined values, for writing. */
export function compact(object: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== null && value !== undefined));
}
