import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serve } from '../support/cli.ts';
import { ROUTE, withSite } from './site.ts';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const LIBRARIES = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => join('wayline', path));
// npm passes its own settings to scripts, and a user's shell has none of them.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD)/i.test(name)));
const sh = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

async function tryAsUser(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  sh(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  const installed = join(folder, 'node_modules/wayline');
  const listing = () =>
    readdirSync(installed, { recursive: true }).map((name) => `${name} ${statSync(join(installed, name)).mtimeMs}`);
  const before = listing();

  assert.match(sh(folder, 'npx', '--no', '--', 'wayline', '--version'), /^\d+\.\d+/);
  const server = await serve({}, { command: join(folder, 'node_modules/.bin/wayline'), cwd: folder });
  try {
    assert.equal((await server.request(ROUTE)).errors, undefined);
    const script = /src="\.(\/assets\/[^"]+)"/.exec(await (await fetch(server.url)).text())[1];
    assert.equal((await fetch(server.url + script)).status, 200);
    const { errors } = await server.request(
      '{ findSeaRoute(from: { port: "NLRTM" }, to: { port: "SGSIN" }) { length } }',
    );
    assert.equal(errors, undefined);
  } finally {
    await server.stop();
  }
  assert.ok(existsSync(join(folder, 'data/wayline.db')));
  assert.deepEqual(listing(), before, 'the server wrote into its package');

  const lines = LIBRARIES.map(
    (name, i) => `import * as library${i} from '${name}';\nconsole.log(Object.keys(library${i}).length);\n`,
  );
  writeFileSync(join(folder, 'use.js'), lines.join(''));
  assert.ok(
    sh(folder, process.execPath, 'use.js')
      .trim()
      .split('\n')
      .every((count) => count > 0),
  );
  // Were the types missing or `any`, each expected error would fail to come.
  writeFileSync(
    join(folder, 'use.ts'),
    lines.map((line, i) => `${line}// @ts-expect-error\nlibrary${i}.noSuchExport;\n`).join(''),
  );
  sh(folder, resolve('node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'use.ts');
}

/** The git URL installs the last commit, not the files on disk. */
export const run = () =>
  withSite(async ({ folder }) => {
    sh('.', 'npm', 'pack', '--pack-destination', folder);
    await tryAsUser(
      join(folder, 'tarball'),
      join(
        folder,
        readdirSync(folder).find((name) => name.endsWith('.tgz')),
      ),
    );
    await tryAsUser(join(folder, 'git'), `git+${pathToFileURL('.')}#${sh('.', 'git', 'rev-parse', 'HEAD').trim()}`);
    return `the tarball and the git URL each serve routes and the app, and import ${LIBRARIES.join(', ')} with their types`;
  });
