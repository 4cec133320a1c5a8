import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import { type Cents, groupBy, indexBy, least, sum } from '#kernel';
import { everyUciSql } from '#membership';
import { LIVE_SQL } from '../claim';
import { lastDayPaidSql } from '../deciding/service-days';

/** A provider's dealings with one board. */
export interface Account {
  board: string;
  upi: string;
}

/** An amount of one service, which is known by its first reversed claim. */
export interface ServiceAmount {
  claimNumber: string;
  amount: Cents;
}

/** What a claim's reversals take back beyond what its splits pay. */
export interface Overpayment extends ServiceAmount {
  /** The payment that paid the claim, if one has. */
  paidIn: number | null;
}

/** What a family of claims has been paid since, and the overpayments whose service it bills. */
interface LaterFamily {
  net: Cents;
  sources: [string, ...string[]];
}

const overpaidSql = (rows: string) => `
  SELECT min(claim_number) FILTER (WHERE reversal) AS claim_number, -sum(net) AS amount
  FROM claims WHERE board = $1 AND upi = $2 AND (${rows}) GROUP BY left(claim_number, 10) HAVING sum(net) < 0`;

const IN_POSTINGS = 'posting_id = ANY($3)';

const UNREGISTERED = `posting_id IS NULL OR posting_id = ANY(ARRAY(
  SELECT id FROM postings WHERE board = $1 AND upi = $2 AND payment_id IS NULL AND id <> ALL($3)))`;

const inFamily = (column: string) => `${column} BETWEEN family || '0' AND family || 'ZZZZZZ'`;

/** A service lives on in its splits, in a new original for its client or under its control numbers, and in re-entries. */
const LATER_FAMILIES = `
  WITH RECURSIVE heirs (source, family) AS (
    SELECT reversed.claim_number, left(same.claim_number, 10)
    FROM claims reversed, LATERAL (
      SELECT claim_number FROM claims
      WHERE uci = ANY(${everyUciSql('reversed.uci')}) AND upi = reversed.upi AND procedure = reversed.procedure
        AND service_date <= ${lastDayPaidSql('reversed')} AND reversed.service_date <= ${lastDayPaidSql('claims')}
      UNION SELECT claim_number FROM claims
      WHERE (patient_control_number, service_date, line_control_number, upi, procedure) = (reversed.patient_control_number,
        reversed.service_date, reversed.line_control_number, reversed.upi, reversed.procedure)
      UNION SELECT reversed.claim_number
    ) same
    WHERE reversed.claim_number = ANY($1) AND reversed.reversal
    UNION
    SELECT source, left(claim_number, 10)
    FROM heirs, LATERAL (SELECT claim_number FROM claims WHERE ${inFamily('reentered_from')} OFFSET 0) reentered
  )
  SELECT array_agg(source ORDER BY source) AS sources,
    (SELECT coalesce(sum(net), 0) FROM claims WHERE ${inFamily('claim_number')} AND posting_id > $2) AS net
  FROM heirs GROUP BY family`;

/** What reversals make a provider owe, claim by claim. It applies no scope. */
@Injectable()
export class OverpaymentService {
  constructor(private readonly database: DatabaseService) {}

  inPostings(account: Account, postingIds: readonly number[]): Promise<Overpayment[]> {
    return this.among(IN_POSTINGS, account, postingIds);
  }

  /**
   * Those that no register has taken, leaving out the postings that one is taking now. A replacement or void that waits
   * for the state may take back all that its claims paid.
   */
  async unregistered(account: Account, except: readonly number[] = []): Promise<Overpayment[]> {
    const waiting = await this.database.query<Overpayment>(
      `SELECT claim_number, net AS amount, payment_id AS paid_in FROM claim_rows
       WHERE board = $1 AND upi = $2 AND change_waiting IS NOT NULL AND posting_id IS NOT NULL AND net > 0 AND ${LIVE_SQL}`,
      [account.board, account.upi],
    );
    return [...(await this.among(UNREGISTERED, account, except)), ...waiting];
  }

  /** How much of each has been finalized for payment again after that posting, on any board. */
  async paidAgain(overpayments: readonly ServiceAmount[], lastPosting: number): Promise<ServiceAmount[]> {
    const overpaid = indexBy(overpayments, (each) => each.claimNumber);
    const families = await this.database.query<LaterFamily>(LATER_FAMILIES, [[...overpaid.keys()], lastPosting]);
    const services = [...groupBy(families, ({ sources }) => sources[0])].map(([claimNumber, heirs]) => {
      const sources = new Set(heirs.flatMap((heir) => heir.sources));
      const reversed = sum([...sources].flatMap((source) => overpaid.get(source)?.amount ?? []));
      return { claimNumber, amount: least(reversed, sum(heirs.map((heir) => heir.net))) };
    });
    return services.filter(({ amount }) => amount > 0);
  }

  private among(rows: string, { board, upi }: Account, postingIds: readonly number[]): Promise<Overpayment[]> {
    return this.database.query(
      `SELECT claim_number, amount,
         (SELECT payment_id FROM claim_rows WHERE claim_number = overpaid.claim_number AND NOT reversal) AS paid_in
       FROM (${overpaidSql(rows)}) overpaid ORDER BY claim_number`,
      [board, upi, postingIds],
    );
  }
}
