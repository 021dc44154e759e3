// Fails when an import points down the list of layers, or a pure layer reaches for the outside world.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

const PURE = ['base', 'geo', 'formats', 'transit', 'paths', 'sea', 'weather', 'voyage', 'ocean', 'plots'];
const LAYERS = [...PURE, 'store', 'jobs', 'graphql', 'server', 'cli', 'web'];
const DATABASE = /^(@prisma\/|@libsql\/|pg$)/;
const SERVER = /^(graphql|@graphql|@pothos\/|piscina|pino|node:(http|net|child_process|worker_threads))/;

function faultOfImport(file, layer, specifier) {
  if (!specifier.startsWith('.')) {
    if (layer !== 'store' && DATABASE.test(specifier)) return 'only store/ talks to the database';
    return PURE.includes(layer) && SERVER.test(specifier) ? 'a pure layer loads no server code' : null;
  }
  const target = posix.join(posix.dirname(file), specifier);
  const targetLayer = target.split('/')[0];
  if (layer === 'web' && targetLayer !== 'web') return 'the browser app talks GraphQL only';
  if (layer !== 'store' && target.startsWith('store/generated')) return 'only store/ talks to the database';
  if (file.startsWith('transit/search/') && !/^(base|transit\/search)\//.test(target)) {
    return 'the search knows nothing of files, records or the API';
  }
  return LAYERS.indexOf(targetLayer) > LAYERS.indexOf(layer) ? `${layer}/ may not import ${targetLayer}/` : null;
}

/** The faults of one source file, given by its path below src/. */
export function faultsOf(file, text) {
  const layer = file.split('/')[0];
  if (!LAYERS.includes(layer)) return [`${file}: not in a known layer`];
  const faults = [];
  for (const [, specifier] of text.matchAll(/(?:from|import)\s*\(?\s*'([^']+)'/g)) {
    const fault = faultOfImport(file, layer, specifier);
    if (fault) faults.push(`${file}: imports ${specifier}, but ${fault}`);
  }
  if (PURE.includes(layer) && /process\.env|Date\.now\(|new Date\(\)/.test(text)) {
    faults.push(`${file}: a pure layer reads neither the environment nor the clock`);
  }
  return faults;
}

if (process.argv[1] === import.meta.filename) {
  const files = readdirSync('src', { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /\.tsx?$/.test(file) && !file.includes('/generated/'));
  const faults = files.flatMap((file) => faultsOf(file, readFileSync(`src/${file}`, 'utf8')));
  console.log(faults.length > 0 ? faults.join('\n') : `Imports point the right way in ${files.length} files.`);
  process.exitCode = faults.length > 0 ? 1 : 0;
}
