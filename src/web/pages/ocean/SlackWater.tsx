import type { JSX } from 'preact';
import { graphql } from '../../api/graphql.ts';
import { useQuery } from '../../api/hooks.ts';
import { formatAmount, formatClock, formatDate, formatDuration, messages } from '../../shell/language.ts';
import { Table } from '../../ui/controls.tsx';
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
  currentRecord(dataset: $id) { select(from: $from, to: $to) { slackWindows(first: 8) { startsAt durationSeconds afterDegrees } } }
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
        <Table
          columns={text.columns}
          rows={windows.map(({ startsAt, durationSeconds, afterDegrees }) => [
            formatDate(startsAt),
            formatClock(startsAt),
            formatDuration(durationSeconds),
            formatAmount(afterDegrees, '°', 0),
          ])}
        />
      )}
    </div>
  );
}
