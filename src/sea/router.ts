import type { Feature, GeoJSON, LineString } from 'geojson';
import { checkInteger } from '../base/checks.ts';
import { lazy } from '../base/collections.ts';
import { finish } from '../base/progress.ts';
import { worldLand } from '../geo/land-world.ts';
import { buildGraph, checkHasEdges, readLines } from '../paths/graph.ts';
import { areasOr, checkArea, checkAreas, type PortAreaInput, type PreferredPort, preferredPortsAt } from './areas.ts';
import { LaneRouter } from './lane-router.ts';
import { LANE_TOLERANCE_DEGREES, lanesOf } from './lanes.ts';
import { locate } from './places.ts';
import { planSeaMatrix, planSeaRoute, type SeaSources } from './plan.ts';
import type { PortList } from './port-choice.ts';
import { portsFromGeoJSON } from './port-files.ts';
import { checkPort, type Port, PortBook, type PortInput, type PortQuery } from './ports.ts';
import type { SeaOptions, SeaPlace, SeaRouteOptions } from './request.ts';
import type { SeaRoute } from './route.ts';
import { checkUnit, fromKm, type UnitName } from './units.ts';
import { WaterRouter } from './water-router.ts';
import { loadWorldLanes, loadWorldWaters } from './world.ts';
import { worldPorts } from './world-ports.ts';

const worldLanes: () => LaneRouter = lazy(() => new LaneRouter(loadWorldLanes()));
export const worldWaters: () => WaterRouter = lazy(() => new WaterRouter(worldLand(), loadWorldWaters()));

export interface SeaRouterOptions {
  /** Lines, in place of the built-in lanes. Their `passage`, `weight` and `oneway` count. */
  readonly lanes?: GeoJSON | readonly GeoJSON[];
  /** Also join those lanes where they cross with no shared vertex. */
  readonly joinCrossings?: boolean;
  /** In place of the built-in ports. */
  readonly ports?: GeoJSON | readonly PortInput[];
  readonly areas?: readonly PortAreaInput[];
}

export interface InUnit {
  /** Kilometres unless given. */
  readonly unit?: UnitName;
}

export interface PreferredPortOptions {
  /** In place of the router's own. */
  readonly areas?: readonly PortAreaInput[];
  readonly top?: number;
  /** False lets a point outside every area use the nearest one. */
  readonly strictArea?: boolean;
}

function portListOf({ ports, areas = [] }: SeaRouterOptions): PortList {
  const given = Array.isArray(ports) ? { ports: ports.map(checkPort), areas: [] } : ports && portsFromGeoJSON(ports);
  const book = given ? new PortBook(given.ports) : worldPorts().book;
  return { book, areas: checkAreas([...(given?.areas ?? []), ...areas.map(checkArea)], book) };
}

/** Sea routes on the built-in world, or on lanes and ports of your own. World data loads when it is first needed. */
export class SeaRouter {
  private readonly sources: SeaSources;

  constructor(options: SeaRouterOptions = {}) {
    const { lanes, joinCrossings } = options;
    const graph =
      lanes && checkHasEdges(buildGraph(readLines(lanes), { tolerance: LANE_TOLERANCE_DEGREES, joinCrossings }));
    const ports = lazy(() => portListOf(options));
    if (options.ports || options.areas) ports();
    this.sources = { ownLanes: graph ? new LaneRouter(lanesOf(graph)) : null, worldLanes, waters: worldWaters, ports };
  }

  /** Throws NO_ROUTE when there is none. */
  findRoute(from: SeaPlace, to: SeaPlace, options: SeaRouteOptions = {}): SeaRoute {
    return finish(planSeaRoute(this.sources, from, to, options));
  }

  findDistance(from: SeaPlace, to: SeaPlace, options: SeaRouteOptions & InUnit = {}): number {
    return fromKm(this.findRoute(from, to, options).distanceKm, options.unit ?? 'km');
  }

  /** A row for each of `from`. Null where there is no route. */
  distanceMatrix(
    from: readonly SeaPlace[],
    to: readonly SeaPlace[] = from,
    options: SeaOptions & InUnit = {},
  ): (number | null)[][] {
    const unit = checkUnit(options.unit ?? 'km');
    return finish(planSeaMatrix(this.sources, from, to, options)).map((row) => row.map((km) => km && fromKm(km, unit)));
  }

  findPort(code: string): Port | undefined {
    return this.sources.ports().book.find(code);
  }

  /** The nearest or best match first. */
  searchPorts(query: PortQuery = {}): Port[] {
    return this.sources
      .ports()
      .book.search(query)
      .map(({ node }) => node);
  }

  /** The ports of the smallest area that holds a place, largest share first. */
  preferredPorts(place: SeaPlace, { areas, top, strictArea = true }: PreferredPortOptions = {}): PreferredPort[] {
    const { book, areas: own } = this.sources.ports();
    const found = preferredPortsAt(
      locate(place, () => book),
      areasOr(areas, own, book),
      book,
      strictArea,
    );
    return found.slice(0, top === undefined ? top : checkInteger('top', top, 0, Infinity));
  }
}

/** A route as a GeoJSON feature, with its figures as properties. */
export function seaRouteToGeoJSON(route: SeaRoute, { unit = 'km' }: InUnit = {}): Feature<LineString> {
  const { geometry, distanceKm, durationSeconds, passages, from, to, waypoints } = route;
  const length = fromKm(distanceKm, unit);
  const properties = {
    length,
    unit: checkUnit(unit),
    durationSeconds,
    passages,
    waypointCount: waypoints.length,
    from,
    to,
  };
  return { type: 'Feature', geometry, properties };
}
