// Brings a clone up to date, doing only the steps whose inputs changed. It uses no package, since it installs them.
//   node scripts/setup.mjs          install and generate
//   node scripts/setup.mjs build    also build
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const STAMPS = 'node_modules/.cache/wayline';
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// npm calls this script after an install, so that a git URL is built; an install that it began itself needs no second run.
if (process.env.WAYLINE_SETTING_UP) process.exit(0);

function filesOf(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesOf(join(path, name)));
}

function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesOf)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function run(command) {
  // Set-up talks on stderr, so that stdout belongs to the command that follows it.
  const { status } = spawnSync(command, {
    shell: true,
    env: { ...process.env, WAYLINE_SETTING_UP: '1' },
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) {
    console.error(`Set-up failed at: ${command}`);
    process.exit(status ?? 1);
  }
}

function step(name, inputs, output, work) {
  const stamp = join(STAMPS, name);
  const wanted = fingerprint(inputs);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error(`wayline: ${name}…`);
  work();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, wanted);
}

step('install', ['package-lock.json'], 'node_modules', () => {
  // npm's own record is newer than the lock file when someone has just installed by hand.
  const record = statSync('node_modules/.package-lock.json', { throwIfNoEntry: false });
  const fresh = record && record.mtimeMs >= statSync('package-lock.json').mtimeMs && existsSync('node_modules/tsx');
  if (!fresh) run('npm ci --include=dev --no-audit --no-fund --loglevel=error');
});

step('generate', ['prisma/models', 'scripts/prisma.mjs', 'package-lock.json'], 'src/store/generated', () =>
  run('node scripts/prisma.mjs generate'),
);

step('web-types', ['schema/schema.graphql', 'package-lock.json'], 'src/web/generated', () =>
  run('node scripts/web-types.mjs'),
);

if (process.argv[2] === 'build') {
  const layers = readdirSync('src').filter((name) => name !== 'web');
  step(
    'build',
    [...layers.map((name) => `src/${name}`), 'tsconfig.json', 'scripts/bundle-command.mjs', 'package-lock.json'],
    'dist/bin/wayline.js',
    () => {
      for (const name of layers) rmSync(`dist/${name}`, { recursive: true, force: true });
      run('npx tsc');
      run('node scripts/bundle-command.mjs');
    },
  );
  step(
    'index-world',
    ['src/base', 'src/geo', 'src/paths', 'src/sea', 'package-lock.json'],
    'dist/world/waters.bin',
    () => run(`node -e "import('./dist/sea/world.js').then((world) => world.prebuildWorld())"`),
  );
  step('build-web', ['src/web', 'vite.config.ts', 'package-lock.json'], 'dist/web/index.html', () =>
    run('npx vite build --logLevel warn'),
  );
}
