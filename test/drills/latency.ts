import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { figure, quantile } from '../../bench/measure.mjs';
import { IMPORT_GTFS } from '../support/gtfs.ts';
import { servingBrooklyn } from './brooklyn.ts';
import { until, withSite } from './site.ts';

const MOST_MS = 50;
const VOYAGE = readFileSync('schema/examples/30-plan-voyage.graphql', 'utf8');

export const run = ({ data }) =>
  withSite(async (site) => {
    const { server, feed, route } = await servingBrooklyn(site, data);
    const { id } = (await server.upload(IMPORT_GTFS, { network: 'second' }, { file: readFileSync(feed) })).data
      .importGtfs;
    const state = { busy: true, voyages: 0 };
    const imported = until(
      'the import',
      async () => (await server.ask(`{ job(id: "${id}") { state } }`)).state === 'SUCCEEDED',
      250,
    ).finally(() => {
      state.busy = false;
    });
    const sailing = (async () => {
      for (; state.busy; state.voyages++) await server.ask(VOYAGE);
    })();
    const times = [];
    for (; state.busy; await sleep(5)) times.push(await route());
    await Promise.all([imported, sailing]);
    const told = `${times.length} routes during an import and ${state.voyages} voyage optimisations: median ${figure(quantile(times, 0.5))} ms, p99 ${figure(quantile(times, 0.99))} ms, slowest ${figure(quantile(times, 1))} ms`;
    assert.ok(quantile(times, 0.99) < MOST_MS, told);
    return told;
  });
