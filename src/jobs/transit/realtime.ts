import { setTimeout as sleep } from 'node:timers/promises';
import { limitExceeded, notFound, WaylineError } from '../../base/errors.ts';
import type { Store } from '../../store/store.ts';
import type { RealtimeReading } from '../../transit/gtfs/realtime.ts';
import { download } from '../download.ts';

const MAX_REALTIME_BYTES = 20 * 2 ** 20;

export function checkRealtimeSize(bytes: number): void {
  if (bytes > MAX_REALTIME_BYTES)
    throw limitExceeded(`A realtime feed is at most ${MAX_REALTIME_BYTES / 2 ** 20} MiB.`);
}

export interface RealtimeInput {
  readonly networkId: string;
  /** A feed replaces the last one of the same source. */
  readonly source: string;
  /** Bytes, or parsed JSON. */
  readonly feed: unknown;
  readonly maxAgeSeconds: number;
}

export async function applyRealtime(
  store: Store,
  { networkId, source, feed, maxAgeSeconds }: RealtimeInput,
  now: number,
): Promise<RealtimeReading> {
  const network = await store.networks.get(networkId);
  if (!network) throw notFound('network', networkId);
  const { readRealtime } = await import('../../transit/gtfs/realtime.ts');
  const reading = readRealtime(network, feed, now, maxAgeSeconds);
  await store.realtime.save({ networkId, source }, reading, now);
  return reading;
}

export interface Polling {
  readonly feeds: readonly { readonly networkId: string; readonly url: string }[];
  readonly everySeconds: number;
  readonly maxAgeSeconds: number;
  readonly now: () => number;
  /** Hears once each time a feed starts to fail. */
  readonly onError: (networkId: string, error: unknown) => void;
}

/** Fetches each feed again and again, until the function that it returns is called. A failed fetch leaves the last to expire. */
export function pollRealtime(
  store: Store,
  { feeds, everySeconds, maxAgeSeconds, now, onError }: Polling,
): () => Promise<unknown> {
  const controller = new AbortController();
  const { signal } = controller;
  const loops = feeds.map(async ({ networkId, url }, i) => {
    for (
      let failing = false;
      !signal.aborted;
      await sleep(everySeconds * 1000, undefined, { signal }).catch(() => undefined)
    ) {
      try {
        const { status, bytes } = await download(url, { maxBytes: MAX_REALTIME_BYTES, retries: 0, signal });
        if (status !== 200)
          throw new WaylineError('UNAVAILABLE', `${new URL(url).host} answered with status ${status}.`);
        await applyRealtime(store, { networkId, source: `poll ${i + 1}`, feed: bytes, maxAgeSeconds }, now());
        failing = false;
      } catch (error) {
        if (!failing && !signal.aborted) onError(networkId, error);
        failing = true;
      }
    }
  });
  return () => {
    controller.abort();
    return Promise.all(loops);
  };
}
