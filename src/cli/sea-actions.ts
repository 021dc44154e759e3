import { badInput, quote, within } from '../base/errors.ts';
import { finish } from '../base/progress.ts';
import { plural } from '../base/text.ts';
import { parseJson } from '../formats/json.ts';
import { parseDecimal } from '../formats/numbers.ts';
import { decodeText } from '../formats/text.ts';
import { checkImportSize, type FileImport, IMPORT_GRAPH, IMPORT_LANES, IMPORT_PORTS } from '../jobs/sea/imports.ts';
import { loadSeaSources } from '../jobs/sea/routers.ts';
import { checkProfile, isTimed } from '../paths/profile.ts';
import { planSeaRoute } from '../sea/plan.ts';
import type { SeaPlace } from '../sea/request.ts';
import { seaRouteToGeoJSON } from '../sea/router.ts';
import { checkUnit } from '../sea/units.ts';
import { PROFILES } from '../store/sea/kinds.ts';
import { readInput, withStore, writeOutput } from './session.ts';

export interface ImportOptions {
  readonly name: string;
  readonly replace: boolean;
  readonly encoding?: string;
  readonly tolerance?: string;
  readonly joinCrossings?: boolean;
}

export interface RouteOptions {
  readonly from: string;
  readonly to: string;
  readonly via?: string[];
  readonly avoid?: string;
  readonly lanes?: string;
  readonly ports?: string;
  readonly speedKnots?: string;
  readonly unit: string;
  readonly appendEnds: boolean;
  readonly refine: boolean;
  readonly out?: string;
}

function numberOf(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (Number.isNaN(parseDecimal(text))) throw badInput(`${flag} must be a number, not ${quote(text)}.`);
  return parseDecimal(text);
}

async function readFiles(paths: readonly string[], { name, replace, encoding }: ImportOptions): Promise<FileImport> {
  const files: FileImport['files'][number][] = [];
  for (const path of paths) {
    const before = files.reduce((sum, { bytes }) => sum + bytes.length, 0);
    files.push({ name: path, bytes: await readInput(path, (size) => checkImportSize(before + size)) });
  }
  return { id: name, replace, encoding, files };
}

export async function importLines(kind: 'graph' | 'lanes', paths: string[], options: ImportOptions): Promise<void> {
  const toleranceDegrees = numberOf('--tolerance', options.tolerance);
  const input = { ...(await readFiles(paths, options)), toleranceDegrees, joinCrossings: options.joinCrossings };
  const { id, summary } = await withStore((context) =>
    (kind === 'graph' ? IMPORT_GRAPH : IMPORT_LANES).run(input, context),
  );
  const counts = [
    plural(summary.features, 'feature'),
    plural(summary.vertices, 'vertex', 'vertices'),
    plural(summary.edges, 'edge'),
  ];
  console.log(`Imported ${id}: ${counts.join(', ')}, ${Math.round(summary.lengthKm).toLocaleString('en')} km.`);
  if (summary.skippedFeatures > 0) console.log(`Skipped ${plural(summary.skippedFeatures, 'feature')} with no line.`);
  if (summary.components > 1)
    console.log(
      `It has ${plural(summary.components, 'separate part')}; the largest has ${plural(summary.largestComponentVertices, 'vertex', 'vertices')}.`,
    );
  if (summary.passages.length > 0) console.log(`Passages: ${summary.passages.join(', ')}.`);
  for (const warning of summary.warnings) console.log(warning);
}

export async function importPorts(paths: string[], options: ImportOptions): Promise<void> {
  const input = await readFiles(paths, options);
  const { id, summary } = await withStore((context) => IMPORT_PORTS.run(input, context));
  console.log(`Imported ${id}: ${plural(summary.ports, 'port')}, ${plural(summary.areas, 'area')}.`);
  for (const warning of summary.warnings) console.log(warning);
}

export async function importProfile(path: string, { name, replace, encoding }: ImportOptions): Promise<void> {
  const bytes = await readInput(path, checkImportSize);
  const summary = within(path, () => checkProfile(parseJson(decodeText(bytes, encoding).text)));
  await withStore(({ store }) => store.datasets.put(PROFILES, name, { summary, bytes: new Uint8Array() }, replace));
  console.log(`Imported ${name}: its weights are ${isTimed(summary) ? 'seconds' : 'kilometres'}.`);
}

function placeOf(text: string): SeaPlace {
  const parts = text.split(',');
  if (parts.length > 2) throw badInput(`A place is a port code or LAT,LNG, not ${quote(text)}.`);
  return parts.length === 1 ? text : { lat: numberOf('A latitude', parts[0]), lng: numberOf('A longitude', parts[1]) };
}

export async function seaRoute(options: RouteOptions): Promise<void> {
  const unit = checkUnit(options.unit);
  const [from, to, ...via] = [options.from, options.to, ...(options.via ?? [])].map(placeOf);
  const avoid = options.avoid?.split(',').filter((name) => name.trim() !== '');
  const request = { ...options, via, avoid, speedKnots: numberOf('--speed-knots', options.speedKnots) };
  const route = await withStore(async (context) =>
    finish(planSeaRoute(await loadSeaSources(context, request), from, to, request)),
  );
  await writeOutput(options.out, `${JSON.stringify(seaRouteToGeoJSON(route, { unit }))}\n`);
}
