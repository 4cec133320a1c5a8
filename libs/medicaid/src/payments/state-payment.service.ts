import { Injectable } from '@nestjs/common';
import { type ClaimRow, LedgerService } from '#claims';
import { DatabaseService } from '#database';
import { type BasisPoints, type Cents, minus, percentOf, plus, required, unique } from '#kernel';
import { EnrollmentService } from '#membership';
import { inFamilySql } from './reversed-payments';

export interface Booking {
  bookedPaid: Cents;
  bookedFfp: Cents;
}

interface Payment {
  statePaid: Cents | null;
  ffp: Cents | null;
  ffpPercent: BasisPoints | null;
}

type StateFacts = Pick<ClaimRow, 'claimNumber' | 'stateStatus' | 'statePayment'> & { reversed: boolean };

/** The stays that took the given claims' place with other dates. They are families of their own, under the old payment. */
const REDATED = `SELECT moved.claim_number FROM claim_rows old JOIN claim_rows moved USING (submission)
  WHERE old.claim_number = ANY($1) AND old.reversal AND NOT moved.reversal
    AND moved.reentered_from IS NOT NULL AND moved.cut_from IS NULL AND moved.state_payment IS NOT NULL`;

const PAID_UNDER_OLD_DATES = `CASE WHEN c.reentered_from IS NOT NULL AND c.state_payment IS NOT NULL THEN (
  SELECT max(s.state_paid) FROM claim_rows old JOIN state_claim_rows s USING (claim_number)
  WHERE old.submission = c.submission AND old.reversal AND s.stands AND (old.uci, old.procedure) = (c.uci, c.procedure)
    AND old.service_date <= coalesce(c.service_end, c.service_date) AND c.service_date <= coalesce(old.service_end, old.service_date)) END`;

/** FFP is figured again on the claim's new total, so that taking all of it back leaves no cent of rounding. */
export function bookingOf({ statePaid, ffp, ffpPercent }: Payment, amount: Cents): Booking {
  const total = plus(required(statePaid, "the state's payment"), amount);
  const share = percentOf(total, required(ffpPercent, 'its FFP percentage'));
  return { bookedPaid: amount, bookedFfp: minus(share, required(ffp, 'its FFP')) };
}

/** What the state has paid for each line, and the ledger's copy of that. */
@Injectable()
export class StatePaymentService {
  constructor(
    private readonly database: DatabaseService,
    private readonly enrollments: EnrollmentService,
    private readonly ledger: LedgerService,
  ) {}

  /** The members keep corrections and other posts out, and the providers an extract. Read a standing only after this. */
  async lock(claimNumbers: readonly string[]): Promise<void> {
    const owners = await this.database.query<{ uci: string; upi: string }>(
      'SELECT DISTINCT uci, upi FROM claim_rows WHERE claim_number = ANY($1) AND NOT reversal',
      [claimNumbers],
    );
    await this.enrollments.lockAndLoad(unique(owners.map((owner) => owner.uci)));
    await this.ledger.shareProviders(unique(owners.map((owner) => owner.upi)));
  }

  /** A further payment brings the state's new number for the claim, and can be voided in its turn. */
  async book(claimNumber: string, { bookedPaid, bookedFfp }: Booking, stateNumber: string | null): Promise<void> {
    await this.database.execute(
      `UPDATE state_claims SET booked_paid = booked_paid + $2, booked_ffp = booked_ffp + $3,
         later_number = CASE WHEN $2 > 0 THEN coalesce(nullif($4, ''), later_number) ELSE later_number END,
         void_standing = CASE WHEN $2 > 0 THEN nullif(void_standing, 'accepted') ELSE void_standing END
       WHERE claim_number = $1`,
      [claimNumber, bookedPaid, bookedFfp, stateNumber],
    );
  }

  /** Tells the newest claim of each of these claims' families what the state now holds for it, and gives those. */
  async updateLedger(claimNumbers: readonly string[]): Promise<StateFacts[]> {
    if (claimNumbers.length === 0) return [];
    const newest = await this.database.query<StateFacts>(
      `SELECT DISTINCT c.claim_number, c.reversal_reason IS NOT NULL AS reversed, coalesce(held.state_paid, ${PAID_UNDER_OLD_DATES}) AS state_payment,
         CASE WHEN own.standing = 'paid' THEN CASE WHEN own.state_paid > 0 THEN 'paid' ELSE 'takenBack' END
           WHEN c.state_status IN ('paid', 'takenBack') THEN CASE WHEN held.state_paid > 0 THEN 'paid' ELSE 'takenBack' END
           ELSE c.state_status END AS state_status
       FROM (SELECT unnest($1::text[]) UNION ${REDATED}) AS given (number)
         JOIN LATERAL (SELECT * FROM claim_rows WHERE ${inFamilySql('claim_number', 'number')}
           AND NOT reversal ORDER BY claim_number DESC LIMIT 1) c ON true
         LEFT JOIN LATERAL (SELECT standing, state_paid FROM state_claim_rows WHERE claim_number = c.claim_number LIMIT 1) own ON true
         LEFT JOIN LATERAL (SELECT state_paid FROM state_claim_rows WHERE ${inFamilySql('claim_number', 'number')}
           AND (stands OR void_standing IN ('sent', 'pended')) ORDER BY claim_number DESC LIMIT 1) held ON true`,
      [claimNumbers],
    );
    await this.ledger.setStatePayments(newest);
    return newest;
  }
}
