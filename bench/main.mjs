// Each module in areas/ exports `run({ data })`, and `peers = true` if it needs this folder's packages.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

const areas = readdirSync(new URL('./areas/', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: 'string' }, reference: { type: 'string' } },
});
if (!values.data || positionals.length === 0 || !positionals.every((area) => areas.includes(area))) {
  console.error(`Usage: npm run bench -- AREA... --data DIR [--reference DIR]\nAreas: ${areas.join(', ')}`);
  process.exit(2);
}

function installPeers() {
  const changed = (file) => statSync(new URL(file, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed('./node_modules/.package-lock.json') >= changed('./package-lock.json')) return;
  execSync('npm ci --no-audit --no-fund --ignore-scripts --loglevel=error', {
    cwd: import.meta.dirname,
    stdio: ['ignore', 2, 2],
  });
}

const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);
const data = fromCaller(values.data);
const reference = values.reference ? fromCaller(values.reference) : resolve(data, '../reference');
console.log(`Node ${process.versions.node} on ${cpus().length} × ${cpus()[0].model}`);
for (const name of positionals) {
  const area = await import(`./areas/${name}.mjs`);
  if (area.peers) installPeers();
  console.log(`\n${name}`);
  await area.run({ data, reference });
}
