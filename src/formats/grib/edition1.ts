import { badInput } from '../../base/errors.ts';
import { BitReader, Section } from './bits.ts';
import type { GribGrid, GribMessage } from './message.ts';
import { arrange, checkGrid, countPresent, instantAt, lambert, leadSeconds, mercator, polar } from './message.ts';
import { rescale } from './packing.ts';

const [LAT_LNG, MERCATOR, LAMBERT, GAUSSIAN, POLAR, ROTATED] = [0, 1, 3, 4, 5, 10];

function gridOf(section: Section | null): GribGrid {
  if (!section) throw badInput('The message names a predefined grid and does not describe it.');
  const angle = (octet: number): number => section.signed(octet, 3) / 1000;
  const type = section.unsigned(6);
  if (![LAT_LNG, MERCATOR, LAMBERT, GAUSSIAN, POLAR, ROTATED].includes(type)) {
    throw badInput(`GRIB1 grid type ${type} cannot be read.`);
  }
  const lattice = {
    columns: section.unsigned(7, 2),
    rows: section.unsigned(9, 2),
    firstLatitude: angle(11),
    firstLongitude: angle(14),
    scanMode: section.unsigned(28) & 0xe0,
    gridRelative: (section.unsigned(17) & 0x08) !== 0,
  };
  const earth = section.unsigned(17) & 0x40 ? '+a=6378160 +b=6356775' : '+a=6367470 +b=6367470';
  const projected = (projection: string, stepsAt: number): GribGrid => ({
    ...lattice,
    projection: `${projection} ${earth}`,
    stepXM: section.unsigned(stepsAt, 3),
    stepYM: section.unsigned(stepsAt + 3, 3),
  });
  if (type === MERCATOR) return projected(mercator(angle(24), angle(14)), 29);
  if (type === LAMBERT) return projected(lambert(angle(29), angle(32), angle(18)), 21);
  if (type === POLAR) return projected(polar(section.unsigned(27) >= 0x80, 60, angle(18)), 21);
  const listAt = section.unsigned(5) + 4 * section.unsigned(4);
  const rowLengths = section.isMissing(7, 2)
    ? Array.from({ length: lattice.rows }, (_, row) => section.unsigned(listAt + 2 * row, 2))
    : undefined;
  return {
    ...lattice,
    columns: rowLengths ? Math.max(...rowLengths) : lattice.columns,
    lastLatitude: angle(18),
    lastLongitude: angle(21),
    gaussianRows: type === GAUSSIAN ? section.unsigned(26, 2) : undefined,
    southPole: type === ROTATED ? [angle(36), angle(33)] : undefined,
    rowLengths,
  };
}

function timeOf(product: Section): number {
  const start = instantAt(product, (product.unsigned(25) - 1) * 100 + product.unsigned(13), 14);
  const range = product.unsigned(21);
  const count = range === 10 ? product.unsigned(19, 2) : product.unsigned(range >= 2 && range <= 5 ? 20 : 19);
  return start + leadSeconds(range === 1 ? 0 : count, product.unsigned(18), { 13: 900, 14: 1800, 254: 1 });
}

function ibmFloat(section: Section, octet: number): number {
  const head = section.unsigned(octet);
  return (head & 0x80 ? -1 : 1) * section.unsigned(octet + 1, 3) * 16 ** ((head & 0x7f) - 70);
}

export function readEdition1(message: Section): GribMessage {
  let at = 9;
  const next = (): Section => {
    const section = new Section(message.from(at, message.unsigned(at, 3)));
    at += section.bytes.length;
    return section;
  };
  const product = next();
  const gridSection = product.unsigned(8) & 0x80 ? next() : null;
  const bitmapSection = product.unsigned(8) & 0x40 ? next() : null;
  const data = next();
  const grid = (): GribGrid => checkGrid(gridOf(gridSection));
  return {
    code: `${product.unsigned(4)}:${product.unsigned(9)}`,
    level: () => ({ type: product.unsigned(10), value: product.unsigned(11, 2) }),
    time: () => timeOf(product),
    grid,
    async values() {
      if (data.unsigned(4) & 0xc0) throw badInput('GRIB1 spectral and second-order packing cannot be read.');
      if (bitmapSection?.unsigned(5, 2)) throw badInput('The message names a predefined bitmap and does not hold it.');
      const bitmap = bitmapSection?.from(7) ?? null;
      const packed = new BitReader(data.from(12)).list(countPresent(grid(), bitmap), data.unsigned(11));
      return arrange(rescale(packed, ibmFloat(data, 7), data.signed(5, 2), product.signed(27, 2)), grid(), bitmap);
    },
  };
}
