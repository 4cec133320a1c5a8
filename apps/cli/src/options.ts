import { InvalidArgumentError, Option } from 'commander';
import { asCode, asId, asText } from './arguments';

export const boardOption = (description = 'only this board'): Option =>
  new Option('--board <board>', description).argParser(asCode);

/** Either name is taken. The action gets `upi`, as the services and the API call it. */
export const providerOption = (description = 'only this provider'): Option =>
  new Option('--provider, --upi <upi>', description).argParser(asId);

/** Either name is taken. The action gets `preview`. */
export const previewOption = (description = 'say what would happen, and change nothing'): Option =>
  new Option('--dry-run, --preview', description);

/** The folder is made, or refused, before the command does anything. */
export const outOption = (description = 'where to write it'): Option =>
  new Option('--out <folder>', description).argParser(asText);

/** One of the choices, in any case. */
export function choiceOption(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).argParser((text: string) => {
    const choice = choices.find((each) => each.toLowerCase() === text.trim().toLowerCase());
    if (choice === undefined) throw new InvalidArgumentError(`Expected one of ${choices.join(', ')}.`);
    return choice;
  });
}
