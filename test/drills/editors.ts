import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { withSite } from './site.ts';

const EDITORS = 50;
const READ = '{ stop(id: "barcelona:zona") { name version } }';
const WRITE =
  'mutation($name: String, $version: Int) { updateStop(id: "barcelona:zona", input: { name: $name }, expectedVersion: $version) { id } }';

/** Each editor adds its mark to one stop's name, through one of two servers, and tries again after a conflict. */
export const run = () =>
  withSite(async (site) => {
    const servers = [await site.serve(), await site.serve()];
    let conflicts = 0;
    const edit = async (editor) => {
      const server = servers[editor % 2];
      for (let tries = 0; tries < 500; tries++, conflicts++) {
        const { name, version } = await server.ask(READ);
        const { errors } = await server.admin(WRITE, { name: `${name} #${editor}`, version });
        if (!errors) return;
        assert.equal(errors[0].extensions.code, 'CONFLICT');
        await sleep(Math.random() * 600);
      }
    };
    await Promise.all(Array.from({ length: EDITORS }, (_, editor) => edit(editor)));
    const { name, version } = await (await site.serve()).ask(READ);
    assert.deepEqual([new Set(name.match(/#\d+/g)).size, version], [EDITORS, EDITORS + 1]);
    return `${EDITORS} editors of one stop on two servers lost no update, after ${conflicts} conflicts`;
  });
