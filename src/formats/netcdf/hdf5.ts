// NetCDF 4, which is HDF5 with named dimensions.
import type { Dataset, Group } from 'h5wasm';
import { badInput, quote } from '../../base/errors.ts';
import { damaged, Guard, hasSoundHeaps, loadHdf5 } from './hdf5-guard.ts';
import type { Attribute, Attributes, Container, Selection, StoredType, StoredVariable } from './model.ts';

const [INTEGER, FLOAT, STRING] = [0, 1, 3];
// Deflate, shuffle, checksum, szip, n-bit and scale-offset.
const LAST_BUILT_IN_FILTER = 6;
const MAX_GROUP_DEPTH = 8;
const INTERNAL = /^(DIMENSION_LIST|REFERENCE_LIST|CLASS|NAME|_Netcdf4\w+|_NCProperties|_nc3_strict)$/;
const HEADER = 'The NetCDF 4 header';
let opened = 0;

function toNumbers(value: unknown): Float64Array {
  if (value instanceof BigInt64Array || value instanceof BigUint64Array)
    return Float64Array.from([...value].map(Number));
  if (ArrayBuffer.isView(value)) return new Float64Array(value as Float64Array);
  if (typeof value === 'number' || typeof value === 'bigint') return Float64Array.of(Number(value));
  throw new TypeError('Not numbers');
}

function attributesOf(owner: Dataset | Group): Attributes {
  const attributes = new Map<string, Attribute>();
  for (const [name, attribute] of Object.entries(owner.attrs)) {
    const { type } = attribute.metadata;
    if (INTERNAL.test(name) || ![INTEGER, FLOAT, STRING].includes(type) || attribute.shape === null) continue;
    const { value } = attribute;
    attributes.set(name, type === STRING ? [value].flat().join(' ') : [...toNumbers(value)]);
  }
  return attributes;
}

function typeOf({ metadata: { type, size, signed } }: Dataset): StoredType | null {
  if (type === STRING) return 'text';
  if (type === FLOAT && size >= 4) return size === 4 ? 'float32' : 'float64';
  return type === INTEGER ? (`${signed ? '' : 'u'}int${size * 8}` as StoredType) : null;
}

function variableOf(dataset: Dataset, type: StoredType, guard: Guard): StoredVariable {
  const name = dataset.path.replace(/^\/+/, '').replace('_nc4_non_coord_', '');
  const shape = dataset.shape ?? [0];
  const isScale = dataset.get_scale_name() !== null;
  const dimensions = shape.map((size, axis) => {
    const scale = isScale && axis === 0 ? name : dataset.get_attached_scales(axis)[0];
    return scale?.replace(/^\/+/, '') ?? `unnamed_${size}`;
  });
  const read = <T>(work: () => T): T =>
    guard.run(`The variable ${quote(name)}`, () => {
      const filter = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
      if (!filter) return work();
      throw badInput(
        `The variable ${quote(name)} is compressed with HDF5 filter ${filter.id} (${filter.name}), which cannot be read. Save it with deflate.`,
      );
    });
  const numbers = (selection: Selection): Float64Array => {
    if (shape.includes(0)) return new Float64Array(0);
    if (selection.every((pick) => pick === null)) return read(() => toNumbers(dataset.value));
    return read(() => toNumbers(dataset.slice(selection.map((pick) => (pick === null ? [] : [pick, pick + 1])))));
  };
  const texts = (): string[] => {
    const parts = read(() => [dataset.value].flat().map(String));
    const width = shape.at(-1) ?? 1;
    if (dataset.metadata.size !== 1) return parts;
    return Array.from({ length: parts.length / width }, (_, i) => parts.slice(i * width, (i + 1) * width).join(''));
  };
  return { name, dimensions, shape, attributes: attributesOf(dataset), type, numbers, texts };
}

export async function openHdf5(bytes: Uint8Array): Promise<Container> {
  if (!hasSoundHeaps(bytes)) throw damaged(HEADER);
  const guard = new Guard(bytes.length);
  const h5 = await loadHdf5();
  const module = await h5.ready;
  module.activate_throwing_error_handler();
  const path = `/read-${opened++}.nc`;
  module.FS.writeFile(path, bytes);
  let file: InstanceType<typeof h5.File> | undefined;
  const close = (): void => {
    if (guard.isBroken) return;
    file?.close();
    module.FS.unlink(path);
  };
  const variablesOf = (group: Group, depth: number): StoredVariable[] =>
    group.keys().flatMap((key) => {
      const entry = group.get(key);
      if (entry instanceof h5.Group) return depth < MAX_GROUP_DEPTH ? variablesOf(entry, depth + 1) : [];
      if (!(entry instanceof h5.Dataset) || entry.get_scale_name()?.startsWith('This is a netCDF dimension')) return [];
      const type = typeOf(entry);
      return type ? [variableOf(entry, type, guard)] : [];
    });
  try {
    return guard.run(HEADER, () => {
      file = new h5.File(path, 'r');
      return { attributes: attributesOf(file), variables: variablesOf(file, 0), close };
    });
  } catch (error) {
    close();
    throw error;
  }
}
