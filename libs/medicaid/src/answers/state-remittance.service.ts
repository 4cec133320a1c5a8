import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { DatabaseService } from '#database';
import type { ByteSource } from '#bytes';
import { forbidden, formatMoney, inBatches, negate, type Progress } from '#kernel';
import { type ClaimPayment, readRemittance } from '#x12';
import { type NewStateItem, type StateItem, StateItemService } from '../items/state-item.service';
import { WaitingTurnService } from '../items/waiting-turn.service';
import { AnswerTally, StateAnswerBatchService } from './state-answer-batch.service';
import { passOf } from './answer-effect';
import { type AnswerFileSummary, checkAnswerFile } from './answer-file-check';

const ANSWERS_IN_A_BATCH = 2000;
const MOST_ITEMS_SHOWN = 100;

export interface AnswerPostingOptions {
  /** Says what would happen, and changes nothing. */
  preview?: boolean | undefined;
  progress?: Progress | undefined;
}

/** `answers` is the sum of `paid`, `rejected`, `pended`, `takenBack`, `listed` and `repeated`. */
export interface PostedAnswer {
  file: string;
  /** Nothing was changed: it was asked for, or the state marked the file as a test. */
  preview: boolean;
  answers: number;
  paid: number;
  rejected: number;
  pended: number;
  /** Take-backs that a replacement or void had asked for, and reversals of the state's own denials. They need nobody. */
  takenBack: number;
  /** Answers that changed no claim, and are on the list for staff. */
  listed: number;
  /** Answers that were posted before. */
  repeated: number;
  statePaid: string;
  ffp: string;
  /** What the state took back because a replacement or void had asked it to. */
  returned: string;
  /** What is taken back from providers for the rejected claims. */
  reversed: string;
  /** What providers are paid again for claims that the state had rejected and has now paid. */
  repaid: string;
  /** Providers' replacements and voids that had waited for these answers, and are now applied. A preview applies none. */
  changesApplied: number;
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
    private readonly turns: WaitingTurnService,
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
    const tally = new AnswerTally();
    const items = await keep(() => this.items.add(file, adjustmentItems(actor, found)));
    let itemCount = items.length;
    const list = (more: StateItem[]) => {
      itemCount += more.length;
      items.push(...more.slice(0, Math.max(MOST_ITEMS_SHOWN - items.length, 0)));
    };
    let done = 0;

    for await (const answers of inBatches(inPasses(source, found), ANSWERS_IN_A_BATCH)) {
      list(await keep(() => this.batch.post(actor, file, answers, tally)));
      done += answers.length;
      options.progress?.(done, found.claims, 'Posting');
    }
    const turns = preview ? { applied: 0, items: [] } : await this.turns.takeTurns(actor);
    list(turns.items);
    const { counts, money } = tally;
    return {
      file,
      preview,
      answers: found.claims,
      ...counts,
      statePaid: formatMoney(money.statePaid),
      ffp: formatMoney(money.ffp),
      returned: formatMoney(money.returned),
      reversed: formatMoney(money.reversed),
      repaid: formatMoney(money.repaid),
      changesApplied: turns.applied,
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
