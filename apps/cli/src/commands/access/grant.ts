import { type Command, InvalidArgumentError } from 'commander';
import { type Grant, type Role, ROLES } from '#access';
import { Catalogs } from '#contracts';
import { knownGrant } from '../../../../api/src/access/known-grant';
import { asCode, asId } from '../../arguments';
import type { Context } from '../../cli';
import type { Column } from '../../table';

export interface GrantOptions {
  role: Role[];
  board?: string;
  provider?: string;
}

function asRoles(text: string, earlier: Role[] = []): Role[] {
  const roles = text.split(',').map((word) => ROLES.find((role) => role === word.trim().toLowerCase()));
  if (roles.every((role) => role !== undefined)) return [...earlier, ...roles];
  throw new InvalidArgumentError(`Expected one of ${ROLES.join(', ')}.`);
}

export function withGrantOptions(command: Command): Command {
  return command
    .requiredOption('--role <role>', `${ROLES.join(', ')}; repeat it for several`, asRoles)
    .option('--board <board>', 'limit it to one board; statewide by default', asCode)
    .option('--provider <upi>', 'the provider, for the provider role', asId);
}

export function grantOf({ get }: Context, { role, board, provider }: GrantOptions): Promise<Grant> {
  return knownGrant(get(Catalogs), { roles: role, board, upi: provider });
}

export const GRANT_COLUMNS: Column<Grant>[] = [
  ['Roles', (row) => row.roles.join(', ')],
  ['Board', (row) => row.board ?? 'all'],
  ['Provider', (row) => row.upi],
];

export function day(moment: Date | null): string {
  return moment?.toLocaleDateString('en-CA') ?? 'never';
}
