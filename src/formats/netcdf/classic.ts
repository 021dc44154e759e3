// NetCDF 3: the classic, 64-bit offset and 64-bit data (CDF-5) formats.
import { badInput, quote } from '../../base/errors.ts';
import type { Attribute, Attributes, Container, Selection, StoredType, StoredVariable } from './model.ts';
import { splitText } from './model.ts';

interface Encoding {
  readonly type: StoredType;
  readonly bytes: number;
  get(view: DataView, at: number): number;
}

const ENCODINGS: readonly (Encoding | undefined)[] = [
  undefined,
  { type: 'int8', bytes: 1, get: (view, at) => view.getInt8(at) },
  { type: 'text', bytes: 1, get: (view, at) => view.getUint8(at) },
  { type: 'int16', bytes: 2, get: (view, at) => view.getInt16(at) },
  { type: 'int32', bytes: 4, get: (view, at) => view.getInt32(at) },
  { type: 'float32', bytes: 4, get: (view, at) => view.getFloat32(at) },
  { type: 'float64', bytes: 8, get: (view, at) => view.getFloat64(at) },
  { type: 'uint8', bytes: 1, get: (view, at) => view.getUint8(at) },
  { type: 'uint16', bytes: 2, get: (view, at) => view.getUint16(at) },
  { type: 'uint32', bytes: 4, get: (view, at) => view.getUint32(at) },
  { type: 'int64', bytes: 8, get: (view, at) => Number(view.getBigInt64(at)) },
  { type: 'uint64', bytes: 8, get: (view, at) => Number(view.getBigUint64(at)) },
];
const STREAMING = 0xffff_ffff;

const padded = (bytes: number): number => Math.ceil(bytes / 4) * 4;
const product = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);
const damaged = (): Error => badInput('The header of the NetCDF file is damaged or cut short.');

class Header {
  private at = 4;
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  private take(length: number): number {
    const start = this.at;
    this.at += padded(length);
    if (this.at > this.bytes.length) throw damaged();
    return start;
  }

  integer(wide: boolean): number {
    return wide ? Number(this.view.getBigUint64(this.take(8))) : this.view.getUint32(this.take(4));
  }

  count(): number {
    return this.integer(this.bytes[3] === 5);
  }

  text(length = this.count()): string {
    const start = this.take(length);
    return splitText(this.bytes.subarray(start, start + length), length)[0] ?? '';
  }

  encoding(): Encoding {
    const encoding = ENCODINGS[this.integer(false)];
    if (!encoding) throw damaged();
    return encoding;
  }

  repeat<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let left = this.count(); left > 0; left--) items.push(read());
    return items;
  }

  list<T>(tag: number, read: () => T): T[] {
    if (![0, tag].includes(this.integer(false))) throw damaged();
    return this.repeat(read);
  }

  attributes(): Attributes {
    return new Map(
      this.list(12, (): [string, Attribute] => {
        const name = this.text();
        const { type, bytes, get } = this.encoding();
        const length = this.count();
        if (type === 'text') return [name, this.text(length)];
        const start = this.take(length * bytes);
        return [name, Array.from({ length }, (_, i) => get(this.view, start + i * bytes))];
      }),
    );
  }
}

export function openClassic(bytes: Uint8Array): Container {
  const header = new Header(bytes);
  let records = header.count();
  const dimensions = header.list(10, () => ({ name: header.text(), size: header.count() }));
  const attributes = header.attributes();
  const entries = header.list(11, () => {
    const name = header.text();
    const axes = header.repeat(() => dimensions[header.count()]);
    if (axes.some((axis) => !axis)) throw damaged();
    const attributes = header.attributes();
    const encoding = header.encoding();
    header.count(); // The stated size overflows for large variables, so it is worked out instead.
    const start = header.integer(bytes[3] !== 1);
    const size = product(axes.map((axis) => axis.size || 1)) * encoding.bytes;
    return { name, axes, attributes, encoding, start, size, isRecord: axes[0]?.size === 0 };
  });

  // A lone record variable is not padded.
  const inRecord = entries.filter((entry) => entry.isRecord);
  const recordBytes = inRecord.length === 1 ? inRecord[0].size : inRecord.reduce((sum, e) => sum + padded(e.size), 0);
  if (records === STREAMING && recordBytes > 0) records = Math.floor((bytes.length - inRecord[0].start) / recordBytes);

  const variables = entries.map(({ name, axes, attributes, encoding, start, size, isRecord }): StoredVariable => {
    const shape = axes.map((axis) => axis.size || records);
    const strides = shape.map((_, i) =>
      i === 0 && isRecord ? recordBytes : product(shape.slice(i + 1)) * encoding.bytes,
    );
    const numbers = (selection: Selection): Float64Array => {
      if (product(shape) > 0 && start + size + (isRecord ? (records - 1) * recordBytes : 0) > bytes.length) {
        throw badInput(`The NetCDF file is cut short within the variable ${quote(name)}.`);
      }
      const values = new Float64Array(product(shape.filter((_, axis) => selection[axis] === null)));
      let filled = 0;
      const walk = (axis: number, at: number): void => {
        const pick = selection[axis];
        if (axis === shape.length) values[filled++] = encoding.get(header.view, at);
        else if (pick !== null) walk(axis + 1, at + pick * strides[axis]);
        else for (let i = 0; i < shape[axis]; i++) walk(axis + 1, at + i * strides[axis]);
      };
      walk(0, start);
      return values;
    };
    const texts = (): string[] => splitText(Uint8Array.from(numbers(shape.map(() => null))), shape.at(-1) ?? 1);
    return { name, dimensions: axes.map((axis) => axis.name), shape, attributes, type: encoding.type, numbers, texts };
  });
  return { attributes, variables, close: () => {} };
}
