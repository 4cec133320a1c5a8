import type { ByteSource } from '#bytes';
import { formatDollars, minus, NO_CENTS, plus, Refusal, sum } from '#kernel';
import { type Problem, type ProviderAdjustment, readRemittance } from '#x12';
import { storable } from './storable-text';
import { passOf } from './answer-effect';

const MOST_LISTED = 20;

/** What a first reading of the state's file finds, before anything is changed. */
export interface AnswerFileSummary {
  claims: number;
  /** The passes that have an answer to post. */
  passes: Set<number>;
  test: boolean;
  adjustments: (ProviderAdjustment & { traceNumber: string })[];
  warnings: string[];
}

/** Refuses a file that is cut short or otherwise damaged: half an answer might reverse a claim that the rest pays. */
export async function checkAnswerFile(name: string, source: ByteSource): Promise<AnswerFileSummary> {
  const found: AnswerFileSummary = { claims: 0, passes: new Set(), test: false, adjustments: [], warnings: [] };
  const faults: Problem[] = [];
  const usages = new Set<boolean>();
  let paid = NO_CENTS;
  for await (const event of readRemittance(source)) {
    if (event.kind === 'claim') {
      found.claims += 1;
      found.passes.add(passOf(event.claim));
      paid = plus(paid, event.claim.paid);
    } else if (event.kind === 'end') {
      const { traceNumber, total, test } = event.header;
      const due = minus(paid, sum(event.adjustments.map((adjustment) => adjustment.amount)));
      if (due !== total && found.warnings.length < MOST_LISTED) {
        const amounts = `${formatDollars(total)}, but its claims and adjustments come to ${formatDollars(due)}`;
        found.warnings.push(`Payment ${storable(traceNumber)} is for ${amounts}.`);
      }
      // A balance that is carried forward only to keep a payment from falling below zero adjusts nothing.
      const adjustments = event.adjustments.filter(
        ({ reason, amount }) => !(reason === 'FB' && paid < 0 && amount === paid),
      );
      for (const adjustment of adjustments) found.adjustments.push({ ...adjustment, traceNumber });
      usages.add(test);
      paid = NO_CENTS;
    } else if (faults.length < MOST_LISTED) {
      faults.push(event.problem);
    }
  }
  const problems = faults.map(({ segment, message }) => ({ segment, message }));
  if (usages.size > 1) problems.push({ segment: 0, message: 'It mixes test and production interchanges.' });
  if (usages.size === 0 && problems.length === 0) problems.push({ segment: 0, message: 'It holds no 835.' });
  if (problems.length === 0) return { ...found, test: usages.has(true) };
  const lines = problems.map(({ segment, message }) => `\n  ${segment > 0 ? `segment ${segment}: ` : ''}${message}`);
  const message = `${name} is not a sound 835, so nothing was posted:${lines.join('')}`;
  throw new Refusal('BAD_835', message, 'invalid', { problems });
}
