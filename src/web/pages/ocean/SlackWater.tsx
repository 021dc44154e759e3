import type { JSX } from 'preact';
import { graphql } from '../../api/graphql.ts';
import { useQuery } from '../../api/hooks.ts';
import { formatClock, formatDate, formatDuration, formatNumber, messages } from '../../shell/language.ts';
import { ErrorBox } from '../../ui/ErrorBox.tsx';

const text = messages({
  en: {
    title: 'Slack water',
    about: 'The first windows of the period, at or below 0.25 m/s. Times are UTC.',
    none: 'The water is never slack in this period.',
    columns: ['Day', 'From', 'Lasts', 'Then flows to'],
  },
  es: {
    title: 'Repuntes de marea',
    about: 'Los primeros del periodo, a 0,25 m/s o menos. Las horas son UTC.',
    none: 'No hay ningún repunte en este periodo.',
    columns: ['Día', 'Desde', 'Dura', 'Luego hacia'],
  },
});

const SLACK = graphql(`query OceanSlack($id: ID!, $from: DateTime, $to: DateTime) {
  currentRecord(dataset: $id) { select(from: $from, to: $to) { slackWindows(count: 8) { start end afterDegrees } } }
}`);

export function SlackWater({ id, from, to }: { id: string; from?: string; to?: string }): JSX.Element {
  const { data, error } = useQuery(SLACK, { id, from, to });
  const windows = data?.currentRecord.select.slackWindows;
  return (
    <div class="stack">
      <h3>{text.title}</h3>
      <ErrorBox error={error} />
      {windows && <p class="muted">{windows.length > 0 ? text.about : text.none}</p>}
      {windows && windows.length > 0 && (
        <table class="ocean-slack">
          <thead>
            <tr>
              {text.columns.map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {windows.map(({ start, end, afterDegrees }) => (
              <tr key={start}>
                <td>{formatDate(start)}</td>
                <td>{formatClock(start)}</td>
                <td>{formatDuration((Date.parse(end) - Date.parse(start)) / 1000)}</td>
                <td>{afterDegrees === null ? '–' : `${formatNumber(afterDegrees)}°`}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}
