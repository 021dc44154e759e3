import type { Command } from 'commander';

const actions = (): Promise<typeof import('./operation-actions.ts')> => import('./operation-actions.ts');

export function addOperationCommands(program: Command): void {
  program
    .command('worker')
    .description('run jobs from a Postgres that servers share')
    .action(async () => (await actions()).work());
  program
    .command('backup <file>')
    .description('write everything stored to one file, while servers go on')
    .action(async (file: string) => (await actions()).backupCommand(file));
  program
    .command('restore <file>')
    .description('load a backup, from either kind of database')
    .option('--replace', 'replace all that the database holds', false)
    .action(async (file: string, { replace }: { replace: boolean }) => (await actions()).restoreCommand(file, replace));

  const token = program.command('token').description('named admin tokens');
  token
    .command('create <name>')
    .description('make a token and print it, once')
    .option('--network <id>', 'limit it to editing this network')
    .action(async (name: string, { network }: { network?: string }) =>
      (await actions()).createToken(name, network ?? null),
    );
  token
    .command('list')
    .description('list the tokens, without their secrets')
    .action(async () => (await actions()).listTokens());
  token
    .command('revoke <name>')
    .description('end a token')
    .action(async (name: string) => (await actions()).revokeToken(name));
}
