import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../../bench/measure.mjs';
import { servingBrooklyn } from './brooklyn.ts';
import { withSite } from './site.ts';

const MOST_GROWTH = 1.1;
const MOVE = 'mutation($id: ID!, $latitude: Latitude) { updateStop(id: $id, input: { latitude: $latitude }) { id } }';

/** Routes on ten dates, with an edit every five seconds, which is what makes and drops caches. */
export const run = ({ quick, data }) =>
  withSite(async (site) => {
    const { server, route, anyStop } = await servingBrooklyn(site, data);
    const end = Date.now() + (quick ? 1 : 10) * 60_000;
    const samples = [];
    let routes = 0;
    for (let round = 0; Date.now() < end; round++) {
      const { id, latitude } = anyStop();
      await server.ask(MOVE, { id, latitude: latitude + 1e-5 * (round + 1) });
      for (const next = Date.now() + 5000; Date.now() < next; routes++, await sleep(10))
        await route(`2026-10-1${(round + (routes % 2)) % 10}`);
      samples.push(
        /^process_resident_memory_bytes (\d+)/m.exec(await (await fetch(`${server.url}/metrics`)).text())[1] / 2 ** 20,
      );
    }
    const fifths = [0, 1, 2, 3, 4].map((i) =>
      Math.round(median(samples.slice((i * samples.length) / 5, ((i + 1) * samples.length) / 5))),
    );
    const told = `${routes} routes and ${samples.length} edits; resident memory in each fifth of the time: ${fifths.join(', ')} MiB`;
    // The first fifth is the warm-up.
    assert.ok(fifths[4] <= MOST_GROWTH * fifths[1], told);
    return told;
  });
