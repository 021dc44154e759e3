// Costs as data, so that a client can choose them without sending code.
import { checkNumber, checkText, optionalText } from '../base/checks.ts';
import { badInput, limitExceeded, quote, within } from '../base/errors.ts';
import { isObject, type JsonObject } from '../formats/json.ts';
import type { Properties } from '../geo/geojson.ts';
import type { PreparedGraph } from './prepared.ts';

const DIRECTIONS = ['BOTH', 'FORWARD', 'BACKWARD', 'NONE'] as const;
export type Direction = (typeof DIRECTIONS)[number];
const MAX_RULES = 500;
const KM_PER_MILE = 1.609344;

type Maybe<T> = T | null | undefined;

export interface Match {
  readonly property: string;
  /** Compared as text. Null matches any value. */
  readonly values: readonly string[] | null;
}

export interface Profile {
  /** The first rule that matches a line sets its speed. With no speed at all, costs are kilometres; else seconds. */
  readonly speeds: readonly (Match & { readonly speedKmh: number })[];
  /** For lines that no speed rule matches. Without it they are closed. */
  readonly defaultSpeedKmh: number | null;
  /** A property that holds a line's speed limit, in km/h or as "30 mph". */
  readonly speedLimitProperty: string | null;
  /** The first rule that matches a line says which ways it is open. Both, if none does. */
  readonly directions: readonly (Match & { readonly direction: Direction })[];
}

type MatchInput = { readonly property: string; readonly values?: Maybe<readonly (string | number | boolean)[]> };

export interface ProfileInput {
  readonly speeds?: Maybe<readonly (MatchInput & { readonly speedKmh: number })[]>;
  readonly defaultSpeedKmh?: Maybe<number>;
  readonly speedLimitProperty?: Maybe<string>;
  readonly directions?: Maybe<readonly (MatchInput & { readonly direction: Direction })[]>;
}

function checkFields(value: unknown, known: readonly string[]): JsonObject {
  if (!isObject(value)) throw badInput(`Expected an object with ${known.join(', ')}, found ${quote(value)}.`);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) throw badInput(`${quote(unknown)} is not one of ${known.join(', ')}.`);
  return value;
}

function checkList(name: string, value: unknown): readonly unknown[] {
  if (!Array.isArray(value)) throw badInput(`${name} must be a list, not ${quote(value)}.`);
  if (value.length > MAX_RULES) throw limitExceeded(`${name} holds more than ${MAX_RULES} items.`);
  return value;
}

const textOf = (value: unknown): string => (typeof value === 'object' ? '' : String(value ?? '').trim());
const checkSpeed = (name: string, value: unknown): number =>
  value === 0 ? 0 : checkNumber(name, value, 0.001, 100_000);

function checkRules<T>(name: string, rules: unknown, field: string, check: (value: unknown) => T): (Match & T)[] {
  return checkList(name, rules ?? []).map((rule, i) =>
    within(`${name}, rule ${i + 1}`, () => {
      const { property, values, [field]: value } = checkFields(rule, ['property', 'values', field]);
      return {
        property: checkText('property', textOf(property)),
        values: values == null ? null : checkList('values', values).map((item) => checkText('A value', textOf(item))),
        ...check(value),
      };
    }),
  );
}

export function checkProfile(input: unknown): Profile {
  const fields = checkFields(input, ['speeds', 'defaultSpeedKmh', 'speedLimitProperty', 'directions']);
  const profile = {
    speeds: checkRules('speeds', fields.speeds, 'speedKmh', (value) => ({ speedKmh: checkSpeed('speedKmh', value) })),
    defaultSpeedKmh: fields.defaultSpeedKmh == null ? null : checkSpeed('defaultSpeedKmh', fields.defaultSpeedKmh),
    speedLimitProperty: optionalText('speedLimitProperty', textOf(fields.speedLimitProperty)),
    directions: checkRules('directions', fields.directions, 'direction', (value) => {
      const direction = DIRECTIONS.find((name) => name === textOf(value).toUpperCase());
      if (!direction) throw badInput(`direction is one of ${DIRECTIONS.join(', ')}, not ${quote(value)}.`);
      return { direction };
    }),
  };
  if (profile.speedLimitProperty && !isTimed(profile))
    throw badInput('speedLimitProperty lowers a speed, so it needs speeds or defaultSpeedKmh.');
  return profile;
}

export function isTimed(profile: Profile | null): boolean {
  return profile !== null && (profile.speeds.length > 0 || profile.defaultSpeedKmh !== null);
}

function valueIn(properties: Properties, name: string | null): string {
  return name !== null && Object.hasOwn(properties, name) ? textOf(properties[name]) : '';
}

function firstMatch<T extends Match>(rules: readonly T[], properties: Properties): T | undefined {
  return rules.find(({ property, values }) => {
    const value = valueIn(properties, property);
    return value !== '' && (values?.includes(value) ?? true);
  });
}

function costPerKm(profile: Profile, properties: Properties): number {
  if (!isTimed(profile)) return 1;
  const [, limit, mph] =
    /^(\d+(?:\.\d+)?) ?(?:(mph)|km\/h)?$/.exec(valueIn(properties, profile.speedLimitProperty)) ?? [];
  const speedKmh = firstMatch(profile.speeds, properties)?.speedKmh ?? profile.defaultSpeedKmh ?? 0;
  return 3600 / Math.min(speedKmh, Number(limit) * (mph ? KM_PER_MILE : 1) || Infinity);
}

/** The cost of each step: its length, with no profile. */
export function profileCosts({ graph, edgeKm }: PreparedGraph, profile: Profile | null): Float64Array {
  const rates = new Float64Array(2 * graph.features.length).fill(1);
  if (profile) {
    for (const [i, { properties }] of graph.features.entries()) {
      const direction = firstMatch(profile.directions, properties)?.direction ?? 'BOTH';
      const rate = costPerKm(profile, properties);
      rates[2 * i] = direction === 'BOTH' || direction === 'FORWARD' ? rate : Infinity;
      rates[2 * i + 1] = direction === 'BOTH' || direction === 'BACKWARD' ? rate : Infinity;
    }
  }
  const costs = new Float64Array(graph.ends.length);
  for (let step = 0; step < costs.length; step++) {
    const rate = rates[2 * graph.featureOf[step >> 1] + (step & 1)];
    costs[step] = rate === Infinity ? rate : rate * edgeKm[step >> 1];
  }
  return costs;
}
