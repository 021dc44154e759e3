// Vectors whose two components are given at different points, as on the Arakawa C grids of ocean models.
import { least } from 'd3-array';
import { distanceKm, type LatLng } from '../../geo/distance.ts';
import { openGrid, pointAt, pointsOf } from '../field.ts';
import { Layer } from '../layer.ts';
import type { GridData } from '../model.ts';
import type { Source } from './source.ts';

const columnsOf = (grid: GridData): number => (grid.kind === 'CURVILINEAR' ? grid.columns : grid.longitudes.length);

/** How far apart the first points of two grids lie, or their last if that is further. */
function gapKm(a: GridData, b: GridData): number {
  const last = (grid: GridData): LatLng => pointAt(grid, pointsOf(grid) - 1);
  return Math.max(distanceKm(pointAt(a, 0), pointAt(b, 0)), distanceKm(last(a), last(b)));
}

function areStaggered(a: GridData, b: GridData): boolean {
  if (a.kind !== b.kind || a.kind === 'MESH') return false;
  const [columns, others] = [columnsOf(a), columnsOf(b)];
  const diagonalKm = (from: number): number => distanceKm(pointAt(a, from), pointAt(a, from + columns + 1));
  return (
    Math.abs(columns - others) <= 1 &&
    Math.abs(pointsOf(a) / columns - pointsOf(b) / others) <= 1 &&
    gapKm(a, b) < 0.75 * Math.max(diagonalKm(0), diagonalKm(pointsOf(a) - columns - 2))
  );
}

/** The first component, and the nearest of its partners at the same points. */
export function onOneGrid(first: Source, partners: readonly Source[]): [Source, Source] {
  const onto = first.placement.grid;
  const second = least(partners, ({ placement }) => gapKm(onto, placement.grid)) ?? partners[0];
  const from = second.placement.grid;
  const grid = openGrid(from);
  const isStaggered = areStaggered(onto, from);
  const [size, columns] = [pointsOf(onto), columnsOf(onto)];
  const layers = second.frames.map(
    ({ values }) =>
      new Layer({ quantity: 'WATER_LEVEL', source: '', grid: 0, times: new Float64Array(0), values }, from, grid, null),
  );
  const frames = second.frames.map(({ time }) => ({ time, values: new Float32Array(size).fill(NaN) }));
  // The rim lies half a cell outside the other grid, and takes what is found one point further in.
  const inward = (index: number, count: number): number => Math.max(1, Math.min(count - 2, index));
  for (let point = 0; point < size; point++) {
    const [row, column] = [Math.floor(point / columns), point % columns];
    const [innerRow, innerColumn] = [inward(row, size / columns), inward(column, columns)];
    const tries = isStaggered
      ? [point, innerRow * columns + column, row * columns + innerColumn, innerRow * columns + innerColumn]
      : [point];
    const place = tries
      .map((at) => pointAt(onto, at))
      .find(({ longitude, latitude }) => grid.locate(longitude, latitude));
    layers.forEach((layer, i) => {
      if (place && layer.sample(place.longitude, place.latitude, 0) === 'found') frames[i].values[point] = layer.x;
    });
  }
  const moved = { ...second, frames };
  return isStaggered ? [closedAtWalls(first, moved), closedAtWalls(moved, first)] : [first, moved];
}

/** Models blank the flow through a shore. Where the other component flows along it, the blank stands for 0. */
function closedAtWalls(source: Source, other: Source): Source {
  const others = new Map(other.frames.map(({ time, values }) => [time, values]));
  const frames = source.frames.map(({ time, values }) => {
    const along = others.get(time) ?? values;
    return { time, values: values.map((value, i) => (Number.isNaN(value) && !Number.isNaN(along[i]) ? 0 : value)) };
  });
  return { ...source, frames };
}
