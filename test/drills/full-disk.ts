import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@libsql/client/sqlite3';
import { IMPORT_BRANCHES } from '../support/town.ts';
import { ADD_STOP, edition, ROUTE, withSite } from './site.ts';

/** A real disk of 8 MB where mounting is allowed. Elsewhere, a cap on the size of the server's files makes writes fail alike. */
function smallDisk(folder) {
  try {
    execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=8m', 'tmpfs', folder], { stdio: 'ignore' });
  } catch {
    const cap = (pid, bytes) => execFileSync('prlimit', ['--pid', String(pid), `--fsize=${bytes}:`]);
    return {
      kind: 'a capped file size',
      fill: (pid) => cap(pid, 600_000),
      free: (pid) => cap(pid, 'unlimited'),
      remove() {},
    };
  }
  const ballast = join(folder, 'ballast');
  return {
    kind: 'a full tmpfs',
    fill: () => writeFileSync(ballast, Buffer.alloc(statfsSync(folder).bavail * statfsSync(folder).bsize - 200_000)),
    free: () => rmSync(ballast),
    remove: () => execFileSync('umount', ['--lazy', folder]),
  };
}

export const run = () =>
  withSite(async (site) => {
    const folder = join(site.folder, 'disk');
    mkdirSync(folder);
    const disk = smallDisk(folder);
    const DATABASE_URL = `file:${join(folder, 'wayline.db')}`;
    try {
      const server = await site.serve({ DATABASE_URL });
      disk.fill(server.pid);
      const refusal = {
        code: 'UNAVAILABLE',
        message: 'The database cannot write: its disk is full or failing. Nothing was changed.',
      };
      const errorOf = ({ errors }) => errors && { code: errors[0].extensions.code, message: errors[0].message };
      assert.deepEqual(
        errorOf(await server.upload(IMPORT_BRANCHES, { network: 'big' }, { file: edition(1, 30_000) })),
        refusal,
      );
      let [saved, error] = [0, undefined];
      for (; saved < 2000; saved++) {
        error = errorOf(await server.admin(ADD_STOP, { id: `n${saved}` }));
        if (error) break;
      }
      assert.deepEqual(error, refusal);
      await server.ask(ROUTE);

      disk.free(server.pid);
      await server.ask(ADD_STOP, { id: 'after' });
      await server.stop('SIGKILL');
      const again = await site.serve({ DATABASE_URL });
      assert.equal((await again.ask('{ stops(search: "New") { totalCount } }')).totalCount, saved + 1);
      assert.deepEqual(await again.ask('{ networks { id } }'), [{ id: 'barcelona' }]);
      const client = createClient({ url: DATABASE_URL });
      assert.equal((await client.execute('PRAGMA integrity_check')).rows[0][0], 'ok');
      client.close();
      return `with ${disk.kind}, an import and an edit were refused clearly, routes went on, and all ${saved + 1} saved edits were kept`;
    } finally {
      disk.remove();
    }
  });
