import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { chmodSync, existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { badInput } from '../base/errors.ts';
import type { Config } from './config.ts';

const OWNER_ONLY = 0o600;

export function tokenFile({ DATA_DIR }: Config): string {
  return join(DATA_DIR, 'admin-token');
}

/** ADMIN_TOKEN, or else a random token that is made once and kept in a file that only its owner can read. */
export function adminToken(config: Config): string {
  if (config.ADMIN_TOKEN) return config.ADMIN_TOKEN;
  const path = tokenFile(config);
  if (!existsSync(path)) {
    mkdirSync(config.DATA_DIR, { recursive: true });
    // Linking a finished file into place means that two servers starting together agree on one token.
    const draft = `${path}.${process.pid}`;
    writeFileSync(draft, `${randomBytes(32).toString('base64url')}\n`, { mode: OWNER_ONLY });
    try {
      linkSync(draft, path);
    } catch {
      if (!existsSync(path)) writeFileSync(path, readFileSync(draft), { mode: OWNER_ONLY });
    }
    rmSync(draft);
  }
  chmodSync(path, OWNER_ONLY);
  const token = readFileSync(path, 'utf8').trim();
  if (token === '') throw badInput(`${path} is empty. Delete it to get a new token, or set ADMIN_TOKEN.`);
  return token;
}

/** Gives the name of the admin who sent a request, or null. */
export type Identify = (request: Request) => string | null;

export function bearerCheck(token: string): Identify {
  // Digests have one length, so the comparison takes the same time whatever was sent.
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const expected = digest(token);
  return (request) => {
    const sent = /^Bearer +(.+)$/i.exec(request.headers.get('authorization') ?? '')?.[1];
    return sent !== undefined && timingSafeEqual(digest(sent), expected) ? 'admin' : null;
  };
}
