import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startApp } from '../../support/app.ts';
import { importBranches } from '../../support/town.ts';

const TOLERANCE_MINUTES = 0.25;
const QUERY = `query($network: ID, $from: PlaceInput!, $to: PlaceInput!, $options: RouteOptions) {
  findRoute(network: $network, from: $from, to: $to, options: $options) { durationSeconds }
}`;

export const handles = (name) => name.startsWith('branches');

export async function check({ cases }, run) {
  const server = await startApp();
  try {
    const files = [...new Set(cases.map((item) => item.network))];
    for (const [i, file] of files.entries())
      await importBranches(server, `n${i}`, readFileSync(join(run.data, 'branches', file)));
    for (const [i, { network, from, to, options, expected }] of cases.entries()) {
      await run.test(`case ${i}`, async () => {
        const { data, errors } = await server.request(
          QUERY,
          { network: `n${files.indexOf(network)}`, from, to, options },
          {},
        );
        assert.equal(errors?.[0].extensions?.code, expected.error);
        if (expected.error) return;
        const minutes = data.findRoute.durationSeconds / 60;
        assert.ok(
          Math.abs(minutes - expected.minutes) <= TOLERANCE_MINUTES,
          `${minutes} minutes, expected ${expected.minutes}`,
        );
      });
    }
  } finally {
    await server.close();
  }
}
