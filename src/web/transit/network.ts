import { decode } from '@googlemaps/polyline-codec';
import * as L from 'leaflet';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { type ApiError, request } from '../api/client.ts';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { useLoad, useQuery } from '../api/hooks.ts';
import { allPages } from '../api/pages.ts';
import { boxOf, fitMap, useMap } from '../map/hooks.ts';
import { useParams } from '../shell/params.ts';

export const SAMPLE_ID = 'barcelona';

const NETWORKS = graphql(`
  query Networks {
    networks {
      id name description timeZone revision
      bounds { west south east north }
      settings { walkKmh maxWalkKm maxTransfers }
    }
  }
`);
const STOPS = graphql(`
  query NetworkStops($network: ID!, $after: String) {
    page: stops(network: $network, first: 5000, after: $after) {
      nodes { id name latitude longitude version kind station { id } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const BRANCHES = graphql(`
  query NetworkBranches($network: ID!, $after: String) {
    page: branches(network: $network, first: 100, after: $after) {
      nodes { id name polyline mode hasTimetable line { color } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

export type Network = ResultOf<typeof NETWORKS>['networks'][number];
export type Stop = ResultOf<typeof STOPS>['page']['nodes'][number];
export type Branch = ResultOf<typeof BRANCHES>['page']['nodes'][number] & { readonly path: L.LatLngTuple[] };

/** All that the map draws of a network. */
export interface Drawing {
  readonly networkId: string;
  readonly stops: ReadonlyMap<string, Stop>;
  readonly branches: readonly Branch[];
}

export const latLngOf = ({ latitude, longitude }: { latitude: number; longitude: number }): L.LatLng =>
  L.latLng(latitude, longitude);
export const pathOf = (encoded: string): L.LatLngTuple[] => decode(encoded);

async function loadDrawing(network: string, signal: AbortSignal): Promise<Drawing> {
  const [stops, branches] = await Promise.all([
    allPages((after) => request(STOPS, { network, after }, { signal })),
    allPages((after) => request(BRANCHES, { network, after }, { signal })),
  ]);
  return {
    networkId: network,
    stops: new Map(stops.map((stop) => [stop.id, stop])),
    branches: branches.map((branch) => ({ ...branch, path: pathOf(branch.polyline) })),
  };
}

export interface CurrentNetwork {
  /** Null until they have loaded. */
  readonly networks: readonly Network[] | null;
  readonly network: Network | undefined;
  readonly drawing: Drawing | null;
  readonly error: ApiError | null;
  /** Looks for a new revision, which everything on screen then follows. */
  reload(): void;
}

let fitted: string | undefined;

/** The network that the URL names, or else the sample or the first. The map moves to it when it changes. */
export function useNetwork(): CurrentNetwork {
  const map = useMap();
  const wanted = useParams().network;
  const [reloads, setReloads] = useState(0);
  const list = useQuery(NETWORKS, {}, reloads);
  const networks = list.data?.networks ?? null;
  const network =
    networks?.find(({ id }) => id === wanted) ??
    (list.loading && wanted ? undefined : (networks?.find(({ id }) => id === SAMPLE_ID) ?? networks?.[0]));
  const drawn = useLoad(network ? `${network.id} ${network.revision}` : null, (signal) =>
    loadDrawing(network?.id ?? '', signal),
  );

  const bounds = useMemo(() => network?.bounds && boxOf(network.bounds), [network]);
  useEffect(() => {
    // Another page may have left the map far away.
    if (
      bounds &&
      (fitted !== network?.id ||
        !bounds.pad(1).contains(map.getCenter()) ||
        map.getBoundsZoom(bounds) > map.getZoom() + 3)
    )
      fitMap(map, bounds);
    fitted = network?.id ?? fitted;
  }, [map, network?.id, bounds]);

  const drawing = drawn.data?.networkId === network?.id ? drawn.data : null;
  return {
    networks,
    network,
    drawing,
    error: list.error ?? drawn.error,
    reload: () => setReloads((count) => count + 1),
  };
}
