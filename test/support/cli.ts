import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

/** The built command, which `npm test` brings up to date first. */
export const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const environment = (env) => ({ PATH: process.env.PATH, ...env });

export function wayline(args, env) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [COMMAND, ...args],
      { env: environment(env), maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** `wayline serve` on a free loopback port. */
export async function serve(env) {
  const child = spawn(process.execPath, [COMMAND, 'serve'], {
    env: environment({ PORT: '0', ...env }),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const banner = await Promise.race([
    once(child.stdout, 'data').then(String),
    exited.then(([code]) => Promise.reject(new Error(`The server exited with ${code}`))),
  ]);
  const url = /http:\/\/[\d.:]+/.exec(banner)[0];
  return {
    banner,
    url,
    async request(query, variables = {}, headers = {}) {
      const init = {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: JSON.stringify({ query, variables }),
      };
      return (await fetch(`${url}/graphql`, init)).json();
    },
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}
