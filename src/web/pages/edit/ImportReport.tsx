import type { JSX } from 'preact';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { formatDate, formatNumber, messages } from '../../shell/language.ts';
import { Figures } from '../../ui/controls.tsx';

const text = messages({
  en: {
    title: 'Imported',
    stops: 'Stops',
    lines: 'Lines',
    branches: 'Branches',
    trips: 'Trips',
    clean: 'Nothing needed mending.',
    line: 'line',
    MENDED: 'Mended',
    SKIPPED: 'Skipped',
    NOT_UNDERSTOOD: 'Not understood',
    NOTE: 'Note',
  },
  es: {
    title: 'Importado',
    stops: 'Paradas',
    lines: 'Líneas',
    branches: 'Ramales',
    trips: 'Viajes',
    clean: 'No hubo nada que corregir.',
    line: 'línea',
    MENDED: 'Corregido',
    SKIPPED: 'Omitido',
    NOT_UNDERSTOOD: 'No entendido',
    NOTE: 'Nota',
  },
});

export const REPORT = graphql(`
  fragment Report on ImportReport {
    stops lines branches trips firstDate lastDate
    findings { action message file count examples { line detail } }
  }
`);
export type Report = ResultOf<typeof REPORT>;

export function ImportReport({ report }: { report: Report }): JSX.Element {
  const { firstDate, lastDate, findings } = report;
  return (
    <section class="card stack" aria-label={text.title}>
      <h2>{text.title}</h2>
      <Figures
        items={(['stops', 'lines', 'branches', 'trips'] as const).map((name) => [
          text[name],
          formatNumber(report[name]),
        ])}
      />
      {firstDate && lastDate && <p>{`${formatDate(firstDate)} – ${formatDate(lastDate)}`}</p>}
      {findings.length === 0 && <p class="muted">{text.clean}</p>}
      <ul class="list">
        {findings.map(({ action, message, file, count, examples }) => (
          <li key={file + message}>
            <p>
              <strong>{`${text[action]} × ${formatNumber(count)}`}</strong> {file && `${file}: `}
              <span lang="en">{message}</span>
            </p>
            {examples.map(({ line, detail }) => (
              <p key={line + detail} class="muted">
                {line !== null && `${text.line} ${line}: `}
                {detail}
              </p>
            ))}
          </li>
        ))}
      </ul>
    </section>
  );
}
