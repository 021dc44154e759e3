// Observable Plot to one standalone SVG, with no browser. It knows no domain.
//
//   const svg = await renderFigure((Plot) => ({
//     title: 'Speed over the ground',
//     panels: [{
//       x: { label: 'Time (UTC)', type: 'utc' },
//       y: { label: 'Speed (knots)' },
//       color: { label: 'Route' },
//       marks: [Plot.line(rows, { x: 'time', y: 'knots', stroke: 'route' })],
//     }],
//   }));
//
// Import only types from '@observablehq/plot': the callback is handed the library, which loads on the first call.
// Drawing takes tens of milliseconds or more, so a server does it on a worker thread.
// Marks that need a canvas (raster) or a pointer (tip) do not work.
import type * as PlotModule from '@observablehq/plot';
import { type Block, type LegendItem, legendOfScale, swatches } from './legend.ts';
import { attributesOf, childrenAsXml, type DomNode, element, escapeXml, textElement, wrapText } from './markup.ts';

export type PlotLibrary = typeof PlotModule;

/**
 * The options of `Plot.plot`. Put the unit in each axis label. A `color` scale with a `label` gets a legend: swatches
 * for categories, a ramp for numbers.
 */
export interface Panel extends Omit<PlotModule.PlotOptions, 'title' | 'subtitle' | 'caption' | 'width' | 'legend'> {
  /** Legend entries for marks of a fixed colour. */
  readonly legend?: readonly LegendItem[];
}

export interface Figure {
  readonly title: string;
  readonly subtitle?: string;
  /** 720 if left out. */
  readonly widthPx?: number;
  /** Stacked from the top, each under its own legend. */
  readonly panels: readonly Panel[];
}

/** Colours that stay apart for colour-blind readers (Okabe and Ito). */
export const COLORS = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  red: '#d55e00',
  purple: '#cc79a7',
  sky: '#56b4e9',
  grey: '#8a939b',
  ink: '#1c2630',
} as const;

export const WIDTH_PX = 720;
/** Round a panel, unless it sets its own. */
export const MARGINS = { marginTop: 14, marginRight: 24, marginBottom: 50, marginLeft: 84 };
const PADDING_PX = 16;
const MAX_HEADING_LINES = 3;

function drawPanel(Plot: PlotLibrary, document: unknown, { legend, ...panel }: Panel, widthPx: number): Block[] {
  const axis = { labelAnchor: 'center', labelArrow: 'none', grid: true } as const;
  const plot = Plot.plot({
    height: 380,
    ...MARGINS,
    ...panel,
    ...(!panel.projection && {
      x: { ...axis, ...panel.x },
      y: { ...axis, labelOffset: (panel.marginLeft ?? MARGINS.marginLeft) - 10, ...panel.y },
    }),
    ...(panel.color && { color: { ...panel.color, legend: false } }),
    width: widthPx,
    figure: false,
    document: document as PlotModule.PlotOptions['document'],
  });
  const inner = widthPx - 2 * PADDING_PX;
  const scale = plot.scale('color');
  const legends = [
    ...(scale && panel.color?.label ? [legendOfScale(scale, panel.color.label, inner)] : []),
    ...(legend?.length ? [swatches(legend, '', inner)] : []),
  ];
  const node = plot as unknown as DomNode;
  return [
    ...legends.map((block) => ({ ...block, xml: element('g', { transform: `translate(${PADDING_PX})` }, block.xml) })),
    {
      xml: element('g', { 'text-anchor': 'middle' }, childrenAsXml(node)),
      heightPx: Number(attributesOf(node).height),
    },
  ];
}

function heading(text: string, fontPx: number, widthPx: number, style: Record<string, string | number>): Block {
  const lines = wrapText(text, widthPx - 2 * PADDING_PX, fontPx * (style['font-weight'] ? 1.05 : 1), MAX_HEADING_LINES);
  const linePx = fontPx + 4;
  return {
    xml: lines
      .map((line, i) => textElement(line, { x: PADDING_PX, y: fontPx + i * linePx, 'font-size': fontPx, ...style }))
      .join(''),
    heightPx: lines.length * linePx + 4,
  };
}

/** Plot numbers its clip paths and markers by a counter. Ids made from the content repeat, and differ between figures. */
function withStableIds(xml: string): string {
  const pattern = /(?<=id="|="url\(#)plot-(?:clip|marker)-\d+/g;
  const order = [...new Set(xml.match(pattern))];
  if (order.length === 0) return xml;
  const bare = xml.replace(pattern, '');
  let hash = 0;
  for (let i = 0; i < bare.length; i++) hash = (Math.imul(hash, 31) + bare.charCodeAt(i)) >>> 0;
  return xml.replace(pattern, (id) => `plot-${hash.toString(36)}-${order.indexOf(id)}`);
}

/** An SVG document with no script, style sheet or outside reference, fit for a file, an `img` or a page. */
export async function renderFigure(describe: (Plot: PlotLibrary) => Figure): Promise<string> {
  const [Plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const { title, subtitle, widthPx = WIDTH_PX, panels } = describe(Plot);
  const { document } = parseHTML('<!doctype html><html><body></body></html>') as unknown as { document: unknown };
  const blocks = [
    heading(title, 16, widthPx, { 'font-weight': 600 }),
    ...(subtitle ? [heading(subtitle, 12, widthPx, { fill: '#55616d' })] : []),
    ...panels.flatMap((panel) => drawPanel(Plot, document, panel, widthPx)),
  ];
  let body = '';
  let heightPx = 12;
  for (const block of blocks) {
    body += element('g', { transform: `translate(0,${heightPx})` }, block.xml);
    heightPx += block.heightPx;
  }
  heightPx += 8;
  const size = { width: widthPx, height: heightPx };
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    role: 'img',
    viewBox: `0 0 ${widthPx} ${heightPx}`,
    ...size,
    color: COLORS.ink,
    fill: 'currentColor',
    'font-family': 'system-ui, sans-serif',
    'font-size': 12,
  };
  const background = element('rect', { ...size, fill: '#fff' });
  return element('svg', root, element('title', {}, escapeXml(title)) + background + withStableIds(body));
}
