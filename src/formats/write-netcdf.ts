// Writes NetCDF 3 with 64-bit offsets, which every NetCDF reader opens. All variables are doubles.

export interface VariableToWrite {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly attributes: Readonly<Record<string, string>>;
  /** In row-major order. NaN is declared as the fill value. */
  readonly values: ArrayLike<number>;
}

export interface NetcdfToWrite {
  /** The length of each, which must be at least 1. */
  readonly dimensions: Readonly<Record<string, number>>;
  readonly attributes: Readonly<Record<string, string>>;
  readonly variables: readonly VariableToWrite[];
}

const TAGS = { char: 2, double: 6, dimension: 10, variable: 11, attribute: 12 };

function int(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer).swap32();
}

function doubles(values: ArrayLike<number>): Buffer {
  return Buffer.from(Float64Array.from(values).buffer).swap64();
}

function text(value: string): Buffer {
  const bytes = Buffer.from(value.normalize('NFC'));
  return Buffer.concat([int(bytes.length), bytes, Buffer.alloc(-bytes.length & 3)]);
}

function list(tag: number, items: readonly Buffer[][]): Buffer {
  return Buffer.concat([int(items.length > 0 ? tag : 0, items.length), ...items.flat()]);
}

function textAttributes(attributes: Readonly<Record<string, string>>): Buffer[][] {
  return Object.entries(attributes).map(([name, value]) => [
    text(name.replace(/^[^\p{L}\p{N}_]|[/\p{C}]|\s$|^$/gu, '_')),
    int(TAGS.char),
    text(value),
  ]);
}

export function writeNetcdf({ dimensions, attributes, variables }: NetcdfToWrite): Uint8Array {
  const names = Object.keys(dimensions);
  const header = (firstOffset: number): Buffer => {
    let offset = firstOffset;
    const described = variables.map(({ name, dimensions: axes, attributes: own, values }) => {
      const fill = axes[0] === name ? [] : [[text('_FillValue'), int(TAGS.double, 1), doubles([NaN])]];
      const place = int(TAGS.double, 8 * values.length, Math.floor(offset / 2 ** 32), offset % 2 ** 32);
      offset += 8 * values.length;
      const shape = int(axes.length, ...axes.map((axis) => names.indexOf(axis)));
      return [text(name), shape, list(TAGS.attribute, [...textAttributes(own), ...fill]), place];
    });
    return Buffer.concat([
      Buffer.from('CDF\x02'),
      int(0),
      list(
        TAGS.dimension,
        names.map((name) => [text(name), int(dimensions[name])]),
      ),
      list(TAGS.attribute, textAttributes(attributes)),
      list(TAGS.variable, described),
    ]);
  };
  return Buffer.concat([header(header(0).length), ...variables.map(({ values }) => doubles(values))]);
}
