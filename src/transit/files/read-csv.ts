import { badInput, quote, within } from '../../base/errors.ts';
import { readTable } from '../../formats/table.ts';
import type { Assembler } from './assembler.ts';
import { Fields, matchHeadings } from './fields.ts';
import { LATITUDE, LONGITUDE, ORDER } from './read-json.ts';

// One set of synonyms for the whole row, so that no heading is taken for two things.
const COLUMNS = {
  'branch.id': 'branchid ramalid idramal|branch ramal routeid route ruta rota lineid line linea linha',
  'branch.name': 'branchname nombreramal|routename',
  'branch.headsign': 'headsign tripheadsign',
  'branch.direction': 'directionid',
  'branch.busKmh': 'buskmh',
  'branch.busWaitH': 'buswaith',
  'branch.wheelchair': 'branchwheelchair',
  'branch.headways': 'headways',
  'stop.id': 'stopid idparada paradaid|id',
  'stop.name': 'stopname nombreparada|name nombre nome stop parada',
  'stop.latitude': LATITUDE,
  'stop.longitude': LONGITUDE,
  'stop.order': ORDER,
  'stop.code': 'stopcode',
  'stop.platform': 'stopplatform platform platformcode',
  'stop.kind': 'stopkind',
  'stop.parentId': 'stopparentid parentstation',
  'stop.wheelchair': 'stopwheelchair',
  'line.id': '|lineid',
  'line.name': 'linename',
  'line.number': 'linenumber|line linea linha',
  'line.color': 'linecolor linecolour|color colour',
  'line.textColor': 'linetextcolor linetextcolour',
  'line.routeType': 'lineroutetype routetype',
  'network.name': 'networkname',
  'network.description': 'networkdescription',
  'network.timeZone': 'networktimezone',
  'network.walkKmh': 'networkwalkkmh',
  'network.busKmh': 'networkbuskmh',
  'network.busWaitH': 'networkbuswaith',
  'network.maxWalkKm': 'networkmaxwalkkm',
  'network.chainWalks': 'networkchainwalks',
  'network.transferSlackSeconds': 'networktransferslackseconds',
  'network.maxTransfers': 'networkmaxtransfers',
  'row.standalone': 'standalone',
} as const;
type Column = keyof typeof COLUMNS;
type Part<P extends string, C = Column> = C extends `${P}.${infer K}` ? K : never;

function hasPosition(headings: string[]): boolean {
  const found = matchHeadings(headings, COLUMNS);
  return found.has('stop.latitude') && found.has('stop.longitude');
}

/** One row for each stop of a branch. A row marked `standalone` holds a stop, line or branch that has no such row. */
export function readCsvBranches(text: string, into: Assembler): void {
  const table = readTable(text, hasPosition);
  if (!table) {
    throw badInput(
      'No header row with latitude and longitude columns was found. Expected JSON, or CSV with the columns branch_id, stop_id, stop_name, latitude and longitude.',
    );
  }
  const headings = table.header.cells;
  const found = matchHeadings(headings, COLUMNS);
  const branchColumn = found.get('branch.id') ?? found.get('branch.name') ?? found.get('line.name');
  if (!branchColumn) throw badInput(`Row ${table.header.line}: no column names the branch. Add one headed branch_id.`);
  found.set('branch.id', branchColumn);
  const used = new Set([...found.values()].flat());
  for (const heading of headings.filter((name, i) => name !== '' && !used.has(i))) {
    into.report.note('NOT_UNDERSTOOD', 'A column was not used.', null, { line: null, detail: quote(heading) });
  }

  const part = <P extends string>(prefix: P): ((cells: readonly string[]) => Fields<Part<P>>) => {
    const own = [...found].filter(([column]) => column.startsWith(`${prefix}.`));
    const positions = new Map(own.map(([column, at]) => [column.slice(prefix.length + 1) as Part<P>, at]));
    return (cells) => new Fields(headings, positions, cells);
  };
  const [networkOf, lineOf, branchOf, stopOf, rowOf] = [
    part('network'),
    part('line'),
    part('branch'),
    part('stop'),
    part('row'),
  ];

  for (const { line, cells } of table.rows) {
    const place = `row ${line}`;
    within(`Row ${line}`, () => {
      const [branch, stop] = [branchOf(cells), stopOf(cells)];
      const standalone = rowOf(cells).boolean('standalone');
      const branchId = branch.text('id');
      if (branchId === undefined && !standalone)
        throw badInput(`${headings[branchColumn[0]]} is blank. Every row names its branch.`);
      into.addNetwork(networkOf(cells));
      const lineId = into.addLine(place, lineOf(cells));
      if (branchId !== undefined) into.addBranch(place, branchId, branch, lineId);
      if (standalone && stop.raw('id') === undefined) return;
      const stopId = into.addStop(place, stop);
      if (branchId !== undefined) into.addCall(place, branchId, stopId, stop.number('order'));
    });
  }
}
