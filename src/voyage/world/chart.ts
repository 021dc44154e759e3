import { getOrMake } from '../../base/collections.ts';
import type { LatLng } from '../../geo/distance.ts';
import { mostKnownOf } from '../../weather/extremes.ts';
import { type Grid, RegularGrid } from '../../weather/grid.ts';
import type { Layer } from '../../weather/layer.ts';
import { Stack, type Weather } from '../../weather/weather.ts';

/** A depth grid coarser than this would hide islands, so the world's coast counts there too. */
const COARSEST_CHART_KM = 15;
const BLOCK = 8;

const blockMinima = new WeakMap<Layer, Float32Array>();

/** The least depth in each block of points. NaN where one is unknown. */
function minimaOf({ values }: Layer['data'], { columns, rows }: RegularGrid): Float32Array {
  const across = Math.ceil(columns / BLOCK);
  const minima = new Float32Array(across * Math.ceil(rows / BLOCK)).fill(Infinity);
  for (let row = 0; row < rows; row++) {
    for (let column = 0, first = Math.floor(row / BLOCK) * across; column < columns; column++) {
      const block = first + Math.floor(column / BLOCK);
      minima[block] = Math.min(minima[block], values[row * columns + column]);
    }
  }
  return minima;
}

/** What the fields say about where the water is, and how deep it gets at the highest tide. */
export class Chart {
  readonly grids: readonly Grid[];
  readonly meshes: readonly Grid[];
  readonly exists: boolean;
  /** Whether the place last sounded is mapped well enough to overrule the world's coast. */
  overrules = false;
  private readonly whole: Stack;
  private readonly bed: Stack;
  private readonly highestLevelM: number;

  constructor({ of, layers }: Weather) {
    this.whole = new Stack('WATER_DEPTH', of.WATER_DEPTH.layers.map(mostKnownOf));
    this.bed = of.BED_DEPTH;
    this.highestLevelM = of.WATER_LEVEL.most;
    this.meshes = [...new Set(layers.filter((layer) => layer.gridData.kind === 'MESH').map((layer) => layer.grid))];
    this.grids = [
      ...new Set([...this.meshes, ...[...this.whole.layers, ...this.bed.layers].map((layer) => layer.grid)]),
    ];
    this.exists = this.grids.length > 0;
  }

  /** NaN where no depth is known. */
  sound(lng: number, lat: number): number {
    const stack = this.whole.read(lng, lat, 0) === 'found' ? this.whole : this.bed;
    const layer = stack === this.whole || stack.read(lng, lat, 0) === 'found' ? stack.layer : undefined;
    this.overrules =
      (layer?.isWhole === true && layer.grid.cellKm < COARSEST_CHART_KM) ||
      this.meshes.some((mesh) => mesh.locate(lng, lat));
    return stack === this.bed ? stack.x + this.highestLevelM : stack.x;
  }

  /** A quick test, true only if the whole box round a leg is surely deep enough. */
  isSurelyDeep(a: LatLng, b: LatLng, depthM: number): boolean {
    const [layer] = this.bed.layers;
    const grid = layer?.grid;
    if (this.whole.exists || !(grid instanceof RegularGrid) || grid.cellKm >= COARSEST_CHART_KM) return false;
    if (!grid.locate(Math.min(a.longitude, b.longitude), Math.min(a.latitude, b.latitude))) return false;
    const first = grid.points[0];
    if (!grid.locate(Math.max(a.longitude, b.longitude), Math.max(a.latitude, b.latitude))) return false;
    const last = grid.points[3];
    const { columns } = grid;
    if (last % columns <= first % columns) return false;
    const minima = getOrMake(blockMinima, layer, () => minimaOf(layer.data, grid));
    const across = Math.ceil(columns / BLOCK);
    for (let row = Math.floor(first / columns / BLOCK); row <= last / columns / BLOCK; row++) {
      for (let column = Math.floor((first % columns) / BLOCK); column <= (last % columns) / BLOCK; column++) {
        if (!(minima[row * across + column] + this.highestLevelM >= depthM)) return false;
      }
    }
    return true;
  }
}
