// SVG as text. Every string passes through `escapeXml` here, so users' text stays text.

export type Attributes = Readonly<Record<string, string | number | undefined>>;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
// XML 1.0 has no way to write these, not even as entities.
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]).replace(NOT_XML, '\ufffd');
}

/** An element around `content`, which is markup already. */
export function element(name: string, attributes: Attributes, content = ''): string {
  let tag = name;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) tag += ` ${key}="${escapeXml(shorten(key, String(value)))}"`;
  }
  return content === '' ? `<${tag}/>` : `<${tag}>${content}</${name}>`;
}

export function textElement(text: string, attributes: Attributes): string {
  return element('text', attributes, escapeXml(text));
}

const GEOMETRY = new Set(['d', 'x', 'y', 'x1', 'x2', 'y1', 'y2', 'cx', 'cy', 'r', 'width', 'height', 'transform']);

/** A hundredth of a pixel is enough, and halves the size of a busy plot. */
function shorten(key: string, value: string): string {
  return GEOMETRY.has(key) ? value.replace(/(\.\d\d)\d+(?![\de])/g, '$1') : value;
}

/** As much of a DOM node as writing it needs. */
export interface DomNode {
  readonly nodeType: number;
  readonly localName: string;
  readonly textContent: string | null;
  readonly attributes: Iterable<{ readonly name: string; readonly value: string }>;
  readonly childNodes: Iterable<DomNode>;
}

const TEXT_NODE = 3;

/** The children of a node as XML. Style sheets are left out: in a page they would leak, or break its content policy. */
export function childrenAsXml(parent: DomNode): string {
  let xml = '';
  for (const node of parent.childNodes) {
    if (node.nodeType === TEXT_NODE) xml += escapeXml(node.textContent ?? '');
    else if (node.localName !== 'style') xml += element(node.localName, attributesOf(node), childrenAsXml(node));
  }
  return xml;
}

export function attributesOf(node: DomNode): Record<string, string> {
  return Object.fromEntries(Array.from(node.attributes, ({ name, value }) => [name, value]));
}

/** Text cut to about `widthPx`. No font is at hand to measure with, so this takes an average letter. */
export function fitText(text: string, widthPx: number, fontPx: number): string {
  const letters = Array.from(text.replace(/\s+/g, ' '));
  const most = Math.floor(widthPx / (0.58 * fontPx));
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : letters.join('');
}

/** Text broken between words into at most `most` lines of about `widthPx`. */
export function wrapText(text: string, widthPx: number, fontPx: number, most: number): string[] {
  const lines: string[] = [];
  for (const word of text.slice(0, 2000).trim().split(/\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length === most || (lines.length > 0 && textWidthPx(longer, fontPx) <= widthPx))
      lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => fitText(line, widthPx, fontPx));
}

export function textWidthPx(text: string, fontPx: number): number {
  return Array.from(text).length * 0.58 * fontPx;
}
