import { badInput } from '../../base/errors.ts';
import { parseJson } from '../../formats/json.ts';
import { decodeText, LEGACY_ENCODING } from '../../formats/text.ts';
import { makeInfo } from '../records.ts';
import type { ImportedNetwork } from '../report.ts';
import { Assembler } from './assembler.ts';
import { checkBranchFileSize } from './formats.ts';
import { readCsvBranches } from './read-csv.ts';
import { readJsonBranches } from './read-json.ts';

export interface BranchFileOptions {
  readonly encoding?: string | null;
  /** For a file that names none. */
  readonly timeZone?: string | null;
}

/** Reads JSON, GeoJSON or CSV, told apart by content and not by name. */
export function readBranchFile(
  bytes: Uint8Array,
  id: string,
  { encoding, timeZone }: BranchFileOptions = {},
): ImportedNetwork {
  checkBranchFileSize(bytes.length);
  const { text, guessed } = decodeText(bytes, encoding);
  const assembler = new Assembler();
  if (guessed) {
    assembler.report.note(
      'NOTE',
      `Text that is not UTF-8 was read as ${LEGACY_ENCODING}. If names look wrong, give its encoding.`,
      null,
    );
  }
  if (text.trim() === '') throw badInput('The file is empty.');
  if (/^\s*(\{|\[\s*([[\]{"\d]|$))/.test(text)) readJsonBranches(parseJson(text), assembler);
  else readCsvBranches(text, assembler);
  const imported = assembler.finish(id);
  // An export of an empty network states its settings; anything else with no stops is a mistake.
  if (imported.data.stops.size === 0 && Object.keys(imported.stated).length === 0)
    throw badInput('The file holds no stops.');
  if (!timeZone || imported.stated.timeZone) return imported;
  const { data, stated } = imported;
  return {
    ...imported,
    data: { ...data, info: makeInfo({ ...data.info, timeZone }) },
    stated: { ...stated, timeZone },
  };
}
