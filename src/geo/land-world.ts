import type { GeometryCollection, MultiPolygon, Topology } from 'topojson-specification';
import { lazy } from '../base/collections.ts';
import { longitudeNear } from './distance.ts';
import { type LandData, LandMask } from './land.ts';
import type { Ring } from './land-rings.ts';
import { Prebuilt, readPackageJson } from './world-data.ts';

/** Decodes straight to flat arrays: by way of GeoJSON, 400,000 positions take several times as long. */
function worldRings(): Ring[] {
  const { arcs, transform, objects } = readPackageJson<Required<Topology>>('world-atlas/land-10m.json');
  const { scale, translate } = transform;
  const ringOf = (parts: number[], place: number): Ring => {
    const degrees = new Float64Array(2 * parts.reduce((sum, part) => sum + arcs[part < 0 ? ~part : part].length, 0));
    let start = 0;
    for (const part of parts) {
      const arc = arcs[part < 0 ? ~part : part];
      for (let i = 0, x = 0, y = 0; i < arc.length; i++) {
        x += arc[i][0];
        y += arc[i][1];
        const at = start + 2 * (part < 0 ? arc.length - 1 - i : i);
        degrees[at] = x * scale[0] + translate[0];
        degrees[at + 1] = y * scale[1] + translate[1];
      }
      start += 2 * arc.length;
    }
    for (let i = 2; i < degrees.length; i += 2) degrees[i] = longitudeNear(degrees[i], degrees[i - 2]);
    return { degrees, isHole: place > 0 };
  };
  const shapes = (objects.land as GeometryCollection).geometries as MultiPolygon[];
  return shapes.flatMap((shape) => shape.arcs.flatMap((polygon) => polygon.map(ringOf)));
}

export const buildWorldLand = (): LandMask => new LandMask(worldRings());
export const PREBUILT_LAND = new Prebuilt<LandData>('land');

/**
 * The world's land, from Natural Earth at 1:10 million, read on first use. Its coast is good to a kilometre or two.
 * Canals, rivers and every lake but the Caspian count as land.
 */
export const worldLand: () => LandMask = lazy(() => new LandMask(PREBUILT_LAND.read() ?? worldRings()));
