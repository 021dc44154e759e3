import { badInput, limitExceeded, quote } from '../../base/errors.ts';

/** The most values that one read may return, since a small compressed file can declare a vast variable. */
const MAX_VALUES_PER_READ = 100_000_000;

export type Attribute = string | readonly number[];
export type Attributes = ReadonlyMap<string, Attribute>;
export type StoredType = 'text' | `${'int' | 'uint'}${8 | 16 | 32 | 64}` | `float${32 | 64}`;

/** For each dimension, the one index to read, or null for all of them. */
export type Selection = readonly (number | null)[];

/** A variable as its container holds it, before the CF conventions are applied. */
export interface StoredVariable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
  readonly type: StoredType;
  numbers(selection: Selection): Float64Array;
  texts(): string[];
}

export interface Container {
  readonly attributes: Attributes;
  readonly variables: readonly StoredVariable[];
  close(): void;
}

// What the NetCDF library writes where nothing was written. Bytes have no such value.
const DEFAULT_FILL: Partial<Record<StoredType, number>> = {
  int16: -32_767,
  uint16: 65_535,
  int32: -2_147_483_647,
  uint32: 4_294_967_295,
  int64: -(2 ** 63),
  float32: 9.969209968386869e36,
  float64: 9.969209968386869e36,
};

export class NetcdfVariable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
  readonly type: StoredType;
  private readonly stored: StoredVariable;

  constructor(stored: StoredVariable) {
    this.stored = stored;
    this.name = stored.name;
    this.dimensions = stored.dimensions;
    this.shape = stored.shape;
    this.attributes = stored.attributes;
    this.type = stored.type;
  }

  /** A text attribute, trimmed, or '' when there is none. */
  text(attribute: string): string {
    const value = this.attributes.get(attribute);
    return typeof value === 'string' ? value.trim() : '';
  }

  /** The numbers of an attribute, also when they were written as text. */
  numbers(attribute: string): readonly number[] {
    const value = this.attributes.get(attribute) ?? [];
    if (typeof value !== 'string') return value;
    return value
      .split(/[\s,]+/)
      .map(Number.parseFloat)
      .filter(Number.isFinite);
  }

  /** The values in row-major order, unpacked, with NaN for those that are fill, missing or outside the valid range. */
  read(selection: Selection = []): Float64Array {
    if (this.type === 'text') throw badInput(`The variable ${quote(this.name)} holds text, not numbers.`);
    const picks = this.shape.map((_, axis) => selection[axis] ?? null);
    this.checkSize(picks);
    const values = this.stored.numbers(picks);
    const scale = this.numbers('scale_factor')[0] ?? 1;
    const offset = this.numbers('add_offset')[0] ?? 0;
    const wrap = /^int/.test(this.type) && /^true$/i.test(this.text('_Unsigned')) ? 2 ** +this.type.slice(3) : 0;
    const asStored = (value: number): number =>
      this.type === 'float32' ? Math.fround(value) : value < 0 ? value + wrap : value;
    const fill = this.numbers('_FillValue')[0] ?? (wrap ? NaN : (DEFAULT_FILL[this.type] ?? NaN));
    const missing = [fill, ...this.numbers('missing_value')].map(asStored);
    const range = this.numbers('valid_range');
    let least = asStored(range[0] ?? this.numbers('valid_min')[0] ?? -Infinity);
    let most = asStored(range[1] ?? this.numbers('valid_max')[0] ?? Infinity);
    // The range should be in packed units, but many writers give real ones, which would blank most of the data.
    const inRealUnits = scale !== 1 && !this.type.startsWith('float') && !isPackedRange(least, most);
    // An axis has no missing values, and its range goes stale when files are joined.
    if (inRealUnits || this.dimensions[0] === this.name) [least, most] = [-Infinity, Infinity];
    for (let i = 0; i < values.length; i++) {
      const value = values[i] < 0 ? values[i] + wrap : values[i];
      const absent = value < least || value > most || missing.includes(value) || !Number.isFinite(value);
      values[i] = absent ? NaN : value * scale + offset;
    }
    return values;
  }

  /** The strings of a text variable. */
  readTexts(): string[] {
    if (this.type !== 'text') throw badInput(`The variable ${quote(this.name)} holds numbers, not text.`);
    this.checkSize(this.shape.map(() => null));
    return this.stored.texts();
  }

  private checkSize(picks: Selection): void {
    const count = picks.reduce<number>((product, pick, axis) => product * (pick === null ? this.shape[axis] : 1), 1);
    if (count > MAX_VALUES_PER_READ) {
      throw limitExceeded(
        `The variable ${quote(this.name)} has ${count} values; at most ${MAX_VALUES_PER_READ} are read.`,
      );
    }
    if (picks.some((pick, axis) => pick !== null && !(pick >= 0 && pick < this.shape[axis]))) {
      throw badInput(`The variable ${quote(this.name)} has no values at ${quote(picks)}.`);
    }
  }
}

function isPackedRange(least: number, most: number): boolean {
  return [least, most].every((limit) => Number.isInteger(limit) || !Number.isFinite(limit)) && most - least > 100;
}

export interface NetcdfFile {
  /** The length of each dimension that a variable uses. */
  readonly dimensions: ReadonlyMap<string, number>;
  readonly attributes: Attributes;
  /** By name. A variable in a group is named `group/name`. */
  readonly variables: ReadonlyMap<string, NetcdfVariable>;
}

/** Splits the bytes of a character array into strings of `width`, each ending at its first NUL. */
export function splitText(bytes: Uint8Array, width: number): string[] {
  const texts: string[] = [];
  for (let at = 0; at < bytes.length; at += width) {
    const row = bytes.subarray(at, at + width);
    texts.push(new TextDecoder().decode(row.includes(0) ? row.subarray(0, row.indexOf(0)) : row));
  }
  return texts;
}
