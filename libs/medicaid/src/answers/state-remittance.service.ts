import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { DatabaseService } from '#database';
import type { ByteSource } from '#bytes';
import { forbidden, formatMoney, inBatches, negate, NO_CENTS, plus, type Progress } from '#kernel';
import { type ClaimPayment, readRemittance } from '#x12';
import { StateAnswerBatchService } from './state-answer-batch.service';
import { passOf } from './answer-effect';
import { type NewStateItem, type StateItem, StateItemService } from './state-item.service';
import { type AnswerFileSummary, checkAnswerFile } from './answer-file-check';

const ANSWERS_IN_A_BATCH = 2000;
const MOST_ITEMS_SHOWN = 100;

export interface AnswerPostingOptions {
  /** Says what would happen, and changes nothing. */
  preview?: boolean | undefined;
  progress?: Progress | undefined;
}

/** `answers` is the sum of `paid`, `rejected`, `pended`, `listed` and `repeated`. */
export interface PostedAnswer {
  file: string;
  /** Nothing was changed: it was asked for, or the state marked the file as a test. */
  preview: boolean;
  answers: number;
  paid: number;
  rejected: number;
  pended: number;
  /** Answers that changed no claim, and are on the list for staff. */
  listed: number;
  /** Answers that were posted before. */
  repeated: number;
  statePaid: string;
  ffp: string;
  /** What is taken back from providers for the rejected claims. */
  reversed: string;
  /** How many items are new on the list for staff, and the first of them. */
  itemCount: number;
  items: StateItem[];
  warnings: string[];
}

/** Posts the state's 835. Each batch stands alone and a repeat changes nothing, so an interrupted post is just run again. */
@Injectable()
export class StateRemittanceService {
  constructor(
    private readonly database: DatabaseService,
    private readonly batch: StateAnswerBatchService,
    private readonly items: StateItemService,
  ) {}

  async post(
    actor: Actor,
    file: string,
    source: ByteSource,
    options: AnswerPostingOptions = {},
  ): Promise<PostedAnswer> {
    if (actor.upi !== null) throw forbidden("The state's answer covers many providers, and your access is to one.");
    const found = await checkAnswerFile(file, source);
    const preview = found.test || options.preview === true;
    const keep = <T>(work: () => Promise<T>) => (preview ? this.database.rehearse(work) : work());
    const counts = { paid: 0, rejected: 0, pended: 0, listed: 0, repeated: 0 };
    const money = { statePaid: NO_CENTS, ffp: NO_CENTS, reversed: NO_CENTS };
    const items = await keep(() => this.items.add(file, adjustmentItems(actor, found)));
    let itemCount = items.length;
    let done = 0;

    for await (const answers of inBatches(inPasses(source, found), ANSWERS_IN_A_BATCH)) {
      const posted = await keep(() => this.batch.post(actor, file, answers));
      for (const { claim, answer, standing, ffp } of posted.recorded) {
        counts[standing] += 1;
        if (standing === 'paid') money.statePaid = plus(money.statePaid, answer.paid);
        if (standing === 'rejected' && !claim.reversed) money.reversed = plus(money.reversed, claim.net);
        money.ffp = plus(money.ffp, ffp ?? NO_CENTS);
      }
      counts.listed += posted.listed;
      counts.repeated += answers.length - posted.recorded.length - posted.listed;
      itemCount += posted.items.length;
      if (items.length < MOST_ITEMS_SHOWN) items.push(...posted.items);
      done += answers.length;
      options.progress?.(done, found.claims, 'Posting');
    }
    return {
      file,
      preview,
      answers: found.claims,
      ...counts,
      statePaid: formatMoney(money.statePaid),
      ffp: formatMoney(money.ffp),
      reversed: formatMoney(money.reversed),
      itemCount,
      items: items.slice(0, MOST_ITEMS_SHOWN),
      warnings: [...(found.test ? ['The state marked this file as a test (ISA15 is T).'] : []), ...found.warnings],
    };
  }
}

async function* inPasses(source: ByteSource, { passes }: AnswerFileSummary): AsyncGenerator<ClaimPayment> {
  for (const pass of [...passes].sort()) {
    for await (const event of readRemittance(source)) {
      if (event.kind === 'claim' && passOf(event.claim) === pass) yield event.claim;
    }
  }
}

function adjustmentItems({ board }: Actor, { adjustments }: AnswerFileSummary): NewStateItem[] {
  return adjustments.map(({ reason, reference, amount, traceNumber }) => ({
    kind: 'providerAdjustment',
    board,
    upi: null,
    claimNumber: null,
    amount: negate(amount),
    codes: [reason],
    traceNumber,
    identity: [reference, traceNumber],
  }));
}
