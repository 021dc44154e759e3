import { badInput, messageOf } from '../base/errors.ts';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Parses JSON, or fails with the line and column of the fault. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [cause, position] = messageOf(error).split(/(?: in JSON)? at position /);
    const before = text.slice(0, Number.parseInt(position, 10));
    const place = position
      ? ` at line ${before.split('\n').length}, column ${before.length - before.lastIndexOf('\n')}`
      : '';
    throw badInput(`The file is not valid JSON${place}: ${cause.replace(/\s+/g, ' ')}.`);
  }
}
