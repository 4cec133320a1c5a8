import { type Command, Option } from 'commander';
import { asText } from '../../arguments';
import type { Cli } from '../../cli';

export function apGroup(cli: Cli): Command {
  return cli.group('ap', 'the weekly run step by step, and its payments and balances');
}

export const whyOption = (): Option =>
  new Option('--note <text>', 'why; it is not sent to the provider').argParser(asText).makeOptionMandatory();
