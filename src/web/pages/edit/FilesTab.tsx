import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request, upload } from '../../api/client.ts';
import { graphql, type VariablesOf } from '../../api/graphql.ts';
import { useAction } from '../../api/hooks.ts';
import { cancelJob, followJob } from '../../api/jobs.ts';
import { messages } from '../../shell/language.ts';
import { hrefOf, navigate } from '../../shell/params.ts';
import type { Network } from '../../transit/network.ts';
import { Check, Field, saveFile, submitting } from '../../ui/controls.tsx';
import { ErrorBox } from '../../ui/ErrorBox.tsx';
import { ImportReport, REPORT, type Report } from './ImportReport.tsx';

const text = messages({
  en: {
    import: 'Import',
    file: 'A GTFS zip, or branches as CSV, JSON or GeoJSON',
    id: 'Id of the network',
    replace: 'Replace it if it exists',
    exists: 'A network with that id exists. Choose another id, or tick Replace.',
    uploading: 'Uploading',
    importing: 'Importing',
    cancel: 'Cancel',
    cancelled: 'Cancelled. Nothing was changed.',
    export: (name: string) => `Download ${name}`,
    omitted: 'That format leaves some of the network out. GTFS holds timetables, transfer rules and closures.',
  },
  es: {
    import: 'Importar',
    file: 'Un zip GTFS, o ramales en CSV, JSON o GeoJSON',
    id: 'Identificador de la red',
    replace: 'Reemplazarla si ya existe',
    exists: 'Ya hay una red con ese identificador. Elige otro o marca Reemplazarla.',
    uploading: 'Subiendo',
    importing: 'Importando',
    cancel: 'Cancelar',
    cancelled: 'Cancelado. No se cambió nada.',
    export: (name) => `Descargar ${name}`,
    omitted: 'Ese formato deja fuera parte de la red. GTFS incluye horarios, reglas de transbordo y cierres.',
  },
});

const IMPORT_GTFS = graphql(
  'mutation ImportGtfs($file: File!, $network: ID!, $replace: Boolean) { importGtfs(file: $file, network: $network, replace: $replace) { id } }',
);
const JOB_REPORT = graphql('query JobReport($id: ID!) { job(id: $id) { importReport { ...Report } } }', [REPORT]);
const IMPORT_BRANCHES = graphql(
  'mutation ImportBranches($file: File!, $network: ID!, $replace: Boolean) { importBranches(file: $file, network: $network, replace: $replace) { ...Report } }',
  [REPORT],
);
const EXPORT = graphql(
  'query Export($network: ID!, $format: NetworkFormat) { exportNetwork(network: $network, format: $format) { fileName mediaType base64 omitted } }',
);

const FORMATS = { GTFS: 'GTFS', CSV: 'CSV', JSON: 'JSON', GEOJSON: 'GeoJSON' } as const;

interface Progress {
  readonly label: string;
  readonly fraction: number;
  readonly jobId?: string;
}

/** Null when the import is cancelled. */
async function importFile(
  variables: VariablesOf<typeof IMPORT_GTFS>,
  show: (progress: Progress) => void,
): Promise<Report | null> {
  const uploading = (fraction: number): void => show({ label: text.uploading, fraction });
  uploading(0);
  if ((await variables.file.slice(0, 2).text()) !== 'PK')
    return (await upload(IMPORT_BRANCHES, variables, uploading)).importBranches;
  const { id } = (await upload(IMPORT_GTFS, variables, uploading)).importGtfs;
  if (!(await followJob(id, (fraction) => show({ label: text.importing, fraction, jobId: id })))) return null;
  return (await request(JOB_REPORT, { id })).job?.importReport ?? null;
}

function Export({ network }: { network: Network }): JSX.Element {
  const { run, busy, error } = useAction();
  const [partial, setPartial] = useState(false);
  const download = async (format: keyof typeof FORMATS): Promise<void> => {
    const file = (await request(EXPORT, { network: network.id, format })).exportNetwork;
    setPartial(file.omitted.length > 0);
    saveFile(file);
  };
  return (
    <div class="stack">
      <h2>{text.export(network.name)}</h2>
      <div class="row">
        {(Object.keys(FORMATS) as (keyof typeof FORMATS)[]).map((format) => (
          <button key={format} type="button" disabled={busy} onClick={() => run(() => download(format))}>
            {FORMATS[format]}
          </button>
        ))}
      </div>
      {partial && <p class="notice">{text.omitted}</p>}
      <ErrorBox error={error} />
    </div>
  );
}

export function FilesTab({ network, reload }: { network: Network | undefined; reload: () => void }): JSX.Element {
  const { run, busy, error } = useAction();
  const [id, setId] = useState('');
  const [replace, setReplace] = useState(false);
  const [progress, setProgress] = useState<Progress | null>(null);
  const [outcome, setOutcome] = useState<Report | 'cancelled' | null>(null);

  const start = async (file: File): Promise<void> => {
    setOutcome(null);
    const report = await importFile({ file, network: id.trim(), replace }, setProgress);
    setOutcome(report ?? 'cancelled');
    if (!report) return;
    reload();
    navigate(hrefOf({ page: 'edit', network: id.trim() }));
  };
  const suggestId = (file: File | undefined): void =>
    setId(
      id ||
        (file?.name
          .replace(/\.[^.]*$/, '')
          .replace(/[^\p{L}\p{N}_]+/gu, '-')
          .replace(/^-|-$/g, '') ??
          ''),
    );
  const jobId = progress?.jobId;

  return (
    <>
      <form class="stack" onSubmit={submitting((form) => run(() => start(form.get('file') as File)))}>
        <Field label={text.file}>
          <input name="file" type="file" required onChange={(event) => suggestId(event.currentTarget.files?.[0])} />
        </Field>
        <Field label={text.id}>
          <input value={id} required onInput={(event) => setId(event.currentTarget.value)} />
        </Field>
        <Check label={text.replace} checked={replace} onChange={setReplace} />
        <button type="submit" class="primary" disabled={busy}>
          {text.import}
        </button>
      </form>
      {busy && progress && (
        <div class="row bottom">
          <Field label={progress.label}>
            <progress value={progress.fraction} />
          </Field>
          {jobId && (
            <button type="button" class="small" onClick={() => cancelJob(jobId)}>
              {text.cancel}
            </button>
          )}
        </div>
      )}
      <ErrorBox error={error} advice={error?.code === 'CONFLICT' ? text.exists : undefined} />
      {outcome === 'cancelled' ? <p class="notice">{text.cancelled}</p> : outcome && <ImportReport report={outcome} />}
      {network && <Export network={network} />}
    </>
  );
}
