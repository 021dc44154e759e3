import type { Command } from 'commander';

export function addOceanCommands(_program: Command, _importCommand: Command): void {}
