import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, whereInScope } from '#access';
import { LedgerService } from '#claims';
import { StaffActionService } from '#corrections';
import { DatabaseService } from '#database';
import { type BasisPoints, type Cents, Clock, groupBy, indexBy, percentOf, Refusal, unique } from '#kernel';
import { EnrollmentService } from '#membership';
import type { ClaimPayment } from '#x12';
import { STATE_CLAIMS } from '../entities/state-claim.entity';
import { FfpRateService, type FfpSchedule } from '../ffp-rate.service';
import {
  type AnswerEffect,
  effectOf,
  type ItemKind,
  KNOWN_FROM_LEDGER,
  KNOWN_FROM_STATE,
  type KnownClaim,
} from './answer-effect';
import { jsonRecords } from './json-records';
import { storable } from './storable-text';
import { type NewStateItem, type StateItem, StateItemService } from './state-item.service';

/** A claim as an answer leaves it. */
export interface RecordedAnswer {
  claim: KnownClaim;
  answer: ClaimPayment;
  standing: NonNullable<AnswerEffect['record']>;
  ffpPercent: BasisPoints | null;
  ffp: Cents | null;
}

export interface PostedAnswerBatch {
  recorded: RecordedAnswer[];
  items: StateItem[];
  /** Answers that changed no claim and were listed for staff instead. */
  listed: number;
}

/** The extract wrote the other two. */
const ANSWERED = STATE_CLAIMS.omit('extractId', 'medicaidId');

const codesOf = ({ reasons, remarks }: ClaimPayment): string[] => [...reasons, ...remarks].map(storable);

/** Posts some of the state's answers in one transaction. */
@Injectable()
export class StateAnswerBatchService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly enrollments: EnrollmentService,
    private readonly ledger: LedgerService,
    private readonly staffActions: StaffActionService,
    private readonly rates: FfpRateService,
    private readonly items: StateItemService,
  ) {}

  post(actor: Actor, file: string, answers: readonly ClaimPayment[]): Promise<PostedAnswerBatch> {
    return this.database.transaction(async () => {
      const claims = await this.lockAndLoad(actor, answers);
      const schedule = await this.rates.schedule();
      const recorded: RecordedAnswer[] = [];
      const items: NewStateItem[] = [];
      let listed = 0;
      for (const answer of answers) {
        const claim = claims.get(answer.claimNumber);
        const { record, item } = effectOf(answer, claim);
        if (item) items.push(itemOf(actor, item, answer, claim));
        if (item === 'takeBack' && claim) claim.takenBack = true;
        if (item && !record) listed += 1;
        if (record && claim) recorded.push(applied(claim, answer, record, schedule));
      }
      await this.write(actor, file, recorded);
      return { recorded, items: await this.items.add(file, items), listed };
    });
  }

  /** The members keep corrections and other posts out, and the providers an extract. Only then is the standing read. */
  private async lockAndLoad(actor: Actor, answers: readonly ClaimPayment[]): Promise<Map<string, KnownClaim>> {
    const numbers = unique(answers.map((answer) => storable(answer.claimNumber)));
    const where = whereInScope(actor).and('claim_number = ANY(?) AND NOT reversal', numbers);
    const owners = await this.database.query<{ uci: string; upi: string }>(
      `SELECT DISTINCT uci, upi FROM claim_rows WHERE ${where.sql}`,
      where.values,
    );
    await this.enrollments.lockAndLoad(unique(owners.map((owner) => owner.uci)));
    await this.ledger.shareProviders(unique(owners.map((owner) => owner.upi)));
    const claims = await this.database.query<KnownClaim>(
      `SELECT ${KNOWN_FROM_LEDGER.sql}, ${KNOWN_FROM_STATE.sql}, standing, reversal_reason IS NOT NULL AS reversed,
         claim_number IN (SELECT claim_number FROM state_items WHERE kind = 'takeBack') AS taken_back
       FROM claim_rows LEFT JOIN state_claims USING (claim_number) WHERE ${where.sql}`,
      where.values,
    );
    return indexBy(claims, (claim) => claim.claimNumber);
  }

  private async write(actor: Actor, file: string, recorded: RecordedAnswer[]): Promise<void> {
    // Of two answers for one claim, such as pended and then rejected, the later stands.
    const latest = [...indexBy(recorded, ({ claim }) => claim.claimNumber).values()];
    if (latest.length === 0) return;
    const rows = latest.map(({ claim, answer, standing, ffpPercent, ffp }) => ({
      claimNumber: claim.claimNumber,
      standing,
      errors: claim.errors,
      ffpPercent,
      ffp,
      answerDate: answer.header.date ?? this.clock.today(),
      traceNumber: claim.traceNumber,
      stateNumber: claim.stateNumber,
      stateCharge: answer.charge,
      statePaid: claim.statePaid,
    }));
    const changes = ANSWERED.omit('claimNumber').names.map((column) => `${column} = answered.${column}`);
    await this.database.execute(
      `UPDATE state_claims SET ${changes.join(', ')} FROM json_populate_recordset(NULL::state_claims, $1) answered
       WHERE state_claims.claim_number = answered.claim_number AND state_claims.claim_number = ANY($2)`,
      [jsonRecords(ANSWERED, rows), latest.map(({ claim }) => claim.claimNumber)],
    );

    const now = (standing: RecordedAnswer['standing']) =>
      latest.flatMap((each) => (each.standing === standing ? each.claim : []));
    const numbers = (claims: KnownClaim[]) => claims.map((claim) => claim.claimNumber);
    await this.ledger.setStateStatus(numbers(now('paid')), 'paid');
    await this.ledger.setStateStatus(numbers(now('pended')), 'sent');
    await this.reverse(
      actor,
      now('rejected').filter((claim) => !claim.reversed),
    );
    await this.ledger.setStateStatus(numbers(now('rejected')), 'rejected');

    const entries = [...groupBy(latest, ({ claim }) => claim.board)].map(([board, { length }]) => {
      return { action: 'medicaid.post', subject: storable(file), board, details: { claims: length } };
    });
    await this.audit.record(actor, entries);
  }

  /** A refusal undoes the batch, since a claim recorded as rejected but left paid would never be looked at again. */
  private async reverse(actor: Actor, claims: KnownClaim[]): Promise<void> {
    if (claims.length === 0) return;
    const rejections = claims.map(({ claimNumber, errors }) => ({ claimNumber, errors: errors ?? [] }));
    const kept = (await this.staffActions.reverseForState(actor, rejections)).find((change) => !change.reversal);
    if (!kept) return;
    const message = `The state rejected claim ${kept.claimNumber}, and the rules do not let it be reversed. ${kept.message}`;
    throw new Refusal(kept.code ?? 'NOT_REVERSED', message);
  }
}

/** Changes the claim in memory, so that the next answer for it sees this one. */
function applied(
  claim: KnownClaim,
  answer: ClaimPayment,
  standing: RecordedAnswer['standing'],
  rates: FfpSchedule,
): RecordedAnswer {
  claim.standing = standing;
  claim.stateNumber = storable(answer.payerClaimNumber);
  claim.traceNumber = storable(answer.header.traceNumber);
  if (standing === 'rejected') claim.errors = codesOf(answer);
  if (standing !== 'paid') return { claim, answer, standing, ffpPercent: null, ffp: null };
  claim.statePaid = answer.paid;
  const ffpPercent = rates(claim.serviceDate);
  return { claim, answer, standing, ffpPercent, ffp: percentOf(answer.paid, ffpPercent) };
}

function itemOf(actor: Actor, kind: ItemKind, answer: ClaimPayment, claim: KnownClaim | undefined): NewStateItem {
  return {
    kind,
    board: claim?.board ?? actor.board,
    upi: claim?.upi ?? null,
    claimNumber: answer.claimNumber,
    amount: answer.paid,
    codes: codesOf(answer),
    traceNumber: answer.header.traceNumber,
    identity: [answer.status, answer.charge, answer.payerClaimNumber],
    detail: answer.fault,
  };
}
