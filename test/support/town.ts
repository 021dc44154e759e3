import { KM_PER_DEGREE } from '../../src/geo/distance.ts';
import { readBranchFile } from '../../src/transit/files/read.ts';
import { TransitNetwork } from '../../src/transit/network.ts';

/** A point so many kilometres east and north of 0°, 0°, where a degree is the same both ways. */
export const at = (east, north = 0) => ({ latitude: north / KM_PER_DEGREE, longitude: east / KM_PER_DEGREE });

export const point = (east, north = 0) => ({ lat: north / KM_PER_DEGREE, lng: east / KM_PER_DEGREE });

/** A branch file from stops as `{ A: [east, north] }` and branches as `{ one: 'A B C' }` or `{ one: { stops, ...fields } }`. */
export function branchFile(stops, branches) {
  return Object.entries(branches).map(([branch_id, branch]) => {
    const { stops: ids, ...fields } = typeof branch === 'string' ? { stops: branch } : branch;
    return {
      branch_id,
      ...fields,
      stops: ids.split(' ').map((id) => ({ id, branch_id, name: `Stop ${id}`, ...at(...stops[id]) })),
    };
  });
}

export const bytes = (value) => Buffer.from(typeof value === 'string' ? value : JSON.stringify(value));

export const town = (stops, branches) =>
  new TransitNetwork(readBranchFile(bytes(branchFile(stops, branches)), 'town').data);

export const IMPORT_BRANCHES = `mutation($file: File!, $network: ID!, $replace: Boolean) {
  importBranches(file: $file, network: $network, replace: $replace) { stops branches lines findings { action message } }
}`;

export async function importBranches(server, network, file, replace = false) {
  return server.dataOf(
    await server.upload(
      IMPORT_BRANCHES,
      { network, replace },
      { file: file instanceof Uint8Array ? file : bytes(file) },
    ),
  );
}

/** A route's legs in a few words, such as "walk A, one C, walk". */
export const told = (route) =>
  route.legs.map(({ ride, to }) => `${ride?.branch.localId ?? 'walk'} ${to.stop?.localId ?? ''}`.trim()).join(', ');

/** What `work` throws. */
export function thrown(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error');
}

/** Two pairs of stops in New York, a short walk apart, with the places of the original specification's example. */
export const MANHATTAN = {
  branches: [
    ['route_1', ['1', 'Stop A', 40.7128, -74.006], ['2', 'Stop B', 40.758, -73.9855]],
    ['route_2', ['3', 'Stop C', 40.7589, -73.9851], ['4', 'Stop D', 40.7489, -73.9681]],
  ].map(([branch_id, ...stops]) => ({
    branch_id,
    stops: stops.map(([id, name, latitude, longitude]) => ({ id, branch_id, name, latitude, longitude })),
  })),
  trip: { from: { lat: '40.7128', lng: '-74.0060' }, to: { lat: '40.7489', lng: '-73.9681' } },
};
