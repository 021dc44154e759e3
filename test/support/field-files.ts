// Small NetCDF and GRIB files, written from the specifications.
import { Dataset, File, ready } from 'h5wasm';

const bytes = (...parts) =>
  Uint8Array.from(parts.flat(Infinity).flatMap((part) => (part instanceof Uint8Array ? [...part] : part)));
const uint = (value, size) => Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** (size - 1 - i)) % 256);
const ascii = (text) => [...new TextEncoder().encode(text)];

const TYPES = {
  byte: [1, 'setInt8', 1],
  short: [3, 'setInt16', 2],
  int: [4, 'setInt32', 4],
  float: [5, 'setFloat32', 4],
  double: [6, 'setFloat64', 8],
};

function encoded(type, values) {
  if (type === 'char') return ascii(values.join(''));
  const [, set, size] = TYPES[type];
  const view = new DataView(new ArrayBuffer(values.length * size));
  for (const [i, value] of values.entries()) view[set](i * size, value);
  return [...new Uint8Array(view.buffer)];
}

/** Classic NetCDF. `variables` maps names to [dimensions, values, attributes, type]; `record` names the unlimited dimension. */
export function netcdf3(dimensions, variables, record = undefined) {
  const pad = (list) => [...list, ...Array((4 - (list.length % 4)) % 4).fill(0)];
  const text = (name) => [...uint(ascii(name).length, 4), ...pad(ascii(name))];
  const list = (tag, items) => [uint(items.length ? tag : 0, 4), uint(items.length, 4), items];
  const attribute = ([name, value]) => [
    text(name),
    typeof value === 'string'
      ? [uint(2, 4), text(value)]
      : [uint(6, 4), uint([value].flat().length, 4), encoded('double', [value].flat())],
  ];
  const entries = Object.entries(variables).map(([name, [dims, values, attributes = {}, type = 'double']]) => {
    const all = encoded(type, values.flat(Infinity));
    const isRecord = dims[0] === record && record !== undefined;
    return {
      name,
      dims,
      attributes,
      type,
      all,
      isRecord,
      size: isRecord ? all.length / dimensions[record] : all.length,
    };
  });
  const [fixed, records] = [entries.filter((entry) => !entry.isRecord), entries.filter((entry) => entry.isRecord)];
  const header = () =>
    bytes(
      ascii('CDF\x01'),
      uint(dimensions[record] ?? 0, 4),
      list(
        10,
        Object.entries(dimensions).map(([name, size]) => [text(name), uint(name === record ? 0 : size, 4)]),
      ),
      list(12, []),
      list(
        11,
        entries.map(({ name, dims, attributes, type, size, start = 0 }) => [
          text(name),
          uint(dims.length, 4),
          dims.map((dim) => uint(Object.keys(dimensions).indexOf(dim), 4)),
          list(12, Object.entries(attributes).map(attribute)),
          uint(type === 'char' ? 2 : TYPES[type][0], 4),
          uint(size, 4),
          uint(start, 4),
        ]),
      ),
    );
  let at = header().length;
  for (const entry of [...fixed, ...records]) [entry.start, at] = [at, at + Math.ceil(entry.size / 4) * 4];
  const slab = ({ all, size }, i) => (records.length > 1 ? pad : (same) => same)(all.slice(i * size, (i + 1) * size));
  return bytes(
    header(),
    fixed.map(({ all }) => pad(all)),
    Array.from({ length: dimensions[record] ?? 0 }, (_, i) => records.map((entry) => slab(entry, i))),
  );
}

/** The same as NetCDF 4, compressed. Every dimension needs its coordinate variable. */
export async function netcdf4(dimensions, variables) {
  const { FS } = await ready;
  const file = new File('/written.nc', 'w');
  for (const [name, [dims, values, attributes = {}, type = 'double']] of Object.entries(variables)) {
    const flat = values.flat(Infinity);
    const data =
      type === 'int64'
        ? BigInt64Array.from(flat, BigInt)
        : { short: Int16Array, float: Float32Array, double: Float64Array }[type].from(flat);
    const shape = dims.map((dim) => dimensions[dim]);
    const dataset = file.create_dataset({ name, data, shape, chunks: shape, compression: 'gzip' });
    for (const [key, value] of Object.entries(attributes))
      dataset.create_attribute(key, typeof value === 'string' ? value : Float64Array.of(value));
    if (name in dimensions) dataset.make_scale(name);
  }
  for (const [name, [dims]] of Object.entries(variables)) {
    const dataset = file.get(name);
    if (dataset instanceof Dataset && !(name in dimensions))
      for (const [axis, dim] of dims.entries()) dataset.attach_scale(axis, `/${dim}`);
  }
  file.close();
  return FS.readFile('/written.nc');
}

/** Bytes from a string of ones and zeros, in which spaces mean nothing. */
export const bits = (text) =>
  (text.replaceAll(' ', '').match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
export const packed = (values, width) => bits(values.map((value) => value.toString(2).padStart(width, '0')).join(''));
const signed = (value, size) => uint(Math.round(Math.abs(value)) + (value < 0 ? 2 ** (8 * size - 1) : 0), size);
const micro = (degrees) => signed(degrees * 1e6, 4);
const section = (number, ...body) => bytes(uint(bytes(body).length + 5, 4), number, body);

/** The part of section 3 from the template number on. */
export const GRIB_GRIDS = {
  latLng: (columns, rows, [lng1, lat1], [lng2, lat2], scan, template = 0, more = []) => [
    uint(template, 2),
    6,
    Array(15).fill(0),
    uint(columns, 4),
    uint(rows, 4),
    uint(0, 8),
    micro(lat1),
    micro(lng1),
    0x30,
    micro(lat2),
    micro(lng2),
    uint(0, 8),
    scan,
    more,
  ],
  lambert: (columns, rows, [lng, lat], centre, parallel, stepM, gridRelative) => [
    uint(30, 2),
    6,
    Array(15).fill(0),
    uint(columns, 4),
    uint(rows, 4),
    micro(lat),
    micro(lng),
    gridRelative ? 8 : 0,
    micro(parallel),
    micro(centre),
    uint(stepM * 1000, 4),
    uint(stepM * 1000, 4),
    0,
    0x40,
    micro(parallel),
    micro(parallel),
    uint(0, 8),
  ],
  rotation: ([lng, lat]) => [micro(lat), micro(lng), uint(0, 4)],
};

/** A GRIB2 message from 2026-03-01 00:00. Values go to a hundredth, by simple packing, unless `packing` says otherwise. */
export function grib2({ code, grid, values, hours = 0, level = [103, 10], packing = undefined }) {
  const present = values.filter((value) => value !== null).map((value) => Math.round(value * 100));
  const least = Math.min(...present);
  const { template, width, reference, more, data } = packing ?? {
    template: 0,
    width: 16,
    reference: least,
    more: [],
    data: packed(
      present.map((value) => value - least),
      16,
    ),
  };
  const body = bytes(
    section(1, Array(7).fill(0), uint(2026, 2), 3, 1, 0, 0, 0, 0, 1),
    section(3, 0, uint(values.length, 4), 0, 0, grid),
    section(
      4,
      uint(0, 4),
      code[1],
      code[2],
      Array(6).fill(0),
      1,
      uint(hours, 4),
      level[0],
      0,
      uint(level[1], 4),
      Array(6).fill(255),
    ),
    section(
      5,
      uint(present.length, 4),
      uint(template, 2),
      encoded('float', [reference]),
      uint(0, 2),
      uint(packing ? 0 : 2, 2),
      width,
      0,
      more,
    ),
    present.length < values.length
      ? section(
          6,
          0,
          packed(
            values.map((value) => +(value !== null)),
            1,
          ),
        )
      : section(6, 255),
    section(7, data),
    ascii('7777'),
  );
  return bytes(ascii('GRIB'), 0, 0, code[0], 2, uint(body.length + 16, 8), body);
}

/** A GRIB1 message of 2 by 2 points from (10, 50) to (11, 51), whose values are -8 plus half of each of `codes`. */
export function grib1(parameter, codes, hours) {
  const sized = (...body) => bytes(uint(bytes(body).length + 3, 3), body);
  const body = bytes(
    sized(
      2,
      7,
      0,
      255,
      0x80,
      parameter,
      105,
      uint(10, 2),
      26,
      3,
      1,
      0,
      0,
      1,
      uint(hours, 2),
      10,
      0,
      0,
      0,
      21,
      0,
      uint(0, 2),
    ),
    sized(
      0,
      255,
      0,
      uint(2, 2),
      uint(2, 2),
      signed(50_000, 3),
      signed(10_000, 3),
      0x80,
      signed(51_000, 3),
      signed(11_000, 3),
      uint(0, 4),
      0x40,
      uint(0, 4),
    ),
    sized(0, signed(-1, 2), 0xc1, 0x80, 0, 0, 6, packed(codes, 6)),
    ascii('7777'),
  );
  return bytes(ascii('GRIB'), uint(body.length + 8, 3), 1, body);
}

export { bytes as joinBytes, uint };
