import type { Command } from 'commander';
import type { Cli } from '../../cli';

export function apGroup(cli: Cli): Command {
  return cli.group('ap', 'the weekly run step by step, and its payments and balances');
}
