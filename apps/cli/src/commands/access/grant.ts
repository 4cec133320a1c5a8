import { type Command, InvalidArgumentError } from 'commander';
import { type Grant, type Role, ROLES } from '#access';
import { CatalogService } from '#contracts';
import { knownGrant } from '../../../../api/src/access/known-grant';
import type { Context } from '../../cli';
import { boardOption, providerOption } from '../../options';
import type { TextColumn } from '../../table';

export interface GrantOptions {
  role: Role[];
  board?: string;
  upi?: string;
}

function asRoles(text: string, earlier: Role[] = []): Role[] {
  const roles = text.split(',').map((word) => ROLES.find((role) => role === word.trim().toLowerCase()));
  if (roles.every((role) => role !== undefined)) return [...earlier, ...roles];
  throw new InvalidArgumentError(`Expected one of ${ROLES.join(', ')}.`);
}

export function withGrantOptions(command: Command): Command {
  return command
    .requiredOption('--role <role>', `${ROLES.join(', ')}; repeat it for several`, asRoles)
    .addOption(boardOption('limit it to one board; statewide by default'))
    .addOption(providerOption('the provider, for the provider role'));
}

export function grantOf({ get }: Context, { role, board, upi }: GrantOptions): Promise<Grant> {
  return knownGrant(get(CatalogService), { roles: role, board, upi });
}

export const GRANT_COLUMNS: TextColumn<Grant>[] = [
  ['Roles', (row) => row.roles.join(', ')],
  ['Board', (row) => row.board ?? 'all'],
  ['Provider', (row) => row.upi],
];

export function localDay(moment: Date | null): string {
  return moment?.toLocaleDateString('en-CA') ?? 'never';
}
