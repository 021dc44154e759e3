// The lanes and waters of the built-in world, as the build left them or else made now.
import { buildWorldLand, PREBUILT_LAND, worldLand } from '../geo/land-world.ts';
import { Prebuilt } from '../geo/world-data.ts';
import type { Lanes } from './lanes.ts';
import { buildWaters, type Waters } from './waters.ts';
import { buildWorldLanes, worldLaneLines } from './world-lanes.ts';

const LANES = new Prebuilt<Lanes>('lanes');
const WATERS = new Prebuilt<Waters>('waters');

export const loadWorldLanes = (): Lanes => LANES.read() ?? buildWorldLanes();
export const loadWorldWaters = (): Waters => WATERS.read() ?? buildWaters(worldLand(), worldLaneLines());

/** For the build. It reads nothing that an earlier one wrote. */
export function prebuildWorld(): void {
  const land = buildWorldLand();
  PREBUILT_LAND.write(land.toData());
  LANES.write(buildWorldLanes());
  WATERS.write(buildWaters(land, worldLaneLines()));
}
