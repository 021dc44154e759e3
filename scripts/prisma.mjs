// Turns the one set of models into a client and migrations for each database.
//   generate        write both clients
//   migration NAME  write the SQL that takes the models at HEAD to the models on disk
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const PROVIDERS = ['sqlite', 'postgresql'];
const MODELS = 'prisma/models';

function prisma(provider, ...args) {
  return execFileSync(process.execPath, ['node_modules/prisma/build/index.js', ...args], {
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, WAYLINE_PRISMA_PROVIDER: provider, CHECKPOINT_DISABLE: '1' },
  });
}

function writeSchema(name, provider, models) {
  const path = `prisma/generated/${name}.prisma`;
  const header = `datasource db {
  provider = "${provider}"
}

generator client {
  provider            = "prisma-client"
  output              = "../../src/store/generated/${provider}"
  compilerBuild       = "small"
  moduleFormat        = "esm"
  importFileExtension = "ts"
}
`;
  mkdirSync('prisma/generated', { recursive: true });
  writeFileSync(path, [header, ...models].join('\n'));
  return path;
}

const git = (...args) => execFileSync('git', args, { encoding: 'utf8' });
const modelsOnDisk = () => readdirSync(MODELS).map((file) => readFileSync(`${MODELS}/${file}`, 'utf8'));
const modelsAtHead = () =>
  git('ls-tree', '--name-only', 'HEAD', `${MODELS}/`)
    .split('\n')
    .filter(Boolean)
    .map((file) => git('show', `HEAD:${file}`));

const [command, name] = process.argv.slice(2);
const stamp = new Date().toISOString().replace(/\D/g, '').slice(0, 14);
for (const provider of PROVIDERS) {
  const schema = writeSchema(provider, provider, modelsOnDisk());
  if (command === 'generate') {
    prisma(provider, 'generate');
  } else if (command === 'migration' && /^\w+$/.test(name ?? '')) {
    const before = writeSchema('before', provider, modelsAtHead());
    const sql = prisma(provider, 'migrate', 'diff', '--from-schema', before, '--to-schema', schema, '--script');
    const folder = `prisma/migrations/${provider}/${stamp}_${name}`;
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/migration.sql`, sql);
    console.log(`Wrote ${folder}/migration.sql`);
  } else {
    console.error('Usage: prisma.mjs generate | migration NAME');
    process.exit(2);
  }
}
