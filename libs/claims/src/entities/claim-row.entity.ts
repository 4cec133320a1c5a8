import { Column, ViewEntity } from 'typeorm';
import { Columns, columnsOf } from '#database';
import type { CalendarDate } from '#kernel';
import { BilledService, ClaimHandling, ClaimOrigin, ClaimResult, StaffDecisions } from './claim-parts';
import { ClaimEntity, ClaimKey } from './claim.entity';

/** Unposted, held, finalized or paid. */
export type Processing = 'U' | 'H' | 'F' | 'P';

/** What a claim takes from its posting. */
export class Posted {
  @Column('text') processing!: Processing;
  @Column('date') postDate!: CalendarDate | null;
  @Column('integer') paymentId!: number | null;
  @Column('text') checkNumber!: string | null;
  @Column('date') checkDate!: CalendarDate | null;
}

/** What other libraries may read of the ledger. */
@ViewEntity({
  name: 'claim_rows',
  expression: `
    SELECT claims.*, postings.post_date, postings.payment_id, postings.check_number, postings.check_date,
      CASE WHEN hold_reasons <> '{}' THEN 'H' WHEN posting_id IS NULL THEN 'U'
           WHEN postings.check_date IS NULL THEN 'F' ELSE 'P' END AS processing
    FROM claims LEFT JOIN postings ON postings.id = claims.posting_id`,
})
export class ClaimRowEntity extends ClaimEntity {
  @Column(() => Posted, { prefix: false }) posted!: Posted;
}

/** A claim as SQL gives it: its parts side by side. */
export interface ClaimRow extends ClaimKey, ClaimOrigin, BilledService, StaffDecisions, ClaimResult, ClaimHandling {}

export interface PostedClaim extends ClaimRow, Posted {}

const PARTS = [ClaimKey, ClaimOrigin, BilledService, StaffDecisions, ClaimResult, ClaimHandling, Posted];

/** The columns of `claim_rows`, to pick a select list from. */
export const CLAIM_ROWS = new Columns<PostedClaim>(
  'claim_rows',
  PARTS.flatMap((part) => columnsOf<object>(part, 'claim_rows').list),
);
