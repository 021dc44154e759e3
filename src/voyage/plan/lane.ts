import { WaylineError } from '../../base/errors.ts';
import type { LatLng } from '../../geo/distance.ts';
import { worldLand } from '../../geo/land-world.ts';
import { findSeaRoute } from '../../sea/index.ts';
import { continuous, greatCircles, near } from '../world/lines.ts';

/** Short enough for a leg that is straight on a map to keep the lane's distance from the shore. */
const PIECE_KM = 10;

export interface Lane {
  readonly points: readonly LatLng[];
  /** Its stretches through canals, which the land mask does not have. */
  readonly canals: readonly (readonly [LatLng, LatLng])[];
}

/** The sea route through the stops, or null when there is none. */
export function laneThrough(stops: readonly LatLng[], forbidden: object | undefined): Lane | null {
  const [from, ...via] = stops.map((stop) => near(stop, 0));
  const [to] = via.splice(-1);
  try {
    const { waypoints } = findSeaRoute(from, to, { via, avoidAreas: forbidden });
    const turns = continuous(
      waypoints.map(([longitude, latitude]) => ({ latitude, longitude })),
      stops[0].longitude,
    );
    const points = greatCircles(turns, PIECE_KM);
    const pieces = points.slice(1).map((point, i) => [points[i], point] as const);
    const canals = pieces.filter(([a, b]) => worldLand().touchesLand(a.latitude, a.longitude, b.latitude, b.longitude));
    return { points, canals };
  } catch (error) {
    if (error instanceof WaylineError) return null;
    throw error;
  }
}
