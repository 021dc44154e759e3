// The data representation templates of GRIB2.
import { createRequire } from 'node:module';
import { lazy } from '../../base/collections.ts';
import { badInput } from '../../base/errors.ts';
import { BitReader, Section } from './bits.ts';
import { decodeCcsds } from './ccsds.ts';

interface J2kDecoder {
  getEncodedBuffer(length: number): Uint8Array;
  decode(): void;
  getDecodedBuffer(): Uint8Array;
  getFrameInfo(): { width: number; height: number; bitsPerSample: number };
  delete(): void;
}

const openJpeg = lazy((): Promise<{ J2KDecoder: new () => J2kDecoder }> => {
  const load = createRequire(import.meta.url)('@cornerstonejs/codec-openjpeg/decodewasmjs');
  return load({ print: () => undefined, printErr: () => undefined });
});

async function decodeJpeg2000(data: Uint8Array, count: number, bits: number): Promise<Float64Array> {
  if (bits > 16)
    throw badInput(`Packing template 5.40 (JPEG 2000) is read up to 16 bits a value, and this has ${bits}.`);
  const decoder = new (await openJpeg()).J2KDecoder();
  try {
    decoder.getEncodedBuffer(data.length).set(data);
    decoder.decode();
    const { buffer } = Uint8Array.from(decoder.getDecodedBuffer());
    const samples = decoder.getFrameInfo().bitsPerSample > 8 ? new Uint16Array(buffer) : new Uint8Array(buffer);
    if (samples.length !== count) throw new RangeError('Wrong size');
    return new Float64Array(samples);
  } catch {
    throw badInput('The JPEG 2000 data (packing template 5.40) is damaged.');
  } finally {
    decoder.delete();
  }
}

function decodeGroups(header: Section, data: Uint8Array, count: number, order: number): Float64Array {
  const size = order > 0 ? header.unsigned(49) : 0;
  const groups = header.unsigned(32, 4);
  if (order > 2 || groups > count) throw badInput('The complex packing (template 5.2 or 5.3) is damaged.');
  const extras = new Section(data);
  const [first, second] = [0, 1].map((i) => (i < order && size > 0 ? extras.signed(1 + i * size, size) : 0));
  const leastDifference = size > 0 ? extras.signed(1 + order * size, size) : 0;
  const reader = new BitReader(extras.from(1 + (order + 1) * size));
  const bits = header.unsigned(20);
  const missingCodes = header.unsigned(23);
  const references = reader.list(groups, bits);
  const widths = reader.list(groups, header.unsigned(37));
  const lengths = reader.list(groups, header.unsigned(47));
  const [leastWidth, leastLength, lengthStep] = [header.unsigned(36), header.unsigned(38, 4), header.unsigned(42)];

  const values = new Float64Array(count);
  let at = 0;
  for (let group = 0; group < groups; group++) {
    const width = leastWidth + widths[group];
    const end = at + (group === groups - 1 ? header.unsigned(43, 4) : leastLength + lengths[group] * lengthStep);
    if (end > count) break;
    // The highest one or two codes mean "missing". A group of no width says so in its reference.
    const firstMissing = missingCodes > 0 ? 2 ** (width || bits) - missingCodes : Infinity;
    for (; at < end; at++) {
      const code = reader.read(width);
      values[at] = (width ? code : references[group]) >= firstMissing ? NaN : references[group] + code;
    }
  }
  if (at !== count) throw badInput('The groups of the complex packing (template 5.2 or 5.3) do not add up.');

  for (let i = 0, seen = 0, last = 0, beforeLast = 0; order > 0 && i < count; i++) {
    if (Number.isNaN(values[i])) continue;
    if (seen < order) values[i] = seen++ === 0 ? first : second;
    else values[i] += leastDifference + (order === 1 ? last : 2 * last - beforeLast);
    beforeLast = last;
    last = values[i];
  }
  return values;
}

/** Turns packed integers into real values, in place. */
export function rescale(values: Float64Array, reference: number, binary: number, decimal: number): Float64Array {
  const [step, divisor] = [2 ** binary, 10 ** decimal];
  for (let i = 0; i < values.length; i++) values[i] = (reference + values[i] * step) / divisor;
  return values;
}

/** The values that section 7 holds, as section 5 (`header`) describes them. */
export async function unpack(header: Section, data: Uint8Array): Promise<Float64Array> {
  const count = header.unsigned(6, 4);
  const template = header.unsigned(10, 2);
  if (template === 4 && header.unsigned(12) <= 2) {
    const [floats, size] = [new Section(data), header.unsigned(12) === 1 ? 4 : 8] as const;
    return Float64Array.from({ length: count }, (_, i) => floats.float(1 + i * size, size));
  }
  if (![0, 2, 3, 40, 42].includes(template)) {
    throw badInput(
      `Packing template 5.${template} cannot be read. Those read are simple, complex, IEEE, JPEG 2000 and CCSDS.`,
    );
  }
  const bits = header.unsigned(20);
  let values: Float64Array;
  if (template === 2 || template === 3) {
    const isConstant = header.unsigned(32, 4) === 0;
    values = isConstant
      ? new Float64Array(count)
      : decodeGroups(header, data, count, template === 3 ? header.unsigned(48) : 0);
  } else if (template === 0 || bits === 0 || count === 0) {
    values = new BitReader(data).list(count, bits);
  } else if (template === 40) {
    values = await decodeJpeg2000(data, count, bits);
  } else {
    const options = {
      bits,
      flags: header.unsigned(22),
      blockSize: header.unsigned(23),
      interval: header.unsigned(24, 2),
    };
    values = decodeCcsds(data, count, options);
  }
  return rescale(values, header.float(12), header.signed(16, 2), header.signed(18, 2));
}
