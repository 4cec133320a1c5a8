import { benefitYear } from '#kernel';
import { clientFeeOn, planTermsOn } from '#membership';
import type { Claim } from '../claim';
import { daysInCare, partOf } from '../stay';
import type { DecideOptions } from './decide';
import type { DecisionContext } from './decision-context';
import { monthOf } from './price-usage';
import { allocationsFor } from './draw';
import { findTerms } from './terms';

/** An undecided claim for each run of the line's days that are alike, in order. Most lines are one run, and stay as they are. */
export async function cutStay(line: Claim, context: DecisionContext, options: DecideOptions = {}): Promise<Claim[]> {
  if (line.service.serviceEnd === null || line.staff.deniedByStaff) return [line];
  const starts: number[] = [];
  let before: string | undefined;
  for (const day of daysInCare(line).keys()) {
    const kind = await kindOfDay(partOf(line, { from: day, to: day + 1 }), context, options);
    if (kind !== before) starts.push(day);
    before = kind;
  }
  return starts.length < 2 ? [line] : starts.map((from, at) => partOf(line, { from, to: starts[at + 1] ?? Infinity }));
}

/** All that a claim has only one of. */
async function kindOfDay(day: Claim, context: DecisionContext, options: DecideOptions): Promise<string> {
  const { coverage, board, rules, known, funded, priced } = await findTerms(day, context, options);
  const { contract, rate } = priced;
  const fee = clientFeeOn(coverage.plan, coverage.span, day.service.serviceDate);
  const { duplicateOf, resentOf } = context.duplicates.repeatedBy(day, rules, options);
  // A case rate is paid once, so a stay that shares any day with another is a duplicate as a whole.
  const repeated = rate?.basis !== 'case' && (duplicateOf ?? resentOf) !== null;
  return JSON.stringify([
    [coverage.position, coverage.plan?.plan, fee.percent, funded.funding],
    [contract?.contract, contract?.withholdPercent, rate?.basis, priced.waivesCostSharing, priced.waivesClientShare],
    [priced.pricing?.scaledBy, fee.monthlyCap, fee.monthlyCap !== null && monthOf(day.service.serviceDate)],
    coverage.plan && benefitYear(day.service.serviceDate, board.yearStarts),
    [known.authorizationRequired, known.diagnosisRequired, known.modifierCheck, funded.ledgerReference, funded.medef],
    planTermsOn(coverage.plan, day.service.serviceDate).deductible,
    repeated,
    // A stay that already pays keeps its draws, though an allocation's dates have since changed.
    !options.standing && allocationsFor(day, contract, board.board, context)?.map(({ id }) => id),
  ]);
}
