// Joins the compiled command and the packages that every start loads into a few files. Finding and parsing a thousand
// small modules was a third of the time from a restart to the first route. The library and the workers stay as compiled.
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { relative } from 'node:path';
import { build } from 'esbuild';

const OUT = 'dist/bin';
const BUNDLED =
  /^(graphql|graphql-yoga|@pothos\/.*|zod|lru-cache|temporal-polyfill|commander|cbor-x\/encode|kdbush|@prisma\/adapter-libsql|@libsql\/client\/sqlite3)$/;
const NATIVE = 'libsql';

const isOurs = (path) => relative('.', path).startsWith('dist');

const plugin = {
  name: 'wayline',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^./]/ }, ({ path, importer }) => {
      const inside = !importer || BUNDLED.test(path) || (!isOurs(importer) && path !== NATIVE);
      return inside ? undefined : { external: true };
    });
    // Each module still finds its files from where it was compiled to.
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!isOurs(path)) return undefined;
      const home = `new URL(${JSON.stringify(relative(OUT, path).replaceAll('\\', '/'))}, import.meta.url).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', home) };
    });
  },
};

rmSync(OUT, { recursive: true, force: true });
await build({
  entryPoints: { wayline: './dist/cli/main.js' },
  outdir: OUT,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  mainFields: ['module', 'main'],
  logLevel: 'warning',
  // Otherwise graphql looks for a second copy of itself on every type check, and a bundle cannot have one.
  define: { 'process.env.NODE_ENV': '"production"' },
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  plugins: [plugin],
});
chmodSync(`${OUT}/wayline.js`, 0o755);
