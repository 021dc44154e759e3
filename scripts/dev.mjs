// Serves from the source, restarting when it changes, and rebuilds the browser app likewise.
import { spawn } from 'node:child_process';

const children = [
  ['node_modules/vite/bin/vite.js', 'build', '--watch', '--logLevel', 'warn'],
  ['node_modules/tsx/dist/cli.mjs', 'watch', '--clear-screen=false', 'src/cli/main.ts', 'serve'],
].map((args) => spawn(process.execPath, args, { stdio: 'inherit' }));

const stop = () => children.map((child) => child.kill());
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop);
for (const child of children) child.on('exit', stop);
