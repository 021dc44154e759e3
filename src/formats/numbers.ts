const PLAIN = /^-?\d+(\.\d+)?$/;
const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

/**
 * A number as people and spreadsheets write it: a decimal point or comma, a typographic minus, or the apostrophe that
 * marks a cell as text. Thousands separators are refused, since "1.234,5" and "1,234.5" need a locale. NaN otherwise.
 */
export function parseDecimal(text: string): number {
  if (PLAIN.test(text)) return Number(text);
  const plain = text.trim().replace(/^'/, '').replace(/^[−–]/, '-');
  return DECIMAL.test(plain) ? Number(plain.replace(',', '.')) : NaN;
}

/** As `parseDecimal`, also with a degree sign, and a hemisphere letter out of `letters` ("NS" or "EW"). */
export function parseDegrees(text: string, letters: 'NS' | 'EW'): number {
  const match = /^([\d.,]+)\s*[°º]?\s*([NSEW])$/i.exec(text.trim());
  if (!match) return parseDecimal(text.replace(/[°º]\s*$/, ''));
  return parseDecimal(match[1]) * ([1, -1][letters.indexOf(match[2].toUpperCase())] ?? NaN);
}

const TRUE = ['true', 'yes', 'y', '1', 'si', 'sí', 'sim', 'verdadero', 'verdadeiro', 'wahr', 'vrai'];
const FALSE = ['false', 'no', 'n', '0', 'não', 'falso', 'falsch', 'faux'];

/** Spreadsheets write TRUE and FALSE in their own language. Null when it is neither. */
export function parseBoolean(text: string): boolean | null {
  const word = text.trim().toLowerCase();
  return TRUE.includes(word) ? true : FALSE.includes(word) ? false : null;
}
