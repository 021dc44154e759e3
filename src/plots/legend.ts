// Observable Plot draws legends as HTML beside the SVG, and ramps on a canvas. These are plain SVG.
import type { Scale } from '@observablehq/plot';
import { ticks } from 'd3-array';
import { element, fitText, textElement, textWidthPx } from './markup.ts';

export interface LegendItem {
  readonly label: string;
  readonly color: string;
  /** A square if left out. */
  readonly shape?: 'square' | 'line' | 'dashed' | 'dot';
}

/** Markup drawn from (0, 0), and the height that it takes. */
export interface Block {
  readonly xml: string;
  readonly heightPx: number;
}

const FONT_PX = 12;
const ROW_PX = 20;
const RAMP_PX = 260;
const RAMP_STEPS = 65;

function symbol({ color, shape }: LegendItem, x: number, y: number): string {
  if (shape === 'dot') return element('circle', { cx: x + 8, cy: y + 8, r: 4, fill: color });
  if (shape === 'line' || shape === 'dashed') {
    const stroke = { stroke: color, 'stroke-width': 2, 'stroke-dasharray': shape === 'dashed' ? '4 2' : undefined };
    return element('line', { x1: x, x2: x + 16, y1: y + 8, y2: y + 8, ...stroke });
  }
  return element('rect', { x: x + 2, y: y + 2, width: 13, height: 13, fill: color });
}

export function swatches(items: readonly LegendItem[], label: string, widthPx: number): Block {
  let xml = label ? textElement(label, { x: 0, y: 13, 'font-weight': 600 }) : '';
  let x = label ? textWidthPx(label, FONT_PX) + 18 : 0;
  let y = 0;
  for (const item of items) {
    const text = fitText(item.label, widthPx - 36, FONT_PX);
    const width = 36 + textWidthPx(text, FONT_PX);
    if (x > 0 && x + width > widthPx) [x, y] = [0, y + ROW_PX];
    xml += symbol(item, x, y) + textElement(text, { x: x + 21, y: y + 13 });
    x += width;
  }
  return { xml, heightPx: y + ROW_PX };
}

function tickText(value: number): string {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-3) return value.toExponential();
  return value.toLocaleString('en', { notation: size < 1e4 ? 'standard' : 'compact', maximumSignificantDigits: 6 });
}

function ramp(scale: Scale, domain: readonly number[], label: string): Block {
  const [low, high] = [domain[0], domain[domain.length - 1]];
  const step = RAMP_PX / RAMP_STEPS;
  let xml = textElement(label, { x: 0, y: 13, 'font-weight': 600 });
  for (let i = 0; i < RAMP_STEPS; i++) {
    const fill = String(scale.apply(low + ((i + 0.5) / RAMP_STEPS) * (high - low)));
    xml += element('rect', { x: i * step, y: 19, width: step + 0.5, height: 10, fill });
  }
  for (const tick of ticks(low, high, 5)) {
    const x = high === low ? RAMP_PX / 2 : ((tick - low) / (high - low)) * RAMP_PX;
    xml += element('line', { x1: x, x2: x, y1: 19, y2: 33, stroke: 'currentColor' });
    xml += textElement(tickText(tick), { x, y: 45, 'text-anchor': 'middle', 'font-size': 11 });
  }
  return { xml, heightPx: 50 };
}

/** Swatches for a scale of categories, and a ramp for one of numbers. */
export function legendOfScale(scale: Scale, label: string, widthPx: number): Block {
  const domain: unknown[] = Array.from(scale.domain ?? []);
  if (scale.type !== 'ordinal' && scale.type !== 'categorical') return ramp(scale, domain.map(Number), label);
  const items = domain.map((value) => ({ label: String(value), color: String(scale.apply(value)) }));
  return swatches(items, label, widthPx);
}
