import { useGet } from '../api/queries';
import type { Schema } from '../api/types';
import type { Column } from '../ui/data-table';
import { ClaimLink, MemberLink, ProviderLink, Tag } from '../ui/marks';

export type Claim = Schema<'ClaimView'>;

export const PROCESSING = { U: 'Unfinalized', H: 'Held', F: 'Finalized', P: 'Paid' };

export const claimKey = ({ claimNumber, reversal }: Claim): string =>
  reversal ? `reversal of ${claimNumber}` : claimNumber;
export const claimAddress = ({ claimNumber }: { claimNumber: string }): string => `/claims/${claimNumber}`;
export const serviceOf = ({ procedure, modifiers }: Claim): string => [procedure, ...modifiers].join(' ');

export function useReasons(board?: string): Schema<'ReasonView'>[] {
  return useGet('/v1/reasons', { query: { board } }, { lasting: true }).data?.items ?? [];
}

export function ClaimStatus({ claim: { reversal, reversed, hasSplit, status, processing } }: { claim: Claim }) {
  const open = processing === 'U' || processing === 'H';
  if (reversal) return <Tag tone="info">{open ? 'Reversal, pending' : 'Reversal'}</Tag>;
  if (reversed || hasSplit) return <Tag>{hasSplit ? 'Corrected' : 'Reversed'}</Tag>;
  if (processing === 'H') return <Tag tone="warn">Held</Tag>;
  if (status === 'denied') return <Tag tone="bad">{open ? 'Denied' : 'Denied, final'}</Tag>;
  return <Tag tone={open ? 'info' : 'good'}>{open ? 'Payable' : PROCESSING[processing]}</Tag>;
}

function Reasons({ claim }: { claim: Claim }) {
  const reasons = useReasons(claim.board);
  const codes = new Set([...claim.holdReasons, claim.notCoveredReason, claim.adjustmentReason].filter(Boolean));
  const meanings = reasons.filter(({ code }) => codes.has(code)).map(({ code, meaning }) => `${code}: ${meaning}`);
  return <span title={meanings.join('\n')}>{[...codes].join(' ')}</span>;
}

export type ClaimColumn =
  | 'number'
  | 'control'
  | 'board'
  | 'provider'
  | 'member'
  | 'date'
  | 'service'
  | 'units'
  | 'funding'
  | 'status'
  | 'reasons'
  | 'billed'
  | 'net';

const COLUMNS: Record<ClaimColumn, Column<Claim>> = {
  number: ['Claim', ({ claimNumber }) => <ClaimLink number={claimNumber} />],
  control: ['Control no.', (claim) => claim.lineControlNumber ?? claim.patientControlNumber],
  board: ['Board', (claim) => claim.board],
  provider: ['Provider', ({ upi }) => <ProviderLink upi={upi} />],
  member: ['Member', ({ uci }) => <MemberLink uci={uci} />],
  date: ['Service date', (claim) => claim.serviceDate],
  service: ['Service', serviceOf],
  units: ['Units', (claim) => claim.units, 'number'],
  funding: ['Fund', (claim) => claim.funding],
  status: ['Status', (claim) => <ClaimStatus claim={claim} />],
  reasons: ['Reason', (claim) => <Reasons claim={claim} />],
  billed: ['Billed', (claim) => claim.billed, 'money'],
  net: ['Net', (claim) => claim.net, 'money'],
};

export function claimColumns(...without: ClaimColumn[]): Column<Claim>[] {
  return Object.entries(COLUMNS).flatMap(([name, shown]) => (without.includes(name as ClaimColumn) ? [] : [shown]));
}

/** For claims that are all of one member and provider. */
export const FAMILY_COLUMNS = claimColumns('control', 'board', 'provider', 'member');
