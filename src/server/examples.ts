import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../../schema/examples/', import.meta.url);

/** The example operations, in the order of their file names. The first is the one to try first. */
export function examples(): string[] {
  return readdirSync(FOLDER)
    .sort()
    .map((name) => readFileSync(new URL(name, FOLDER), 'utf8'));
}
