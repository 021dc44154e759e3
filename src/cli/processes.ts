import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WaylineError } from '../base/errors.ts';
import { loadPrometheus, METRICS_MESSAGE } from '../server/metrics.ts';

const RESTART_MS = 1000;
/** What a process tells the first once it listens. */
export const STARTED_MESSAGE = 'wayline started';

/** Resolves at the first SIGINT or SIGTERM. Later ones are ignored, since a terminal and a parent may each send one. */
export function stopSignal(): Promise<unknown> {
  return new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop));
}

/** Keeps `count` servers on one port until told to stop, replacing any that dies. `onStarted` gets their greeting. */
export async function superviseProcesses(count: number, onStarted: (greeting: string) => void): Promise<void> {
  const aggregator = new (loadPrometheus().AggregatorRegistry)();
  let stopping = false;
  const running = new Set<Worker>();
  const fork = (index: number): Promise<string> =>
    new Promise((started, failed) => {
      // Realtime data is shared through the database, so one process fetches it.
      const worker = cluster.fork(index === 0 ? {} : { REALTIME_FEEDS: '' });
      running.add(worker);
      worker.on('error', () => undefined);
      worker.on('message', async ({ type, text }: { type?: string; text: string }) => {
        if (type === STARTED_MESSAGE) started(text);
        if (type === METRICS_MESSAGE) worker.send({ type, text: await aggregator.clusterMetrics().catch(() => '') });
      });
      worker.on('exit', async () => {
        running.delete(worker);
        failed(new WaylineError('UNAVAILABLE', 'A server process could not start.'));
        await sleep(RESTART_MS);
        if (!stopping) fork(index).catch(() => undefined);
      });
    });

  const stopped = stopSignal();
  try {
    // The first goes alone, so that a fault in the set-up is told once.
    const greeting = await fork(0);
    await Promise.all(Array.from({ length: count - 1 }, (_, i) => fork(i + 1)));
    onStarted(greeting);
    await stopped;
  } finally {
    stopping = true;
    await Promise.all([...running].map((worker) => worker.process.kill('SIGTERM') && once(worker, 'exit')));
  }
}
