import type { Markish } from '@observablehq/plot';
import { nice, ticks } from 'd3-array';
import { checkNumber } from '../../base/checks.ts';
import { plural } from '../../base/text.ts';
import { checkSize, floats, pick, risingOrder, wrapDegrees } from '../../ocean/numbers.ts';
import { extent } from '../../ocean/statistics.ts';
import type { CurrentRecord, JointOptions, PhaseOptions } from '../../ocean/tides/currents.ts';
import type { Phases } from '../../ocean/tides/directions.ts';
import { COLORS, type PlotLibrary, renderFigure } from '../figure.ts';
import { checkSome, linePoints, periodOf, short, TIME_AXIS, type Titled, timeLine } from './parts.ts';
import { polarAxes, polarPoint, sector, squarePanel, UNIT_DISC } from './polar.ts';

export interface CurrentPlotOptions extends Titled, JointOptions, PhaseOptions {
  /** The axis of a series; by default the flood. */
  readonly directionDegrees?: number;
}

const SPEED = 'Speed (m/s)';
const PHASE_COLORS = { label: 'Phase', domain: ['Flood', 'Ebb'], range: [COLORS.blue, COLORS.orange] };
const MAX_CELLS = 20_000;

const titleOf = ({ data }: CurrentRecord, name: string): string => (data.station ? `${name}: ${data.station}` : name);

function subtitleOf(record: CurrentRecord, ...more: string[]): string {
  checkSome(record.count());
  return [...more, plural(record.count(), 'sample'), periodOf(record.data.times)].filter(Boolean).join(', ');
}

const phasesText = ({ floodDegrees, ebbDegrees }: Phases): string =>
  `Flood ${floodDegrees.toFixed(1)}°, ebb ${ebbDegrees.toFixed(1)}°`;

/** The rings, and the flood and the ebb where they were given. Labels go across the flow, where there is room. */
function currentAxes(
  Plot: PlotLibrary,
  record: CurrentRecord,
  options: Partial<Phases>,
  rim: number,
  unit: string,
): Markish[] {
  const named = Object.entries({ Flood: options.floodDegrees, Ebb: options.ebbDegrees });
  const lines = named.flatMap(([name, degrees]) =>
    degrees === undefined
      ? []
      : [
          Plot.line([[0, 0], polarPoint(UNIT_DISC, degrees, 1)], { stroke: COLORS.red, strokeDasharray: '5 3' }),
          Plot.text([polarPoint(UNIT_DISC, degrees, 1.25)], {
            text: [`${name} ${degrees.toFixed(1)}°`],
            fill: COLORS.red,
            fontWeight: 600,
          }),
        ],
  );
  const labelDegrees = wrapDegrees(record.phases(options).floodDegrees - 115);
  return [
    ...polarAxes(Plot, UNIT_DISC, { rings: ticks(0, rim, 4), rim, unit, labelDegrees, withDegrees: true }),
    ...lines,
  ];
}

/** The cells of the joint probability that are not empty, each with the percentage at lower speeds in its direction. */
function jointCells(record: CurrentRecord, options: JointOptions) {
  const { directionEdgesDegrees: angles, speedEdgesMps: speeds, percent } = record.jointProbability(options);
  const cells = percent.flatMap((row, i) => {
    let below = 0;
    return Array.from(row, (share, j) => {
      below += share;
      return { from: angles[i], to: angles[i + 1], slow: speeds[j], fast: speeds[j + 1], share, below: below - share };
    }).filter(({ share }) => share > 0);
  });
  checkSize(cells.length, MAX_CELLS, 'cells to draw');
  return cells;
}

export function plotRose(record: CurrentRecord, options: CurrentPlotOptions = {}): Promise<string> {
  const subtitle = subtitleOf(record, 'Share of samples (%) by direction of flow');
  const cells = jointCells(record, options).sort((a, b) => a.slow - b.slow);
  const rim = nice(0, extent(floats(cells.map(({ below, share }) => below + share)))[1], 4)[1];
  const nameOf = ({ slow, fast }: (typeof cells)[number]): string => `${short(slow)}–${short(fast)}`;
  const names = [...new Set(cells.map(nameOf))];
  const isFew = names.length <= 12;
  return renderFigure((Plot) => ({
    title: options.title ?? titleOf(record, 'Current rose'),
    subtitle,
    panels: [
      {
        ...squarePanel(3.6, 2.7),
        color: { label: SPEED, scheme: 'viridis', ...(isFew && { type: 'ordinal', domain: names }) },
        marks: [
          Plot.geo(cells, {
            geometry: ({ from, to, below, share }) => sector(UNIT_DISC, from, to, below / rim, (below + share) / rim),
            fill: isFew ? nameOf : 'slow',
          }),
          ...currentAxes(Plot, record, options, rim, '%'),
        ],
      },
    ],
  }));
}

export function plotJointProbability(record: CurrentRecord, options: CurrentPlotOptions = {}): Promise<string> {
  const subtitle = subtitleOf(record, 'Speed (m/s) by direction of flow');
  const cells = jointCells(record, {
    directionWidthDegrees: options.directionWidthDegrees ?? 1,
    speedWidthMps: options.speedWidthMps ?? 0.1,
  });
  const rim = nice(0, extent(floats(cells.map(({ fast }) => fast)))[1], 6)[1];
  return renderFigure((Plot) => ({
    title: options.title ?? titleOf(record, 'Joint probability'),
    subtitle,
    panels: [
      {
        ...squarePanel(3.6, 2.7),
        color: { label: 'Share of samples in a bin (%)', type: 'linear', scheme: 'viridis', zero: true },
        marks: [
          Plot.geo(cells, {
            geometry: ({ from, to, slow, fast }) => sector(UNIT_DISC, from, to, slow / rim, fast / rim),
            fill: 'share',
            stroke: 'share',
            strokeWidth: 0.3,
          }),
          ...currentAxes(Plot, record, options, rim, ' m/s'),
        ],
      },
    ],
  }));
}

export function plotCurrentSeries(record: CurrentRecord, options: CurrentPlotOptions = {}): Promise<string> {
  const subtitle = subtitleOf(record);
  const direction = checkNumber(
    'directionDegrees',
    options.directionDegrees ?? record.phases(options).floodDegrees,
    0,
    360,
  );
  return renderFigure((Plot) => ({
    title: options.title ?? titleOf(record, 'Current'),
    subtitle,
    panels: [
      {
        x: TIME_AXIS,
        y: { label: `Velocity towards ${direction.toFixed(1)}° (m/s)`, nice: true },
        marks: [Plot.ruleY([0]), timeLine(Plot, record.times(), record.velocityAlongMps(direction))],
      },
    ],
  }));
}

export function plotDurationCurve(record: CurrentRecord, options: Titled = {}): Promise<string> {
  const subtitle = subtitleOf(record);
  const percent = record.exceedancePercent();
  const order = risingOrder(percent);
  const points = linePoints(pick(percent, order), pick(record.data.speedsMps, order), Infinity);
  return renderFigure((Plot) => ({
    title: options.title ?? titleOf(record, 'Duration curve'),
    subtitle,
    panels: [
      {
        x: { label: 'Exceedance probability (%)', domain: [0, 100] },
        y: { label: SPEED, zero: true, nice: true },
        marks: [Plot.line(points, { stroke: COLORS.blue, strokeWidth: 2 })],
      },
    ],
  }));
}

function phaseRows(record: CurrentRecord, options: PhaseOptions, curve: 'phaseProbability' | 'phaseExceedance') {
  const phases = record.phases(options);
  const subtitle = subtitleOf(record, phasesText(phases));
  const { speedsMps, flood, ebb } = record[curve]({ ...options, ...phases });
  checkSize(speedsMps.length, MAX_CELLS, 'bins to draw');
  const rows = Array.from(speedsMps).flatMap((speed, i) =>
    Number.isNaN(flood[i]) && Number.isNaN(ebb[i])
      ? []
      : [
          { speed, phase: 'Flood', value: flood[i] || 0 },
          { speed, phase: 'Ebb', value: ebb[i] || 0 },
        ],
  );
  return { subtitle, rows, half: (speedsMps[1] - speedsMps[0] || 0.1) / 2 };
}

export function plotPhaseProbability(record: CurrentRecord, options: CurrentPlotOptions = {}): Promise<string> {
  const { subtitle, rows, half } = phaseRows(record, options, 'phaseProbability');
  return renderFigure((Plot) => ({
    title: options.title ?? titleOf(record, 'Flood and ebb'),
    subtitle,
    panels: [
      {
        x: { label: SPEED },
        y: { label: 'Probability (0 to 1)', domain: [0, 1] },
        color: PHASE_COLORS,
        marks: [
          Plot.rectY(rows, {
            x1: ({ speed }) => speed - 0.94 * half,
            x2: ({ speed }) => speed + 0.94 * half,
            y: 'value',
            fill: 'phase',
          }),
        ],
      },
    ],
  }));
}

export function plotPhaseExceedance(record: CurrentRecord, options: CurrentPlotOptions = {}): Promise<string> {
  const { subtitle, rows } = phaseRows(record, options, 'phaseExceedance');
  return renderFigure((Plot) => ({
    title: options.title ?? titleOf(record, 'Phase exceedance'),
    subtitle,
    panels: [
      {
        x: { label: SPEED },
        y: { label: 'Exceedance probability, stacked (%)', domain: [0, 100] },
        color: PHASE_COLORS,
        marks: [Plot.areaY(rows, { x: 'speed', y: 'value', fill: 'phase' })],
      },
    ],
  }));
}
