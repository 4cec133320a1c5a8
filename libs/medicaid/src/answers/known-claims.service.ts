import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { type Scope, whereInScope } from '#access';
import { columnsOf, DatabaseService } from '#database';
import { indexBy, unique } from '#kernel';
import { everyUciSql } from '#membership';
import type { ClaimPayment } from '#x12';
import { StateAnswerEntity } from '../entities/state-answer.entity';
import { kindOf, KNOWN_FROM_LEDGER, KNOWN_FROM_STATE, type KnownClaim, namesDuplicate } from './answer-effect';
import { storable } from './storable-text';

/** The same in any envelope, so long as the payment is the same. */
export function fingerprintOf({
  claimNumber,
  status,
  charge,
  paid,
  payerClaimNumber,
  reasons,
  header,
}: ClaimPayment): string {
  const said = [claimNumber, status, charge, paid, payerClaimNumber, reasons, header.traceNumber];
  return createHash('sha256').update(JSON.stringify(said)).digest('base64');
}

/** What is known of the claims that some answers name, and of the answers themselves. */
@Injectable()
export class KnownClaimsService {
  constructor(private readonly database: DatabaseService) {}

  /** Those of the caller's claims that are named, and the claims that they replace. */
  async numbersIn(scope: Scope, answers: readonly ClaimPayment[]): Promise<string[]> {
    const named = unique(answers.map((answer) => storable(answer.claimNumber)));
    const where = whereInScope(scope).and('claim_number = ANY(?) AND NOT reversal', named);
    const rows = await this.database.query<{ claimNumber: string; replaces: string | null }>(
      `SELECT claim_number, replaces FROM claim_rows LEFT JOIN state_claims USING (claim_number) WHERE ${where.sql}`,
      where.values,
    );
    return unique(rows.flatMap(({ claimNumber, replaces }) => (replaces ? [claimNumber, replaces] : claimNumber)));
  }

  async load(numbers: readonly string[], answers: readonly ClaimPayment[]): Promise<Map<string, KnownClaim>> {
    const rows = await this.database.query<KnownClaim>(
      `SELECT ${KNOWN_FROM_LEDGER.sql}, ${KNOWN_FROM_STATE.sql}, standing, reversal_reason IS NOT NULL AS reversed,
         first_number, first_paid, CASE WHEN reversal_reason IS NOT NULL THEN
           ARRAY(SELECT trace_number FROM state_items listed
             WHERE listed.claim_number = c.claim_number AND kind = 'takeBack' AND listed.state_number IS NULL) END AS old_take_backs,
         EXISTS (SELECT FROM state_claims later WHERE later.replaces IS NOT NULL
           AND later.replaces = c.claim_number AND later.standing <> 'rejected') AS being_replaced
       FROM claim_rows c LEFT JOIN state_claim_rows USING (claim_number)
         LEFT JOIN (SELECT claim_number, state_number AS first_number, state_paid AS first_paid FROM state_claims) first USING (claim_number)
       WHERE claim_number = ANY($1) AND NOT reversal`,
      [numbers],
    );
    const claims = indexBy(rows, (claim) => claim.claimNumber);
    const rejections = answers.filter((answer) => kindOf(answer) === 'rejected' && claims.has(answer.claimNumber));
    const sentBefore = await this.sentBefore(rejections);
    for (const claim of rows) claim.sentBefore = sentBefore.has(claim.claimNumber);
    return claims;
  }

  /** The fingerprints of those of the answers that were posted before. */
  async posted(answers: readonly ClaimPayment[]): Promise<Set<string>> {
    const rows = await this.database
      .repository(StateAnswerEntity)
      .findBy({ fingerprint: Any(answers.map(fingerprintOf)) });
    return new Set(rows.map(({ fingerprint }) => fingerprint));
  }

  async remember(fingerprints: readonly string[]): Promise<void> {
    await this.database.copy(
      columnsOf(StateAnswerEntity),
      fingerprints.map((fingerprint) => ({ fingerprint })),
    );
  }

  /** The state holds a payment for the service under a reversed claim. For a duplicate, an unanswered sending is enough. */
  private async sentBefore(rejections: ClaimPayment[]): Promise<Set<string>> {
    if (rejections.length === 0) return new Set();
    const rows = await this.database.query<{ claimNumber: string }>(
      `SELECT c.claim_number FROM claim_rows c WHERE c.claim_number = ANY($1) AND NOT c.reversal AND EXISTS (
         SELECT FROM claim_rows o JOIN state_claim_rows s USING (claim_number)
         WHERE o.uci = ANY(${everyUciSql('c.uci')}) AND (o.upi, o.procedure) = (c.upi, c.procedure)
           AND o.service_date <= coalesce(c.service_end, c.service_date) AND c.service_date <= coalesce(o.service_end, o.service_date)
           AND (o.reversal AND s.state_paid > 0 AND (o.modifiers = c.modifiers OR c.claim_number = ANY($2))
             OR c.claim_number = ANY($2) AND CASE WHEN o.claim_number = c.claim_number THEN s.freed
               ELSE o.reversal AND s.standing IN ('sent', 'pended', 'notReceived') END))`,
      [rejections, rejections.filter(namesDuplicate)].map((some) => some.map(({ claimNumber }) => claimNumber)),
    );
    return new Set(rows.map(({ claimNumber }) => claimNumber));
  }
}
