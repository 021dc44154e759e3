import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { chunks } from '../../base/collections.ts';
import { limitExceeded, notFound } from '../../base/errors.ts';
import type { PlaceRef, RouteOptions } from '../../transit/plan/request.ts';
import type { JobKind } from '../jobs.ts';
import { transitTask } from './imports.ts';

export const MAX_JOB_MATRIX_SIDE = 10_000;
export const MAX_JOB_MATRIX_CELLS = 1_000_000;
const ORIGINS_PER_PART = 100;

export interface MatrixRequest {
  readonly networkId: string;
  readonly from: readonly PlaceRef[];
  readonly to: readonly PlaceRef[];
  readonly instant: number;
  readonly maxMinutes: number | null;
  readonly options: RouteOptions;
}

export interface Matrix {
  readonly departAt: string;
  readonly rows: (number | null)[][];
}

export function checkJobMatrixSize(origins: number, destinations: number): void {
  if (Math.max(origins, destinations) > MAX_JOB_MATRIX_SIDE || origins * destinations > MAX_JOB_MATRIX_CELLS) {
    throw limitExceeded(
      `A matrix job has at most ${MAX_JOB_MATRIX_SIDE} places on a side and ${MAX_JOB_MATRIX_CELLS} cells.`,
    );
  }
}

/** Every part carries the same revision of the network, so an edit meanwhile cannot split the answer. */
export const TRAVEL_TIME_MATRIX: JobKind<MatrixRequest, Matrix> = {
  name: 'startTravelTimeMatrix',
  async run(request, { store, spread, signal, onProgress }) {
    const network = await store.networks.get(request.networkId);
    if (!network) throw notFound('network', request.networkId);
    const shared = { data: network.data, stamp: randomUUID() };
    const parts = [...chunks(request.from, ORIGINS_PER_PART)];
    const rows: Matrix['rows'][] = [];
    const waiting = parts.entries();
    const failed = new AbortController();
    const stop = (): void => failed.abort(signal.reason);
    signal.addEventListener('abort', stop);
    const work = async (): Promise<void> => {
      for (const [i, from] of waiting) {
        signal.throwIfAborted();
        rows[i] = await spread.run(
          transitTask('matrixRows'),
          { ...request, ...shared, from },
          { signal: failed.signal },
        );
        onProgress(rows.filter(Boolean).length / parts.length, 'Searching');
      }
    };
    setMaxListeners(2 * spread.size + 10, failed.signal);
    await Promise.all(Array.from({ length: spread.size }, work)).finally(stop);
    return { departAt: network.zone.format(request.instant), rows: rows.flat() };
  },
};
