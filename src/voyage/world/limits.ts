import type { LatLng } from '../../geo/distance.ts';
import type { Grid } from '../../weather/grid.ts';
import type { Found, Layer } from '../../weather/layer.ts';
import type { Weather } from '../../weather/weather.ts';
import { cuts, leastOfParabola } from './lines.ts';
import { type Cause, DEPTH_MARGIN_M } from './waters.ts';

/** The share of a wave or wind limit that is kept in hand, for what happens between the points that are tested. */
const MARGIN = 0.002;

export interface LimitValues {
  readonly leastDepthM: number;
  readonly maxWaveHeightM?: number | undefined;
  readonly maxWindMps?: number | undefined;
}

interface Limit {
  readonly cause: Cause;
  readonly layers: readonly Layer[];
  readonly grids: readonly Grid[];
  /** How much is to spare at a place and time. NaN where it is unknown, and -Infinity beyond the forecast. */
  spare(lng: number, lat: number, time: number): number;
}

/** The limits that depend on the time: the tide, the waves and the wind. */
export class Limits {
  /** Whether a place that is safe now may be unsafe later. */
  readonly vary: boolean;
  readonly exist: boolean;
  /** How many times the usual margin to keep. A search keeps more, so that later small shifts in time do no harm. */
  caution = 1;
  private readonly limits: Limit[] = [];

  constructor(weather: Weather, { leastDepthM, maxWaveHeightM, maxWindMps }: LimitValues) {
    const { WAVE_HEIGHT: waves, WIND: wind, WATER_DEPTH, BED_DEPTH, WATER_LEVEL } = weather.of;
    const add = (
      cause: Cause,
      layers: readonly Layer[],
      read: (lng: number, lat: number, time: number) => Found,
      spare: () => number,
    ): void => {
      const grids = [...new Set(layers.map((layer) => layer.grid))];
      this.limits.push({
        cause,
        layers,
        grids,
        spare: (lng, lat, time) => (read(lng, lat, time) === 'time' ? -Infinity : spare()),
      });
    };
    if (weather.hasTide) {
      const layers = [...WATER_DEPTH.layers, ...BED_DEPTH.layers, ...WATER_LEVEL.layers];
      add(
        'depth',
        layers,
        weather.readDepth.bind(weather),
        () => weather.depthM - leastDepthM - DEPTH_MARGIN_M * this.caution,
      );
    }
    if (maxWaveHeightM !== undefined && waves.most > maxWaveHeightM) {
      add('waves', waves.layers, waves.read.bind(waves), () => maxWaveHeightM * (1 - MARGIN * this.caution) - waves.x);
    }
    if (maxWindMps !== undefined && wind.most > maxWindMps) {
      add(
        'wind',
        wind.layers,
        wind.read.bind(wind),
        () => maxWindMps * (1 - MARGIN * this.caution) - Math.hypot(wind.x, wind.y),
      );
    }
    this.exist = this.limits.length > 0;
    this.vary = this.limits.some(({ layers }) => layers.some((layer) => !layer.isSteady));
  }

  /** The limit that is broken anywhere on a leg sailed at a steady speed, or null. A wait is a leg of no length. */
  broken(a: LatLng, b: LatLng, leaveAt: number, arriveAt: number): Cause | null {
    const [east, north, seconds] = [b.longitude - a.longitude, b.latitude - a.latitude, arriveAt - leaveAt];
    for (const { cause, layers, grids, spare } of this.limits) {
      if (a === b && seconds === 0) {
        const left = spare(a.longitude, a.latitude, leaveAt);
        if (left < 0) return left === -Infinity ? 'forecast' : cause;
        continue;
      }
      const fractions = a === b ? [0, 1] : cuts(grids, a, b);
      const count = fractions.length;
      for (const layer of layers) layer.stampsWithin(leaveAt, arriveAt, fractions);
      if (fractions.length > count) fractions.sort((x, y) => x - y);
      const at = (share: number): number =>
        spare(a.longitude + share * east, a.latitude + share * north, leaveAt + share * seconds);
      for (let i = 1, start = at(0); i < fractions.length; i++) {
        const end = at(fractions[i]);
        const least =
          start < 0 || end < 0
            ? Math.min(start || 0, end || 0)
            : leastOfParabola(start, at((fractions[i - 1] + fractions[i]) / 2), end);
        if (least < 0) return least === -Infinity ? 'forecast' : cause;
        start = end;
      }
    }
    return null;
  }
}
