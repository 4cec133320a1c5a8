import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import { canonicalId } from '#kernel';

/** A board, under the tax id that its payment gives. */
interface Payer {
  board: string;
  taxId: string;
}

/** A payment that has a number, had it on a check that was lost, or had it when it was voided. */
export interface NumberUse {
  payment: number;
  board: string;
  use: 'posted' | 'lost' | 'void';
}

const FIRST_IN_SEQUENCE = 100_001;

/** Only the last entry that gave up a number says whether its check was lost or the number mistyped. */
const USES = `
  SELECT id AS payment, board, use FROM payments JOIN (
    SELECT id, 'posted' AS use FROM payments WHERE number_key = $3 AND void_date IS NULL
    UNION ALL (
      SELECT DISTINCT ON (payment_id) payment_id, CASE kind WHEN 'reissue' THEN 'lost' WHEN 'void' THEN 'void' END
      FROM payment_changes WHERE old_key = $3 ORDER BY payment_id, id DESC)
  ) uses USING (id)
  WHERE use IS NOT NULL AND (board = $1 OR payer_tax_id = $2)`;

/** Which check numbers are taken. It is for one that holds the payer's lock. */
@Injectable()
export class CheckNumberService {
  constructor(private readonly database: DatabaseService) {}

  /** A spreadsheet drops leading zeros, so they do not make a number new. */
  usesOf({ board, taxId }: Payer, checkNumber: string): Promise<NumberUse[]> {
    return this.database.query(USES, [board, taxId, canonicalId(checkNumber)]);
  }

  async nextInSequence(payer: Payer): Promise<number> {
    const sql = 'SELECT max(sequence_number) AS last FROM payments WHERE board = $1';
    const { last } = await this.database.one<{ last: number | null }>(sql, [payer.board]);
    let next = last === null ? FIRST_IN_SEQUENCE : last + 1;
    while ((await this.usesOf(payer, String(next))).length > 0) next += 1;
    return next;
  }
}

/** Why a person cannot give a payment this number, if they cannot. */
export function whyTaken(checkNumber: string, uses: readonly NumberUse[]): string | undefined {
  if (uses.some(({ use }) => use === 'posted')) return `Number ${checkNumber} is already used.`;
  if (uses.some(({ use }) => use === 'lost')) return `Number ${checkNumber} is that of a check that was reissued.`;
  return undefined;
}

/** A void payment's number may have been mistyped, or keyed for a check that was never written. */
export function doubtOf(checkNumber: string, uses: readonly NumberUse[]): string | undefined {
  if (!uses.some(({ use }) => use === 'void')) return undefined;
  return `Number ${checkNumber} was on a payment that was voided. Make sure that only one check has it.`;
}
