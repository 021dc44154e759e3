import type { Command } from 'commander';
import type { FieldFlags, PlanFlags, SimulateFlags, VesselFlags } from './voyage-actions.ts';

const actions = (): Promise<typeof import('./voyage-actions.ts')> => import('./voyage-actions.ts');

const repeated = (value: string, before: string[] = []): string[] => [...before, value];

function named(parent: Command, usage: string, description: string): Command {
  return parent
    .command(usage)
    .description(description)
    .requiredOption('--name <id>', 'the id to store it under')
    .option('--replace', 'import over one that exists', false);
}

function crossing(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(`${description}; a place is a port code, or LAT,LNG`)
    .requiredOption('--from <place>', 'the start')
    .requiredOption('--to <place>', 'the destination')
    .option('--via <place>', 'a waypoint; may be repeated', repeated)
    .option('--field <id>', 'an imported field, or "sample"; may be repeated', repeated)
    .option('--vessel <id>', 'a stored vessel')
    .option('--speed-knots <knots>', 'the speed through the water')
    .option('--draught-m <metres>', 'the draught')
    .option('--polar <file>', 'a speed polar')
    .option('--leeway <file>', 'a leeway polar')
    .option('--round-up', 'read the polars at the next entry, as Pytheas does')
    .option('--allow-missing-data', 'take the sea as calm and deep where the fields have no data')
    .option('--no-land', "ignore the world's coast")
    .option('-o, --out <file>', 'by default, standard output');
}

export function addVoyageCommands(program: Command, importCommand: Command): void {
  named(importCommand, 'field <file...>', 'wind, waves, current, depth or tide, from NetCDF or GRIB')
    .option('--variable <role=name>', 'name a variable by hand, such as windEast=U10; may be repeated', repeated)
    .option(
      '--projection <definition>',
      'for x and y coordinates: a PROJ string, WKT, or a UTM code such as EPSG:32611',
    )
    .option('--grid-relative', "vector components follow the grid's axes")
    .option('--no-grid-relative', 'vector components are east and north')
    .option('--level-depth-m <metres>', 'of several levels in the water, read the nearest to this')
    .option('--repeat', 'repeat the field, with the span of its times as the period')
    .option('--repeat-hours <hours>', 'repeat the field with this period')
    .action(async (files: string[], flags: FieldFlags) => (await actions()).importField(files, flags));
  named(importCommand, 'vessel <file>', 'a vessel, from JSON or a polar')
    .option('--leeway <file>', 'a leeway polar')
    .action(async (file: string, flags: VesselFlags) => (await actions()).importVessel(file, flags));

  crossing(program, 'voyage', 'plan a voyage, and write it as GeoJSON or GPX')
    .requiredOption('--depart-at <time>', 'such as 2026-03-31T08:00Z')
    .option('--objective <name>', 'time, distance, fuel, cost or co2', 'time')
    .option('--method <name>', 'auto, graph, isofuel, isochrone or genetic', 'auto')
    .option('--max-wave-height-m <metres>', 'the highest waves to meet')
    .option('--max-wind-knots <knots>', 'the strongest wind to meet')
    .option('--arrive-by <time>', 'the latest arrival')
    .option('--format <format>', "geojson or gpx; by default the output's extension decides")
    .action(async (flags: PlanFlags) => (await actions()).plan(flags));

  crossing(program, 'simulate', 'simulate a trip for each day and seed, and write a CSV row for each')
    .requiredOption('--first-date <date>', 'the first day of departure, such as 2026-03-31')
    .option('--last-date <date>', 'the last one; by default, the first')
    .option('--every-days <days>', 'the days between departures')
    .option('--depart-hour-utc <hour>', 'by default, each trip leaves at the start of day')
    .option('--seeds <count>', 'how many trips leave on each day')
    .option('--first-seed <seed>', 'from which the seeds count up')
    .option('--navigation-error-degrees <degrees>', 'the standard deviation of the steering error')
    .option('--step-minutes <minutes>', 'the length of a step (default: 15)')
    .option('--max-hours <hours>', 'the longest duration (default: 72)')
    .option('--tolerance-km <km>', 'how near counts as arrived (default: 3)')
    .option('--radar-km <km>', 'the range of the land radar, or 0 for none (default: 10)')
    .option('--stops-at-night', 'stay put from dusk to dawn')
    .option('--twilight <kind>', 'sun, civil, nautical or astronomical', 'sun')
    .option('--route <kind>', 'direct, coast or planned', 'direct')
    .option('--tracks <file>', 'also write up to 500 tracks as GeoJSON')
    .option('--threads <count>', 'the most worker threads to use')
    .action(async (flags: SimulateFlags) => (await actions()).simulate(flags));
}
