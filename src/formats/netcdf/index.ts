import { badInput } from '../../base/errors.ts';
import { openClassic } from './classic.ts';
import { openHdf5 } from './hdf5.ts';
import { type NetcdfFile, NetcdfVariable } from './model.ts';

export { type Attribute, type Attributes, type NetcdfFile, NetcdfVariable, type Selection } from './model.ts';
export { decodeTimes, isTimeUnits, readTimes } from './time.ts';

const hasAt = (bytes: Uint8Array, at: number, text: string): boolean =>
  [...text].every((letter, i) => bytes[at + i] === letter.charCodeAt(0));
const isClassic = (bytes: Uint8Array): boolean => hasAt(bytes, 0, 'CDF') && [1, 2, 5].includes(bytes[3]);

export function isNetcdf(bytes: Uint8Array): boolean {
  // HDF5 allows a block of the user's own before its signature.
  return isClassic(bytes) || [0, 512, 1024, 2048].some((at) => hasAt(bytes, at, '\x89HDF\r\n\x1a\n'));
}

/** Opens NetCDF 3 or 4 and gives it to `use`. Variables are read on demand, and only until `use` returns. */
export async function readNetcdf<T>(bytes: Uint8Array, use: (file: NetcdfFile) => T): Promise<T> {
  if (!isNetcdf(bytes)) throw badInput('This is not a NetCDF file.');
  const { attributes, variables, close } = isClassic(bytes) ? openClassic(bytes) : await openHdf5(bytes);
  try {
    return await use({
      attributes,
      dimensions: new Map(variables.flatMap(({ dimensions, shape }) => dimensions.map((name, i) => [name, shape[i]]))),
      variables: new Map(variables.map((stored) => [stored.name, new NetcdfVariable(stored)])),
    });
  } finally {
    close();
  }
}
