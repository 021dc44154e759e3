import { within } from '../base/errors.ts';
import { parseJson } from './json.ts';

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** One JSON value, or a list of them for a file with one on each line, as GeoJSON text sequences are (RFC 8142). */
export function parseJsonOrLines(text: string): unknown {
  const body = text.replaceAll('\x1e', '');
  const [first, second] = body.trim().split('\n', 2);
  if (second === undefined || !isJson(first)) return parseJson(body);
  return body.split('\n').flatMap((line, i) => (line.trim() ? [within(`Line ${i + 1}`, () => parseJson(line))] : []));
}
