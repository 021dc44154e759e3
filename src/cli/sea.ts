import type { Command } from 'commander';

export function addSeaCommands(_program: Command, _importCommand: Command): void {}
