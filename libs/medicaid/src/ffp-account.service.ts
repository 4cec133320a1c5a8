import { Injectable } from '@nestjs/common';
import type { Scope } from '#access';
import { type ClaimFilter, whereClaims } from '#claims';
import { DatabaseService } from '#database';
import { type Cents, formatMoney, minus } from '#kernel';

export interface FfpAccount {
  board: string;
  system: 'MH' | 'AD';
  /** Claims that the state has paid, and what it paid for them. A claim and its splits count as one. */
  claims: number;
  statePaid: string;
  received: string;
  /** The FFP of those of them that have since been reversed. */
  owed: string;
  net: string;
}

/** FFP owed back, for a row of `claim_rows` joined to `state_claim_rows`. Following from the reversal, it is never missed. */
export const FFP_OWED_SQL = 'CASE WHEN reversal_reason IS NOT NULL THEN coalesce(ffp, 0) ELSE 0 END';

type Sums = Pick<FfpAccount, 'board' | 'system' | 'claims'> & Record<'statePaid' | 'received' | 'owed', Cents>;

@Injectable()
export class FfpAccountService {
  constructor(private readonly database: DatabaseService) {}

  async list(scope: Scope, filter: Pick<ClaimFilter, 'board' | 'upi' | 'from' | 'to'> = {}): Promise<FfpAccount[]> {
    const where = whereClaims(scope, { ...filter, reversal: false });
    const rows = await this.database.query<Sums>(
      `SELECT board, system, count(DISTINCT left(claim_number, 10)) AS claims, sum(state_paid) AS state_paid, sum(ffp) AS received,
         sum(${FFP_OWED_SQL}) AS owed
       FROM claim_rows JOIN state_claim_rows USING (claim_number)
       WHERE standing = 'paid' AND ${where.sql} GROUP BY board, system ORDER BY board, system`,
      where.values,
    );
    return rows.map(({ statePaid, received, owed, ...account }) => ({
      ...account,
      statePaid: formatMoney(statePaid),
      received: formatMoney(received),
      owed: formatMoney(owed),
      net: formatMoney(minus(received, owed)),
    }));
  }
}
