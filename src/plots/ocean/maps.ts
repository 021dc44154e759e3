import type { Markish } from '@observablehq/plot';
import { checkInteger } from '../../base/checks.ts';
import { plural } from '../../base/text.ts';
import { type Bounds, boundsOf } from '../../geo/bounds.ts';
import type { LatLng } from '../../geo/distance.ts';
import type { AltimeterRecord, MatchOptions } from '../../ocean/altimetry/record.ts';
import { type CycloneTrack, placeAt, placesOf } from '../../ocean/altimetry/track.ts';
import { COLORS, type Panel, type PlotLibrary, renderFigure } from '../figure.ts';
import { MAP_PX, type MapFrame, mapFrame, mapPanel, mapX } from '../map.ts';
import { checkSome, minuteOf, periodOf, type Titled } from './parts.ts';

export interface MapOptions extends Titled {
  /** What to show; by default, all the data. */
  readonly extent?: Bounds;
  /** Towns or other places to name. */
  readonly places?: readonly (LatLng & { readonly name: string })[];
  readonly markerRadiusPx?: number;
}

const HALO = { fill: COLORS.ink, stroke: '#fff', fontSize: 11 };
const HEIGHT_SCALE = { label: 'Significant wave height (m)', type: 'linear', scheme: 'viridis' } as const;
const TRACK_LEGEND = [{ label: 'Cyclone track', color: COLORS.red, shape: 'line' }] as const;

const at = (frame: MapFrame) => ({ x: ({ longitude }: LatLng) => mapX(frame, longitude), y: 'latitude' });

function frameOf(points: readonly LatLng[], { extent, places = [] }: MapOptions): MapFrame {
  const bounds = extent ?? boundsOf([...points, ...places]);
  checkSome(Number(bounds !== null));
  return mapFrame(bounds as Bounds, extent ? 0 : 0.1);
}

function panelOf(Plot: PlotLibrary, frame: MapFrame, { places = [] }: MapOptions, marks: Markish[]): Panel {
  return mapPanel(Plot, frame, [
    ...marks,
    Plot.dot(places, { ...at(frame), symbol: 'square', r: 3, fill: COLORS.ink }),
    Plot.text(places, { ...at(frame), ...HALO, text: 'name', dy: -11 }),
  ]);
}

function trackMarks(Plot: PlotLibrary, frame: MapFrame, track: CycloneTrack | undefined, radius = 2.5): Markish[] {
  if (!track || track.data.times.length === 0) return [];
  const { times } = track.data;
  const points = [...placesOf(track.data)];
  const ends = [...new Set([0, times.length - 1])];
  return [
    Plot.line(points, { ...at(frame), stroke: COLORS.red }),
    Plot.dot(points, { ...at(frame), r: radius, fill: COLORS.red }),
    Plot.text(
      ends.map((row) => points[row]),
      { ...at(frame), ...HALO, text: ends.map((row) => minuteOf(times[row]).slice(0, 10)), dy: 13 },
    ),
  ];
}

export function plotTrack(track: CycloneTrack, options: MapOptions = {}): Promise<string> {
  const { times } = track.data;
  const points = [...placesOf(track.data)];
  const frame = frameOf(points, options);
  return renderFigure((Plot) => {
    const days = times.map((time) => (time - times[0]) / 86_400);
    const dots = Plot.dot(points, {
      ...at(frame),
      r: options.markerRadiusPx ?? 4.5,
      fill: days,
      stroke: COLORS.ink,
      strokeWidth: 0.5,
    });
    return {
      title: options.title ?? 'Cyclone track',
      subtitle: periodOf(times),
      panels: [
        {
          ...panelOf(Plot, frame, options, [...trackMarks(Plot, frame, track, 0), dots]),
          color: { label: 'Time from the start (days)', type: 'linear', scheme: 'plasma' },
        },
      ],
    };
  });
}

/** Where the observations lie, with a track if one is given. Of those that share a pixel or two, the highest shows. */
export function plotDataMap(record: AltimeterRecord, options: MapOptions = {}, track?: CycloneTrack): Promise<string> {
  checkSome(record.count(), record.emptyReason() ?? '');
  const all = Array.from(record.data.heightsM, (heightM, row) => ({ ...placeAt(record.data, row), heightM }));
  const frame = frameOf([...all, ...(track ? placesOf(track.data) : [])], options);
  const cell = ((all.length > 10_000 ? 6 : 2) * (frame.x[1] - frame.x[0])) / MAP_PX.width;
  all.sort((a, b) => a.heightM - b.heightM);
  const shown = new Map(
    all.map((point) => [`${Math.round(point.longitude / cell)} ${Math.round(point.latitude / cell)}`, point]),
  );
  return renderFigure((Plot) => {
    const dots = Plot.dot([...shown.values()], { ...at(frame), r: options.markerRadiusPx ?? 3.5, fill: 'heightM' });
    return {
      title: options.title ?? 'Altimeter observations',
      subtitle: `${plural(record.count(), 'observation')}, ${periodOf(record.data.times)}`,
      panels: [
        {
          ...panelOf(Plot, frame, options, [...trackMarks(Plot, frame, track), dots]),
          color: HEIGHT_SCALE,
          legend: track && TRACK_LEGEND,
        },
      ],
    };
  });
}

export interface MatchPlotOptions extends MapOptions, MatchOptions {
  /** Shows only the matches of this point of the track, counted from 0. */
  readonly trackIndex?: number;
}

const MAX_LABELLED = 12;

/** Each observation near the track, joined to the cyclone's position at about that time. */
export function plotTrackMatches(
  record: AltimeterRecord,
  options: MatchPlotOptions,
  track: CycloneTrack,
): Promise<string> {
  const { times } = track.data;
  const only =
    options.trackIndex === undefined
      ? null
      : times[checkInteger('trackIndex', options.trackIndex, 0, times.length - 1)];
  const matches = record.nearTrack(track, options).filter(({ cyclone }) => only === null || cyclone.time === only);
  const near = matches.flatMap((match) => [match, match.cyclone]);
  const frame = frameOf(near.length > 0 ? near : [...placesOf(track.data)], options);
  const observations = [...new Map(matches.map((match) => [`${match.time} ${match.latitude}`, match])).values()];
  const within = `within ${options.radiusDegrees ?? 2}° and ${options.maxHours ?? 6} h of ${only === null ? 'the track' : `${minuteOf(only)} UTC`}`;
  return renderFigure((Plot) => ({
    title: options.title ?? 'Altimeter observations near the cyclone',
    subtitle: `${plural(observations.length, 'observation')} ${within}`,
    panels: [
      {
        ...panelOf(Plot, frame, options, [
          Plot.line(near, {
            ...at(frame),
            z: (_, i) => Math.floor(i / 2),
            stroke: COLORS.grey,
            strokeDasharray: '3 2',
          }),
          ...trackMarks(Plot, frame, track),
          Plot.dot(observations, {
            ...at(frame),
            r: options.markerRadiusPx ?? 6,
            fill: 'heightM',
            stroke: COLORS.ink,
            strokeWidth: 0.5,
          }),
          Plot.text(observations.length <= MAX_LABELLED ? observations : [], {
            ...at(frame),
            ...HALO,
            text: ({ heightM, periodSeconds, time }) =>
              `${heightM.toFixed(1)} m, ${periodSeconds.toFixed(1)} s\n${minuteOf(time)}`,
            dy: -20,
          }),
        ]),
        ...(matches.length > 0 && { color: HEIGHT_SCALE }),
        legend: TRACK_LEGEND,
      },
    ],
  }));
}
