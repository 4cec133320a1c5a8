import { type Columns, columnsOf } from '#database';
import type { Claim } from '../claim';
import type { ClaimRow } from '../entities/claim-row.entity';
import { ClaimEntity } from '../entities/claim.entity';

export const LEDGER_COLUMNS: Columns<Claim> = columnsOf(ClaimEntity).omit('writtenAt');

/** What may still change on a finalized claim. None of it is money, and the table's trigger refuses the rest. */
const OPEN: readonly string[] = [
  'movedDraws',
  'plan',
  'groupCode',
  'company',
  'securityCode',
  'sentValues',
  'otherControlNumbers',
  'staffValues',
  'overruledValues',
  'stragglers',
  'withdrawnAt',
  'reenteredAs',
  'intentionalNote',
  'reversalReason',
  'hasSplit',
  'withdrawn',
  'foldedInto',
  'stateStatus',
  'statePayment',
  'changeWaiting',
] satisfies (keyof ClaimRow)[];

export const OPEN_COLUMNS = LEDGER_COLUMNS.list.filter(({ property }) => OPEN.includes(property));
