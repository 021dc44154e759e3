import { plural } from '../../base/text.ts';
import { ALTIMETER_LABELS, type AltimeterRecord } from '../../ocean/altimetry/record.ts';
import type { PowerOptions } from '../../ocean/altimetry/sea-state.ts';
import type { SeasonalTable } from '../../ocean/altimetry/seasons.ts';
import type { AltimeterQuantity } from '../../ocean/names.ts';
import { statistics } from '../../ocean/statistics.ts';
import { COLORS, renderFigure } from '../figure.ts';
import { checkSome, short, TIME_AXIS, type Titled, timeLine } from './parts.ts';
import { plotHeatMap } from './waves.ts';

export interface AltimeterPlotOptions extends Titled, PowerOptions {
  /** HEIGHT by default. */
  readonly quantity?: AltimeterQuantity;
  /** Of the rolling mean; 30 by default. */
  readonly days?: number;
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MONTH_AXIS = { label: 'Month', domain: MONTHS, grid: false };

function labelsOf(record: AltimeterRecord, { quantity = 'HEIGHT', convention }: AltimeterPlotOptions) {
  checkSome(record.count(), record.emptyReason() ?? '');
  const [name, unit] = ALTIMETER_LABELS[quantity];
  const differs = convention === 'RADWAVE' && ['ENERGY', 'SPEED', 'POWER'].includes(quantity);
  return { name, unit, axis: `${name}${differs ? ', RADWave convention' : ''} (${unit})` };
}

export function plotAltimeterSeries(record: AltimeterRecord, options: AltimeterPlotOptions = {}): Promise<string> {
  const values = record.values(options.quantity, options);
  const { name, unit, axis } = labelsOf(record, options);
  const { max, mean, median, p95 } = statistics(values);
  const { times } = record.data;
  return renderFigure((Plot) => ({
    title: options.title ?? `${name} from altimeters`,
    subtitle: `Maximum ${short(max)}, mean ${short(mean)}, median ${short(median)}, 95th percentile ${short(p95)} ${unit}`,
    panels: [
      {
        x: TIME_AXIS,
        y: { label: axis, zero: true, nice: true },
        legend: [
          { label: plural(record.count(), 'observation'), color: COLORS.sky, shape: 'line' },
          { label: `${options.days ?? 30}-day rolling mean`, color: COLORS.ink, shape: 'line' },
        ],
        marks: [
          timeLine(Plot, times, values, { stroke: COLORS.sky, gapSteps: 30 }),
          timeLine(Plot, times, record.rolling(options.quantity, options), {
            stroke: COLORS.ink,
            strokeWidth: 1.5,
            gapSteps: 30,
          }),
        ],
      },
    ],
  }));
}

function trendText({ trend }: SeasonalTable, unit: string): string {
  if (!trend) return 'Too few years for a trend';
  const found = trend.direction === 'NONE' ? 'no trend' : trend.direction.toLowerCase();
  return `Seasonal Mann-Kendall: ${found} (p = ${short(trend.p)}), slope ${short(trend.slopePerCycle)} ${unit} a year`;
}

export function plotSeasonalHeatMap(record: AltimeterRecord, options: AltimeterPlotOptions = {}): Promise<string> {
  const seasons = record.seasons(options.quantity, options);
  const { name, unit, axis } = labelsOf(record, options);
  return plotHeatMap({
    title: options.title ?? `${name}: monthly means`,
    subtitle: trendText(seasons, unit),
    labels: { x: 'Month', y: 'Year', color: axis },
    xs: MONTHS,
    ys: seasons.years.toReversed(),
    rows: seasons.monthlyMeans.toReversed(),
  });
}

export function plotSeasonalBoxes(record: AltimeterRecord, options: AltimeterPlotOptions = {}): Promise<string> {
  const { monthlyMeans, years } = record.seasons(options.quantity, options);
  const { name, axis } = labelsOf(record, options);
  const rows = monthlyMeans.flatMap((row) =>
    MONTHS.map((month, i) => ({ month, value: row[i] })).filter(({ value }) => !Number.isNaN(value)),
  );
  return renderFigure((Plot) => ({
    title: options.title ?? `${name} by month`,
    subtitle: `Median, quartiles and range of the monthly means of ${plural(years.length, 'year')}; dots are outliers`,
    panels: [
      {
        x: MONTH_AXIS,
        y: { label: axis, nice: true },
        marks: [Plot.boxY(rows, { x: 'month', y: 'value', fill: COLORS.sky })],
      },
    ],
  }));
}

export function plotSeasonalDeviation(record: AltimeterRecord, options: AltimeterPlotOptions = {}): Promise<string> {
  const { monthStds, years } = record.seasons(options.quantity, options);
  const { name, unit, axis } = labelsOf(record, options);
  return renderFigure((Plot) => ({
    title: options.title ?? `${name}: spread between years`,
    subtitle: monthStds.some(Number.isFinite)
      ? `${axis}: monthly means of ${plural(years.length, 'year')}`
      : 'No month has data from two years',
    panels: [
      {
        x: MONTH_AXIS,
        y: { label: `Standard deviation (${unit})`, type: 'linear', nice: true },
        marks: [Plot.barY(MONTHS, { x: MONTHS, y: monthStds, fill: COLORS.blue }), Plot.ruleY([0])],
      },
    ],
  }));
}
