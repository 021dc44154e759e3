import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { seeded } from '../../bench/measure.mjs';
import { IMPORT_BRANCHES } from '../support/town.ts';
import { ADD_STOP, edition, until, withSite } from './site.ts';

const STATE = `query($after: String) {
  added: stops(network: "barcelona", search: "New", first: 5000, after: $after) { nodes { localId } pageInfo { hasNextPage endCursor } }
}`;
const FEED = `{
  branches(network: "feed") { nodes { stops { name } } }
  network(id: "feed") { revision stopCount }
  edits(network: "feed", first: 1) { nodes { revision } }
}`;

async function check(server, acknowledged) {
  const stored = new Set();
  for (let page = { pageInfo: { hasNextPage: true } }; page.pageInfo.hasNextPage; ) {
    page = await server.ask(STATE, { after: page.pageInfo.endCursor });
    for (const { localId } of page.nodes) stored.add(localId);
  }
  assert.deepEqual(
    acknowledged.stops.filter((id) => !stored.has(id)),
    [],
    'acknowledged edits are missing',
  );
  if (acknowledged.edition < 0) return;
  const { branches, network, edits } = (await server.admin(FEED)).data;
  const names = branches.nodes.flatMap((branch) => branch.stops.map((stop) => stop.name));
  const number = Number(names[0].split(' ')[1]);
  assert.deepEqual([...new Set(names)], [`edition ${number}`], 'the network is half replaced');
  assert.deepEqual(
    [names.length, network.stopCount, edits.nodes[0].revision],
    [600 + (number % 7), names.length, network.revision],
  );
  assert.ok(number >= acknowledged.edition, 'an acknowledged import is missing');
}

export const run = ({ quick }) =>
  withSite(async (site) => {
    const kills = quick ? 3 : 100;
    const random = seeded(1);
    const acknowledged = { stops: [], edition: -1, imports: 0 };
    let [stop, number] = [0, 0];
    for (let kill = 0; kill < kills; kill++) {
      const server = await site.serve();
      await check(server, acknowledged);
      // Each goes on until its connection breaks.
      const keepOn = async (step) => {
        for (;;) {
          const answer = await step().catch(() => null);
          if (!answer) return;
          assert.equal(answer.errors, undefined);
          answer.done();
        }
      };
      const { imports } = acknowledged;
      const loops = [
        keepOn(async (id = `n${stop++}`) => ({
          ...(await server.admin(ADD_STOP, { id })),
          done: () => acknowledged.stops.push(id),
        })),
        keepOn(async (next = number++) => ({
          ...(await server.upload(IMPORT_BRANCHES, { network: 'feed', replace: true }, { file: edition(next) })),
          done: () => Object.assign(acknowledged, { edition: next, imports: acknowledged.imports + 1 }),
        })),
      ];
      await until('an import', () => acknowledged.imports > imports, 5);
      await sleep(random() * 400);
      await server.stop('SIGKILL');
      await Promise.all(loops);
    }
    await check(await site.serve(), acknowledged);
    return `${kills} kills; all ${acknowledged.stops.length} acknowledged edits kept, and the network whole after each of them (${acknowledged.imports} imports)`;
  });
