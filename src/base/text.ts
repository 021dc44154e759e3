// Letters that Unicode does not decompose into a base and an accent.
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ı: 'i',
  ς: 'σ',
  '’': "'",
};

/** Text with case, accents and repeated spaces removed, for matching. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßæœøđðþłıς’]/g, (letter) => PLAIN[letter])
    .replace(/\s+/g, ' ')
    .trim();
}

/**
 * Ranks folded texts against a search: 0 for the same, 1 for its start, 2 for a part of it, 3 for all the words in
 * any order, and -1 for no match.
 */
export function matcher(search: string): (folded: string) => number {
  const wanted = fold(search);
  const words = wanted.split(' ');
  return (folded) => {
    const at = folded.indexOf(wanted);
    if (at >= 0) return at > 0 ? 2 : Number(folded !== wanted);
    return words.every((word) => folded.includes(word)) ? 3 : -1;
  };
}

/** An order that depends on neither locale nor database. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** At most `length` code units, never ending in half a character. */
export function cut(text: string, length: number): string {
  return text.slice(0, length).replace(/\p{Surrogate}$/u, '');
}
