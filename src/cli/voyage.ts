import type { Command } from 'commander';

export function addVoyageCommands(_program: Command, _importCommand: Command): void {}
