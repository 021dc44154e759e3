import type { Command } from 'commander';
import type { ImportOptions, RouteOptions } from './sea-actions.ts';

const actions = (): Promise<typeof import('./sea-actions.ts')> => import('./sea-actions.ts');

function fileImport(parent: Command, usage: string, description: string): Command {
  return parent
    .command(usage)
    .description(description)
    .requiredOption('--name <id>', 'the id to store it under')
    .option('--replace', 'import over one that exists', false)
    .option('--encoding <name>', 'for text that is neither Unicode nor Windows-1252');
}

export function addSeaCommands(program: Command, importCommand: Command): void {
  const lines = [
    ['graph', 'GeoJSON lines, as one graph for findPath', '0.00001'],
    ['lanes', 'GeoJSON lines, as one network of sea lanes', '0.000001'],
  ] as const;
  for (const [kind, description, tolerance] of lines) {
    fileImport(importCommand, `${kind} <file...>`, description)
      .option('--tolerance <degrees>', `the size of the grid on which vertices merge (default: ${tolerance})`)
      .option('--join-crossings', 'also join lines where they cross with no shared vertex', false)
      .action(async (files: string[], options: ImportOptions) => (await actions()).importLines(kind, files, options));
  }
  fileImport(importCommand, 'ports <file...>', 'ports and their areas, from GeoJSON or CSV').action(
    async (files: string[], options: ImportOptions) => (await actions()).importPorts(files, options),
  );
  fileImport(importCommand, 'path-profile <file>', 'speeds and one-way rules for findPath, from JSON').action(
    async (file: string, options: ImportOptions) => (await actions()).importProfile(file, options),
  );

  program
    .command('sea-route')
    .description('write a sea route as GeoJSON; a place is a port code, or LAT,LNG')
    .requiredOption('--from <place>', 'the start')
    .requiredOption('--to <place>', 'the destination')
    .option('--via <place>', 'a place to pass; may be repeated', (place, before: string[] = []) => [...before, place])
    .option('--avoid <names>', 'passages to close, with commas, or "" for none (default: northwest)')
    .option('--lanes <id>', 'imported lanes')
    .option('--ports <id>', 'an imported port list')
    .option('--speed-knots <knots>', 'for the duration (default: 24)')
    .option('--unit <unit>', 'km, m, cm, mi, nm, yd, ft, in, deg or rad', 'km')
    .option('--append-ends', 'add a straight leg from each given end to the route', false)
    .option('--no-refine', 'keep to the lanes')
    .option('-o, --out <file>', 'by default, standard output')
    .action(async (options: RouteOptions) => (await actions()).seaRoute(options));
}
