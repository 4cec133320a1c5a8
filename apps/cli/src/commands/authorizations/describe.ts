import type { AuthorizationDetail, AuthorizationView } from '#authorizations';
import { type TextColumn, printable, table } from '../../table';

export const AUTHORIZATION_COLUMNS: TextColumn<AuthorizationView>[] = [
  ['Number', (row) => row.authorizationNumber],
  ['Status', (row) => row.status],
  ['Board', (row) => row.board],
  ['Provider', (row) => row.upi],
  ['Member', (row) => row.uci],
  ['Procedure', (row) => row.procedure],
  ['From', (row) => row.from],
  ['To', (row) => row.to],
  ['Units', (row) => row.units, 'right'],
  ['Used', (row) => row.unitsUsed, 'right'],
  ['Left', (row) => row.unitsLeft, 'right'],
];

export function describeAuthorization(shown: AuthorizationDetail): string[] {
  const { authorizationNumber, status, reason, claims, history } = shown;
  return [
    `Authorization ${authorizationNumber} of board ${shown.board}: ${status}${reason ? ` (${reason})` : ''}`,
    printable(`${shown.procedure} for ${shown.clientName} (${shown.uci}) at ${shown.providerName} (${shown.upi})`),
    `${shown.from} to ${shown.to}. Units: ${shown.units}, used ${shown.unitsUsed}, left ${shown.unitsLeft}`,
    ...claims.map((claim) => `  Claim ${claim.claimNumber} of ${claim.serviceDate} uses ${claim.units}`),
    '',
    ...table(history, [
      ['Date', (event) => event.date],
      ['Action', (event) => event.action],
      ['By', (event) => event.actor],
      ['From', (event) => event.from],
      ['To', (event) => event.to],
      ['Units', (event) => event.units, 'right'],
      ['Note', (event) => event.note],
    ]),
  ];
}
