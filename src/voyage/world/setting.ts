// From what a user asks to the waters that a vessel may use, and its place in them.

import { checkNumber } from '../../base/checks.ts';
import { badInput, WaylineError, within } from '../../base/errors.ts';
import { utc } from '../../base/time.ts';
import { checkLatitude, checkLongitude } from '../../geo/coordinates.ts';
import type { LatLng } from '../../geo/distance.ts';
import { polygonsOf } from '../../geo/geojson.ts';
import { LandMask } from '../../geo/land.ts';
import { worldLand } from '../../geo/land-world.ts';
import type { Field } from '../../weather/field.ts';
import { QUANTITIES } from '../../weather/model.ts';
import { describePlace, outsideArea, outsidePeriod, Weather } from '../../weather/weather.ts';
import { type Constraints, DEFAULT_SNAP_KM } from '../request.ts';
import type { Vessel } from '../vessel/vessel.ts';
import { continuous, near } from './lines.ts';
import { Sampler } from './sampler.ts';
import { Traffic } from './traffic.ts';
import { readTrafficAreas } from './traffic-file.ts';
import { MAX_LATITUDE, Waters } from './waters.ts';

export const GAPS_ADVICE = ' Set allowMissingData to take the sea there as calm and deep.';

/** Where a voyage starts, ends or calls. */
export interface Stop extends LatLng {
  /** How far it was moved from the given place, to open water. */
  readonly movedKm: number;
}

export const checkPoint = ({ latitude, longitude }: LatLng): LatLng => ({
  latitude: checkLatitude(latitude),
  longitude: checkLongitude(longitude),
});

function maskOf(name: string, geoJson: object): LandMask {
  const polygons = within(name, () => polygonsOf(geoJson));
  if (polygons.length === 0) throw badInput(`${name} holds no polygon.`);
  return LandMask.fromPolygons(polygons);
}

export function landOf({ land = true }: Pick<Constraints, 'land'>): (() => LandMask) | null {
  if (typeof land === 'boolean') return land ? worldLand : null;
  const mask = maskOf('land', land);
  return () => mask;
}

/** The fields, the vessel and the constraints that hold at all times. */
export class Setting {
  readonly weather: Weather;
  readonly vessel: Vessel;
  readonly sampler: Sampler;
  readonly waters: Waters;
  readonly warnings: string[] = [];
  private readonly snapKm: number;

  constructor(fields: readonly Field[], vessel: Vessel, constraints: Constraints, readsAll = false) {
    const {
      allowMissingData = false,
      minDepthM = 0,
      forbidden,
      trafficSeparation,
      bounds,
      snapKm = DEFAULT_SNAP_KM,
    } = constraints;
    const weather = new Weather(fields);
    const leastDepthM = Math.max(minDepthM, vessel.leastDepthM);
    const hasMesh = [...weather.of.BED_DEPTH.layers, ...weather.of.WATER_DEPTH.layers].some(
      (layer) => layer.gridData.kind === 'MESH',
    );
    this.weather = weather;
    this.vessel = vessel;
    this.snapKm = checkNumber('snapKm', snapKm, 0, 1200);
    this.sampler = new Sampler(weather, vessel, allowMissingData, readsAll);
    this.waters = new Waters(weather, {
      land: landOf(constraints),
      leastDepthM,
      forbidden: forbidden && maskOf('forbidden', forbidden),
      traffic: trafficSeparation && new Traffic(within('trafficSeparation', () => readTrafficAreas(trafficSeparation))),
      bounds,
      needed: this.sampler.needed,
      needsDepth: !allowMissingData && weather.hasDepth && (leastDepthM > 0 || hasMesh),
    });
    if (
      vessel.sails &&
      !weather.of.WIND.exists &&
      vessel.spec.polar?.values.every((row) => row[0] === 0 || vessel.spec.polar?.windKnots[0])
    ) {
      throw badInput('This vessel needs wind to move, and none of the fields has any.');
    }
    if (leastDepthM > 0 && !weather.hasDepth)
      this.warnings.push('None of the fields has depths, so the draught was not checked.');
    for (const { quantity, data } of weather.layers) {
      if (data.times.length !== 1 || !['WIND', 'CURRENT', 'WAVE_HEIGHT', 'WATER_LEVEL'].includes(quantity)) continue;
      this.warnings.push(
        `The ${QUANTITIES[quantity].label} is given for ${utc(data.times[0])} alone, and is taken to stay so.`,
      );
    }
  }

  /** The places in turn, each moved to open water if it must be. */
  stops(places: readonly LatLng[]): Stop[] {
    return continuous(places.map(checkPoint)).map((place, i) => {
      const name = i === 0 ? 'The start' : i === places.length - 1 ? 'The destination' : `Waypoint ${i}`;
      return this.stopAt(place, `${name} ${describePlace(place)}`);
    });
  }

  checkDeparture(departAt: number): void {
    if (departAt < this.sampler.start || departAt > this.sampler.end) {
      throw this.outsideForecast(`The departure at ${utc(departAt)} is outside the forecast`);
    }
  }

  outsideForecast(what: string, details = {}): WaylineError {
    return outsidePeriod([this.sampler], what, details);
  }

  private stopAt(place: LatLng, name: string): Stop {
    const { waters, snapKm } = this;
    const cause = waters.refusalAt(place);
    if (!cause) return { ...place, movedKm: 0 };
    if (Math.abs(place.latitude) > MAX_LATITUDE)
      throw badInput(`${name} is too near the pole: voyages keep within ${MAX_LATITUDE}°.`);
    if (cause === 'bounds' || cause === 'forbidden') {
      throw new WaylineError(
        'NO_ROUTE',
        `${name} lies ${cause === 'bounds' ? 'outside the bounds' : 'in a forbidden area'}.`,
        { cause: cause.toUpperCase() },
      );
    }
    if (cause === 'data') {
      const lacking = waters.options.needed.find(
        ({ layers }) => !layers.some(({ grid }) => grid.locate(place.longitude, place.latitude)),
      );
      const layers = lacking?.layers ?? [...this.weather.of.BED_DEPTH.layers, ...this.weather.of.WATER_DEPTH.layers];
      throw outsideArea(layers, name, `the ${QUANTITIES[layers[0].quantity].label} data`, GAPS_ADVICE);
    }
    const what = cause === 'land' ? 'is on land' : `has less than ${+waters.options.leastDepthM.toFixed(2)} m of water`;
    // A tide leaves the very edge of the water dry, so a place that is deep enough at all tides is preferred.
    const range = this.weather.of.WATER_LEVEL.layers.map((layer) => layer.range()[1] - layer.range()[0]);
    const always =
      range.length > 0 ? waters.with({ leastDepthM: waters.options.leastDepthM + Math.max(...range) }) : null;
    const open = always?.nearest(place, true, snapKm) ?? waters.nearest(place, true, snapKm);
    if (!open) throw new WaylineError('ON_LAND', `${name} ${what}, and there is no open water within ${snapKm} km.`);
    this.warnings.push(`${name} ${what}, and was moved ${+open.km.toPrecision(2)} km to open water.`);
    return { ...near(open, place.longitude), movedKm: open.km };
  }
}
