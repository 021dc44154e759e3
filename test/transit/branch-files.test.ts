import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { createBranch } from '../../src/transit/edit/branches.ts';
import { Draft } from '../../src/transit/edit/draft.ts';
import { createLine } from '../../src/transit/edit/lines.ts';
import { createStop } from '../../src/transit/edit/stops.ts';
import { exportNetwork } from '../../src/transit/files/export.ts';
import { readBranchFile } from '../../src/transit/files/read.ts';
import { networkOf } from '../../src/transit/model.ts';
import { TransitNetwork } from '../../src/transit/network.ts';
import { makeInfo } from '../../src/transit/records.ts';
import { bytes, thrown } from '../support/town.ts';

const read = (file, options) => readBranchFile(file instanceof Uint8Array ? file : bytes(file), 'n', options);
const HEADER = 'branch_id,stop_id,stop_name,latitude,longitude';
const ROWS = [
  'b1,1,São João,-23.5,-46.625',
  'b1,2,"Praça “Sé”, 2",-23.55,-46.63',
  'b2,2,"Praça “Sé”, 2",-23.55,-46.63',
  'b2,3,Luz,-23.53,-46.6',
];
const CLEAN = `${[HEADER, ...ROWS].join('\n')}\n`;
const withDelimiter = (delimiter) => CLEAN.replace(/,(?! 2)/g, delimiter);

describe('a file as people save it', () => {
  const clean = read(CLEAN).data;

  test('the clean file', () => {
    expect(clean.stops.get('2')).toMatchObject({ name: 'Praça “Sé”, 2', latitude: -23.55, longitude: -46.63 });
    expect([...clean.branches.values()].map((branch) => branch.stopIds)).toEqual([
      ['1', '2'],
      ['2', '3'],
    ]);
  });

  test.each(
    Object.entries({
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16LE': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
      'UTF-16BE with no mark': iconv.encode(CLEAN, 'utf-16be'),
      'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
      'one Windows-1252 byte among UTF-8': Buffer.concat([
        iconv.encode('Título\n', 'windows-1252'),
        Buffer.from(CLEAN),
      ]),
      'decomposed accents': CLEAN.normalize('NFD'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      'CR alone': CLEAN.replaceAll('\n', '\r'),
      'semicolons and decimal commas': withDelimiter(';').replaceAll('.', ','),
      'a sep= line': `sep=;\n${withDelimiter(';')}`,
      tabs: withDelimiter('\t'),
      'spaces after commas': withDelimiter(', '),
      'other headings': CLEAN.replace(HEADER, 'Branch ID,ID,NAME,Lat (°),LNG'),
      'Spanish headings': CLEAN.replace(HEADER, 'Ramal,Id,Nombre,Latitud,Longitud'),
      'blank rows': CLEAN.replaceAll('\n', '\n\n,,,,\n'),
      'a title': `Bus stops, 2026\n"By ""us"""\n\n${CLEAN}`,
      'a repeated header': `${[HEADER, ...ROWS.slice(0, 2), HEADER, ...ROWS.slice(2)].join('\n')}`,
      'empty columns': CLEAN.replaceAll('\n', ',,\n'),
      'quoted numbers with a typographic minus': CLEAN.replace(/-([\d.]+)/g, '"−$1"'),
      hemispheres: CLEAN.replace(/-(23[\d.]+),-([\d.]+)/g, '$1° S,$2 W'),
      'rows out of order, with a sequence': [
        `${HEADER},seq`,
        `${ROWS[3]},10`,
        `${ROWS[1]},2`,
        `${ROWS[2]},9`,
        `${ROWS[0]},1`,
      ].join('\n'),
      'JSON with numbers as strings': [...clean.branches.values()].map(({ localId, stopIds }) => ({
        Branch_ID: localId,
        stops: stopIds
          .map((id) => clean.stops.get(id))
          .map((stop) => ({ id: +stop.localId, name: stop.name, lat: `${stop.latitude}`, lon: ` ${stop.longitude}` })),
      })),
    }),
  )('%s', (_, file) => {
    expect(read(file).data).toEqual(clean);
  });

  test('a guessed encoding is reported, and can be given', () => {
    const file = iconv.encode(`${HEADER}\nb,1,Łódź,51,19\nb,2,B,52,19`, 'windows-1250');
    expect(read(file).findings[0].message).toContain('windows-1252');
    expect(read(file, { encoding: 'windows-1250' }).data.stops.get('1').name).toBe('Łódź');
  });

  test('with no stop ids, a name at a place is one stop', () => {
    expect(read('line,name,lat,lon\n1,A,1,1\n1,B,2,2\n2,B,2,2\n2,B,3,3').data.stops.size).toBe(3);
  });
});

test.each([
  [`Title\n\n${HEADER}\nb,1,"two\nlines",1,1\nb,2,B,95,1`, 'Row 6: latitude 95 is outside -90 to 90.'],
  [`${HEADER}\nb,1,A,1,1\nc,1,A,1.1,1`, 'Row 3: stop "1" is at 1.1, 1, but row 2 puts it at 1, 1.'],
  [`${HEADER}\nb,1,A,,1`, 'Row 2: the latitude is missing.'],
  [`${HEADER}\nb,1,A,-23.521.730,1`, 'Row 2: latitude "-23.521.730" is not a number.'],
  [`${HEADER}\nb,1,A,23,5,46,6`, 'Row 2: 7 cells under 5 headings.'],
  [`${HEADER}\nb,1,"A,1,1\nb,2,B,2,2`, 'Row 2: a quoted cell is not closed.'],
  [`${HEADER}\nb,1,A,1,1\n,2,B,2,2`, 'Row 3: branch_id is blank.'],
  [`${HEADER},lat\nb,1,A,1,1,2`, 'Row 2: "latitude" is "1" but "lat" is "2"'],
  [`${HEADER},order\nb,1,A,1,1,1\nb,2,B,2,2,1`, 'row 3: branch "b" has the order 1 twice, also at row 2.'],
  ['name,lat,lon\nA,1,1', 'Row 1: no column names the branch.'],
  ['a,b\n1,2', 'No header row with latitude and longitude'],
  [HEADER, 'The file holds no stops.'],
  ['[]', 'The file holds no stops.'],
  [' \n', 'The file is empty.'],
  ['PK\x03\x04rest', 'zip archive or a workbook'],
  ['[\n{"stops": [],}]', 'not valid JSON at line 2, column 14'],
  ['[{"id": "b"}]', 'branch 1: it has no list of "stops".'],
  ['[{"id": "b", "stops": []}, {"id": "b", "stops": []}]', 'branch 2: the id "b" is also that of branch 1.'],
  [
    '[{"id": "b", "stops": [{"id": 1, "latitude": true, "longitude": 0}]}]',
    'branch 1 ("b"), stop 1: latitude "true" is not a number.',
  ],
])('%j is refused', (file, message) => {
  expect(thrown(() => read(file))).toMatchObject({ code: 'BAD_INPUT', message: expect.stringContaining(message) });
});

describe.each(['JSON', 'CSV', 'GEOJSON'])('export as %s and import', (format) => {
  const again = (data) => read(exportNetwork(new TransitNetwork(data), format).content).data;

  test('gives the same network', () => {
    const draft = new Draft(read(readFileSync('samples/barcelona.json')).data);
    createLine(draft, { name: 'No branches', routeType: 711 });
    createStop(draft, {
      localId: 'hub',
      name: 'Hub',
      latitude: 1e-7,
      longitude: -180,
      kind: 'STATION',
      wheelchair: false,
    });
    for (const [i, name] of [
      '=1+1',
      "'=quoted",
      '-5',
      '@x',
      'a;b',
      'say "hi" , "you"',
      'two\nlines',
      '="7"',
    ].entries()) {
      createStop(draft, { localId: `-00${i}`, name, latitude: 1 / 3, longitude: i, parentId: 'hub', platform: '1' });
    }
    createBranch(draft, { name: 'Loop', stopIds: ['-000', '-001', '-000'], busKmh: 12.5, wheelchair: true });
    createBranch(draft, { name: 'Empty', stopIds: [] });
    expect(again(draft.data)).toEqual(draft.data);
  });

  test('keeps an empty network', () => {
    const empty = networkOf(makeInfo({ id: 'n', name: 'Empty', maxTransfers: 2 }));
    expect(again(empty)).toEqual(empty);
  });
});

test('a name that starts with = stays text in CSV, and numbers stay numbers', () => {
  const { content } = exportNetwork(new TransitNetwork(read(`${HEADER}\nb,1,=SUM(A1),-1.5,2\nb,2,+B,1,1`).data), 'CSV');
  expect(content).toContain("b,b,1,1,'=SUM(A1),-1.5,2");
  expect(content).toContain("'+B");
});
