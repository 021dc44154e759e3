import { checkSize, concat, indexesWhere } from '../../ocean/numbers.ts';
import { extent } from '../../ocean/statistics.ts';
import type { OceanTable } from '../../ocean/table.ts';
import { lengthsOf, needAxis } from '../../ocean/waves/grid.ts';
import type { WaveMatrix } from '../../ocean/waves/performance.ts';
import type { Spectrum } from '../../ocean/waves/spectrum.ts';
import { renderFigure } from '../figure.ts';
import {
  checkSome,
  inkOn,
  linePoints,
  minuteOf,
  PALETTE,
  periodOf,
  TIME_AXIS,
  type Titled,
  timeLine,
} from './parts.ts';

const MAX_PANELS = 16;
const MAX_CELLS = 5000;
/** Model spectra number their sea states on the time axis, from 0. */
const isNumbered = (times: Float64Array): boolean => times.every((time, i) => time === i);

/** At most `most` spectra, by taking the mean over time and then the first locations, each with a name. */
export function fewSpectra(all: Spectrum, most: number): { spectrum: Spectrum; names: string[]; subtitle: string } {
  const [timeCount, locations] = lengthsOf(all.data);
  checkSome(timeCount * locations);
  const isMean = timeCount > 1 && timeCount * locations > most;
  const spectrum = isMean ? all.meanOverTime() : all;
  const { times } = spectrum.data;
  const names = Array.from({ length: Math.min(most, (isMean ? 1 : timeCount) * locations) }, (_, row) => {
    const at = Math.floor(row / locations);
    const when = times && timeCount > 1 ? [isNumbered(times) ? `Sea state ${at + 1}` : minuteOf(times[at])] : [];
    return [...when, ...(locations > 1 ? [`Location ${row % locations}`] : [])].join(', ');
  });
  const subtitle = [
    isMean && `Mean of ${timeCount.toLocaleString('en')} spectra`,
    all.data.times && !isNumbered(all.data.times) && periodOf(all.data.times),
    locations > most && `the first ${most} of ${locations} locations`,
  ];
  return { spectrum, names, subtitle: subtitle.filter(Boolean).join(', ') };
}

/** Such as "m²/Hz/deg". */
export function unitLabel(units: string): string {
  return units.replace(/ (\S+)\^-1(?= |$)/g, '/$1').replaceAll(/\^2(?![\d.])/g, '²');
}

export interface SpectrumPlotOptions extends Titled {
  /** Draws S/2π against ω = 2πf, as MHKiT does. */
  readonly angular?: boolean;
  readonly maxFrequencyHz?: number;
}

export function plotSpectrum(given: Spectrum, options: SpectrumPlotOptions = {}): Promise<string> {
  const { spectrum, names, subtitle } = fewSpectra(given.toOmnidirectional(), PALETTE.length);
  const { energy, units } = spectrum.data;
  const all = needAxis(spectrum.data, 'frequenciesHz');
  const frequencies = all.filter((f) => f <= (options.maxFrequencyHz ?? Infinity));
  const turn = options.angular ? 2 * Math.PI : 1;
  const lines = names.map((_, row) =>
    linePoints(
      frequencies.map((f) => f * turn),
      frequencies.map((_, i) => energy[row * all.length + i] / turn),
      Infinity,
    ),
  );
  checkSome(lines.flat().length, 'Every density is missing.');
  const unit = unitLabel(units).replace('/Hz', options.angular ? '·s/rad' : '/Hz');
  return renderFigure((Plot) => ({
    title: options.title ?? 'Wave spectrum',
    subtitle,
    panels: [
      {
        x: { label: options.angular ? 'Angular frequency (rad/s)' : 'Frequency (Hz)' },
        y: { label: `Spectral density (${unit})`, zero: true, nice: true },
        legend: names.length > 1 ? names.map((label, i) => ({ label, color: PALETTE[i], shape: 'line' })) : [],
        marks: lines.map((points, i) => Plot.line(points, { stroke: PALETTE[i], marker: points.length === 1 })),
      },
    ],
  }));
}

export function plotHeightSeries(spectrum: Spectrum, options: Titled = {}): Promise<string> {
  const times = needAxis(spectrum.data, 'times');
  const locations = lengthsOf(spectrum.data)[1];
  checkSome(times.length * locations);
  const { significantHeightM, energyPeriodSeconds } = spectrum.parameters();
  const colors = PALETTE.slice(0, locations);
  const series: [string, Float64Array][] = [['Hm0 (m)', significantHeightM]];
  if (spectrum.data.frequenciesHz) series.push(['Energy period (s)', energyPeriodSeconds]);
  return renderFigure((Plot) => ({
    title: options.title ?? 'Significant wave height and energy period',
    subtitle: periodOf(times),
    panels: series.map(([label, values], panel) => ({
      height: 240,
      x: TIME_AXIS,
      y: { label, zero: true, nice: true },
      legend:
        locations > 1 && panel === 0
          ? colors.map((color, i) => ({ label: `Location ${i}`, color, shape: 'line' }))
          : [],
      marks: colors.map((stroke, at) =>
        timeLine(
          Plot,
          times,
          times.map((_, i) => values[i * locations + at]),
          { stroke },
        ),
      ),
    })),
  }));
}

export interface TablePlotOptions extends Titled {
  /** By default, the first columns that have numbers. */
  readonly columns?: readonly string[];
}

function shownColumns(table: OceanTable, names: readonly string[] | undefined, most: number): string[] {
  const { columns } = table.data;
  const filled = indexesWhere(columns.length, (i) => columns[i].values.some(Number.isFinite));
  const shown = names ?? filled.slice(0, most).map((i) => columns[i].name);
  checkSome(checkSize(shown.length, MAX_PANELS, 'series') * table.count());
  return [...shown];
}

/** A panel for each column. */
export function plotSeries(table: OceanTable, options: TablePlotOptions = {}): Promise<string> {
  const names = shownColumns(table, options.columns, 6);
  // Plot's dates stop at milliseconds, so a short record is drawn in seconds.
  const start = table.times()[0];
  const dated = table.data.dated && table.times()[table.count() - 1] - start > 10;
  const times = table.times().map((time) => (table.data.dated && !dated ? time - start : time));
  return renderFigure((Plot) => ({
    title: options.title ?? 'Time series',
    subtitle: periodOf(table.instants()),
    panels: names.map((name) => {
      const column = table.column(name);
      return {
        height: names.length > 1 ? 180 : 380,
        x: dated ? TIME_AXIS : { label: 'Time (s)' },
        y: { label: column.unit ? `${column.name} (${column.unit})` : column.name, nice: true },
        marks: [timeLine(Plot, times, table.values(name), { dated })],
      };
    }),
  }));
}

export function plotElevation(table: OceanTable, options: TablePlotOptions = {}): Promise<string> {
  const names = shownColumns(table, options.columns, PALETTE.length);
  const { times, dated } = table.data;
  const colorOf = (i: number): string => PALETTE[i % PALETTE.length];
  return renderFigure((Plot) => ({
    title: options.title ?? 'Surface elevation',
    subtitle: periodOf(table.instants()),
    panels: [
      {
        x: dated ? TIME_AXIS : { label: 'Time (s)' },
        y: { label: 'Elevation (m)', nice: true },
        legend: names.length > 1 ? names.map((label, i) => ({ label, color: colorOf(i), shape: 'line' })) : [],
        marks: names.map((name, i) => timeLine(Plot, times, table.values(name, 'm'), { dated, stroke: colorOf(i) })),
      },
    ],
  }));
}

export interface HeatMap {
  readonly title: string;
  readonly subtitle?: string;
  readonly labels: { readonly x: string; readonly y: string; readonly color: string };
  readonly xs: readonly (string | number)[];
  /** From the bottom up. */
  readonly ys: readonly (string | number)[];
  readonly rows: readonly Float64Array[];
  readonly showValues?: boolean;
}

export function plotHeatMap({ title, subtitle, labels, xs, ys, rows, showValues = true }: HeatMap): Promise<string> {
  checkSize(xs.length * ys.length, MAX_CELLS, 'cells to draw');
  const cells = rows
    .flatMap((row, i) => Array.from(row, (value, j) => ({ x: xs[j], y: ys[i], value })))
    .filter(({ value }) => Number.isFinite(value));
  checkSome(cells.length);
  const [least, most] = extent(concat(rows));
  const isWhole = cells.every(({ value }) => Number.isInteger(value));
  const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
  const format = (value: number): string =>
    Math.abs(value) >= 100 || isWhole ? compact.format(value) : value.toFixed(2);
  const every = (values: readonly (string | number)[], room: number) =>
    values.filter((_, i) => i % Math.ceil(values.length / room) === 0);
  const rowPx = Math.max(6, Math.min(32, 640 / ys.length));
  const fontSize = Math.min(11, 612 / xs.length / 3.4, rowPx);
  return renderFigure((Plot) => ({
    title,
    subtitle,
    panels: [
      {
        height: 64 + Math.max(120, Math.round(rowPx * ys.length)),
        padding: 0.03,
        x: { label: labels.x, type: 'band', domain: xs, ticks: every(xs, 16), tickFormat: String, grid: false },
        y: {
          label: labels.y,
          type: 'band',
          domain: ys.toReversed(),
          ticks: every(ys, 40),
          tickFormat: String,
          grid: false,
        },
        color: { label: labels.color, type: 'linear', scheme: 'viridis' },
        marks: [
          Plot.frame({ stroke: '#c9ced3' }),
          Plot.cell(cells, { x: 'x', y: 'y', fill: 'value' }),
          ...['#000', '#fff'].map((fill) =>
            Plot.text(
              showValues && fontSize >= 6
                ? cells.filter(({ value }) => inkOn((value - least) / (most - least)) === fill)
                : [],
              {
                x: 'x',
                y: 'y',
                text: ({ value }) => format(value),
                fill,
                fontSize,
              },
            ),
          ),
        ],
      },
    ],
  }));
}

export interface MatrixPlotOptions extends Titled {
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly colorLabel?: string;
  readonly showValues?: boolean;
}

export function plotMatrix(matrix: WaveMatrix, options: MatrixPlotOptions = {}): Promise<string> {
  const centres = (values: Float64Array): number[] => Array.from(values, (value) => Number(value.toPrecision(10)));
  const {
    xLabel = 'Energy period Te (s)',
    yLabel = 'Significant wave height Hm0 (m)',
    colorLabel = matrix.label,
  } = options;
  return plotHeatMap({
    title: options.title ?? `${matrix.label.replace(/ \(.*/, '')} by height and period`,
    labels: { x: xLabel, y: yLabel, color: colorLabel },
    xs: centres(matrix.periodBinsSeconds),
    ys: centres(matrix.heightBinsM),
    rows: matrix.rows,
    showValues: options.showValues,
  });
}
