// The bundled outline of the land (Natural Earth, public domain), drawn as tiles so that the map needs no internet.
import type { FeatureCollection, MultiPolygon, Polygon, Position } from 'geojson';
import * as L from 'leaflet';
import { feature } from 'topojson-client';
import type { Topology } from 'topojson-specification';
import fine from 'world-atlas/land-10m.json?url';
import coarse from 'world-atlas/land-50m.json?url';

export const LAND_COLOR = '#f4f2ec';
const COAST_COLOR = '#a9c3cf';
const FINE_FROM_ZOOM = 6;
const TILE = 512;
const MAX_LATITUDE = 85.06;

/** In Web Mercator, where the world is 1 wide: | x, y | x, y | ... */
interface Ring {
  readonly points: Float64Array;
  readonly bounds: L.Bounds;
}

function toRing(positions: Position[]): Ring {
  // Rings jump across 180°, and Antarctica's goes right round, so it is closed by way of the pole.
  let previous = positions[0][0];
  const unwrapped = positions.map(([longitude, latitude]) => {
    previous = longitude - 360 * Math.round((longitude - previous) / 360);
    return [previous, latitude];
  });
  if (Math.abs(previous - positions[0][0]) > 180) unwrapped.push([previous, -90], [positions[0][0], -90]);
  const points = new Float64Array(2 * unwrapped.length);
  const [least, most] = [L.point(Infinity, Infinity), L.point(-Infinity, -Infinity)];
  unwrapped.forEach(([longitude, latitude], i) => {
    const x = longitude / 360 + 0.5;
    const y =
      0.5 -
      Math.atanh(Math.sin((Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, latitude)) * Math.PI) / 180)) / (2 * Math.PI);
    points[2 * i] = x;
    points[2 * i + 1] = y;
    [least.x, least.y, most.x, most.y] = [
      Math.min(least.x, x),
      Math.min(least.y, y),
      Math.max(most.x, x),
      Math.max(most.y, y),
    ];
  });
  return { points, bounds: L.bounds(least, most) };
}

const loaded = new Map<string, Promise<Ring[]>>();

function ringsOf(url: string): Promise<Ring[]> {
  const load = async (): Promise<Ring[]> => {
    const world: Topology = await (await fetch(url)).json();
    const { features } = feature(world, world.objects.land) as FeatureCollection<MultiPolygon | Polygon>;
    const rings = features.flatMap(({ geometry }) =>
      geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat(),
    );
    // A ring along the pole itself only stands for the edge of the map.
    return rings.filter((ring) => ring.some(([, latitude]) => latitude > -89)).map(toRing);
  };
  const rings = loaded.get(url) ?? load();
  loaded.set(url, rings);
  return rings;
}

/** Adds a ring to the path, leaving out the stretches that stay beyond one side of the tile. */
function trace(
  context: CanvasRenderingContext2D,
  points: Float64Array,
  left: number,
  top: number,
  scale: number,
): void {
  const sides = (i: number): number => {
    const x = (points[i] - left) * scale;
    const y = (points[i + 1] - top) * scale;
    return (x < -2 ? 1 : x > TILE + 2 ? 2 : 0) | (y < -2 ? 4 : y > TILE + 2 ? 8 : 0);
  };
  context.moveTo((points[0] - left) * scale, (points[1] - top) * scale);
  for (let i = 2, beyond = sides(0), here = sides(2); i < points.length; i += 2) {
    const next = i + 2 < points.length ? sides(i + 2) : 0;
    beyond &= here & next;
    if (beyond === 0) {
      context.lineTo((points[i] - left) * scale, (points[i + 1] - top) * scale);
      beyond = here;
    }
    here = next;
  }
  context.closePath();
}

function draw(canvas: HTMLCanvasElement, rings: readonly Ring[], { x, y, z }: L.Coords): void {
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const size = TILE / (256 * 2 ** z);
  context.scale(canvas.width / TILE, canvas.height / TILE);
  for (const world of [-1, 0, 1]) {
    const tile = L.bounds([x * size + world, y * size], [(x + 1) * size + world, (y + 1) * size]);
    for (const { points, bounds } of rings)
      if (bounds.intersects(tile)) trace(context, points, x * size + world, y * size, TILE / size);
  }
  context.strokeStyle = COAST_COLOR;
  context.lineWidth = 2;
  context.stroke();
  context.fillStyle = LAND_COLOR;
  context.fill('evenodd');
}

export class LandLayer extends L.GridLayer {
  constructor() {
    super({ tileSize: TILE, pane: 'land', attribution: 'Natural Earth' });
  }

  protected override createTile(coords: L.Coords, done: L.DoneCallback): HTMLElement {
    const canvas = document.createElement('canvas');
    canvas.width = canvas.height = TILE * Math.min(2, Math.ceil(devicePixelRatio));
    ringsOf(coords.z >= FINE_FROM_ZOOM ? fine : coarse)
      .then((rings) => draw(canvas, rings, coords))
      .then(() => done(undefined, canvas), done);
    return canvas;
  }
}
