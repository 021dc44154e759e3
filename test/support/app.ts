import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createApp } from '../../src/server/app.ts';
import { readConfig } from '../../src/server/config.ts';

export const TOKEN = 'test-token';
export const ADMIN = { authorization: `Bearer ${TOKEN}` };

/** Settings for an empty database of its own: a SQLite file, or a schema of the Postgres in TEST_DATABASE_URL. */
export function freshDatabase() {
  const folder = mkdtempSync(join(tmpdir(), 'wayline-'));
  const postgres = process.env.TEST_DATABASE_URL;
  const DATABASE_URL = postgres
    ? `${postgres}?schema=t${randomUUID().replaceAll('-', '')}`
    : `file:${join(folder, 'test.db')}`;
  return {
    folder,
    env: { DATABASE_URL, DATA_DIR: folder },
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

/** A multipart request in which each of `files` is the variable of that name. */
export function uploadForm(query, variables, files) {
  const form = new FormData();
  const names = Object.keys(files);
  form.set(
    'operations',
    JSON.stringify({ query, variables: { ...variables, ...Object.fromEntries(names.map((name) => [name, null])) } }),
  );
  form.set('map', JSON.stringify(Object.fromEntries(names.map((name) => [name, [`variables.${name}`]]))));
  for (const name of names) form.set(name, files[name] instanceof File ? files[name] : new File([files[name]], name));
  return form;
}

/** The server in this process. Set `clock.now` to fix the time. */
export async function startApp(env = {}) {
  const database = freshDatabase();
  const config = readConfig({ ADMIN_TOKEN: TOKEN, LOG_LEVEL: 'error', ...database.env, ...env });
  const clock = { now: undefined };
  const app = await createApp(config, () => clock.now ?? Date.now() / 1000);
  const fetch = (path, init) => app.yoga.fetch(new Request(`http://localhost${path}`, init));
  const send = async (init) => (await fetch('/graphql', { method: 'POST', ...init })).json();
  const request = (query, variables = {}, headers = ADMIN) =>
    send({ headers: { 'content-type': 'application/json', ...headers }, body: JSON.stringify({ query, variables }) });
  const dataOf = ({ data, errors }) => {
    if (errors) throw new Error(`Unexpected errors: ${JSON.stringify(errors)}`);
    return Object.keys(data).length === 1 ? Object.values(data)[0] : data;
  };
  const upload = (query, variables, files, headers = ADMIN) =>
    send({ headers, body: uploadForm(query, variables, files) });
  return {
    app,
    config,
    clock,
    store: app.services.store,
    fetch,
    request,
    upload,
    dataOf,
    /** The answer's only field, or all its fields if it has several. Throws on any error. */
    ask: async (query, variables, headers) => dataOf(await request(query, variables, headers)),
    /** The first error, with its extensions beside the message. Throws if there is none. */
    async failure(query, variables, headers) {
      const { data, errors } = await request(query, variables, headers);
      if (!errors) throw new Error(`Expected an error, got ${JSON.stringify(data)}`);
      return { message: errors[0].message, ...errors[0].extensions };
    },
    /** Polls a job until it ends, and returns `fields` of it. */
    async finished(id, fields = '') {
      for (;;) {
        const job = dataOf(
          await request(`query($id: ID!) { job(id: $id) { state error { code message } ${fields} } }`, { id }),
        );
        if (job.state !== 'QUEUED' && job.state !== 'RUNNING') return job;
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    },
    async close() {
      await app.close();
      database.remove();
    },
  };
}
