// A route that keeps the shore in sight: A* over cells that weigh more or less by their distance from land.
import { limitExceeded, WaylineError } from '../../base/errors.ts';
import { MinHeap } from '../../base/heap.ts';
import { distanceKm, KM_PER_DEGREE, type LatLng } from '../../geo/distance.ts';
import { areaOf } from '../search/lay-out.ts';
import { kmPerDegreeEast } from '../world/lines.ts';
import type { Waters } from '../world/waters.ts';
import type { CoastOptions, ShoreBand } from './request.ts';

const DEFAULT_BANDS: readonly ShoreBand[] = [
  { weight: 5, cells: 1 },
  { weight: 0.5, cells: 4 },
];
const MAX_CELLS = 1_000_000;
const AROUND = [-1, 0, 1].flatMap((y) => [-1, 0, 1].flatMap((x) => (x || y ? [[x, y]] : [])));

function* neighbours(cell: number, columns: number, size: number): Generator<number> {
  for (const [x, y] of AROUND) {
    const [column, next] = [(cell % columns) + x, cell + x + y * columns];
    if (column >= 0 && column < columns && next >= 0 && next < size) yield next;
  }
}

/** The weight of each cell, row by row: Infinity on land. */
export function shoreWeights(isLand: readonly boolean[], columns: number, bands = DEFAULT_BANDS): Float64Array {
  const steps = Float64Array.from(isLand, (land) => (land ? 0 : Infinity));
  const queue = [...steps.keys()].filter((cell) => isLand[cell]);
  for (const cell of queue) {
    for (const next of neighbours(cell, columns, steps.length)) {
      if (steps[next] < Infinity) continue;
      steps[next] = steps[cell] + 1;
      queue.push(next);
    }
  }
  const narrowFirst = bands.toSorted((a, b) => a.cells - b.cells);
  return steps.map((count) =>
    count === 0 ? Infinity : (narrowFirst.find(({ cells }) => count <= cells)?.weight ?? 1),
  );
}

function search(
  waters: Waters,
  from: LatLng,
  to: LatLng,
  marginKm: number,
  cellKm: number,
  options: CoastOptions,
): LatLng[] | null {
  const { west, south, east, north } = areaOf({ guide: [from, to], marginKm, waters });
  const [width, height] = [cellKm / kmPerDegreeEast((south + north) / 2), cellKm / KM_PER_DEGREE];
  const [columns, rows] = [Math.ceil((east - west) / width), Math.ceil((north - south) / height)];
  const size = columns * rows;
  if (size > MAX_CELLS)
    throw limitExceeded(`Cells of ${cellKm} km make a grid of more than ${MAX_CELLS}. Take larger ones.`);
  const centre = (cell: number): LatLng => ({
    latitude: south + (Math.floor(cell / columns) + 0.5) * height,
    longitude: west + ((cell % columns) + 0.5) * width,
  });
  const causes = Array.from({ length: size }, (_, cell) => waters.refusalAt(centre(cell)));
  const weights = shoreWeights(
    causes.map((cause) => cause === 'land' || cause === 'depth'),
    columns,
    options.bands,
  );
  const lightest = Math.min(1, ...(options.bands ?? DEFAULT_BANDS).map(({ weight }) => weight));

  // The two ends are nodes of their own, joined to the cells in sight of them.
  const [start, goal] = [size, size + 1];
  const place = (node: number): LatLng => (node === start ? from : node === goal ? to : centre(node));
  const isClose = (cell: number, end: LatLng): boolean => distanceKm(centre(cell), end) < 2.5 * cellKm;
  const costs = new Float64Array(size + 2).fill(Infinity);
  const parents = new Int32Array(size + 2).fill(-1);
  const done = new Uint8Array(size + 2);
  const heap = new MinHeap();
  costs[start] = 0;
  heap.push(start, 0);
  while (heap.size > 0 && !done[goal]) {
    const node = heap.pop();
    if (done[node]) continue;
    done[node] = 1;
    if (node === goal) break;
    const nexts =
      node === start
        ? [...causes.keys()].filter((cell) => isClose(cell, from))
        : [...neighbours(node, columns, size), ...(isClose(node, to) ? [goal] : [])];
    for (const next of nexts) {
      const cost = costs[node] + distanceKm(place(node), place(next)) * (weights[next] ?? weights[node]);
      if (causes[next] || cost >= costs[next] || waters.refusal(place(node), place(next))) continue;
      costs[next] = cost;
      parents[next] = node;
      heap.push(next, cost + lightest * distanceKm(place(next), to));
    }
  }
  if (!done[goal]) return null;
  const path: LatLng[] = [];
  for (let node = goal; node >= 0; node = parents[node]) path.unshift(place(node));
  return path;
}

/** The waypoints after `from`, ending with `to`. Each is in sight of the one before. */
export function coastRoute(waters: Waters, from: LatLng, to: LatLng, options: CoastOptions = {}): LatLng[] {
  const km = distanceKm(from, to);
  if (km === 0) return [to];
  const ownKm = waters.weather.of.CURRENT.layers[0]?.grid.cellKm ?? km / 60;
  const cellKm = options.cellKm ?? Math.max(km / 150, Math.min(km / 15, ownKm));
  const path =
    search(waters, from, to, km / 2 + 6 * cellKm, cellKm, options) ??
    search(waters, from, to, 2 * km + 6 * cellKm, options.cellKm ?? Math.max(km / 120, cellKm / 2), options);
  if (!path)
    throw new WaylineError(
      'NO_ROUTE',
      `No coastal route joins these places on cells of ${+cellKm.toPrecision(2)} km. Smaller cells may find one.`,
    );
  const waypoints: LatLng[] = [];
  for (let at = 0; at < path.length - 1; ) {
    let next = Math.min(path.length - 1, at + (options.waypointEvery ?? 5));
    while (next > at + 1 && waters.refusal(path[at], path[next])) next--;
    waypoints.push(path[next]);
    at = next;
  }
  return waypoints;
}
