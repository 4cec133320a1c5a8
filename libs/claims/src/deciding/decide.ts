import { isDeepStrictEqual } from 'node:util';
import { type Cents, HUNDRED_PERCENT, leftOf, minus, NO_CENTS, type Units } from '#kernel';
import type { Claim } from '../claim';
import type { PaidDay } from '../entities/claim-parts';
import { type OtherCoverage, otherCoverageOf } from '../other-payers';
import { costSharing, pricingKept, workAmounts } from './amounts';
import type { DecisionContext } from './decision-context';
import { draw, withinCeiling } from './draw';
import type { Precedence } from './duplicate-index';
import { holdsWith } from './holds';
import { measureRoom } from './limits';
import type { Price } from './price';
import { adjudicationFacts } from './rule-facts';
import { daysPaid } from './service-days';
import { findTerms, type RuleChoice } from './terms';
import { check } from './verdict';

export interface DecideOptions extends Precedence, RuleChoice {
  /** A hold to place beside those of the rules. */
  hold?: string | undefined;
}

/**
 * The claim with the result and holds that follow from its service, staff's decisions, the context and a rule set.
 * It does no I/O: it is asynchronous only because the rules engine is.
 */
export async function decide(claim: Claim, context: DecisionContext, options: DecideOptions = {}): Promise<Claim> {
  const { service } = claim;
  const { member, coverage, board, rules, known, funded, priced } = await findTerms(claim, context, options);
  const { funding } = funded;
  const repeats = context.duplicates.repeatedBy(claim, rules, options);
  const { procedure, upi } = service;
  const query = { member, procedure, board, funding, upi, practitioner: claim.origin.practitioner };
  const room = measureRoom(claim, coverage, query, priced, context);
  const others = othersOn(priced.allowed, claim, priced);
  const facts = adjudicationFacts(known, service, funding, priced, repeats, room, others);
  const verdict = await check(claim, coverage, room, facts, rules, () =>
    context.rulebook.inForce(board.board, context.today),
  );
  const sharing = costSharing(claim, board, coverage, priced, context.usage);
  const payable = verdict.coveredUnits > 0;
  const { allowed } = priced;
  const paid = payable ? verdict.paid : null;
  const covered = !payable
    ? NO_CENTS
    : paid && verdict.reason !== null
      ? minus(priced.allowedFor(paid), verdict.shortfall)
      : allowed;
  const owed = verdict.cap && othersOn(covered, claim, priced).owed;
  const left = { paid: others.paid, owed, settled: payable ? others.settled : NO_CENTS };
  const amounts = workAmounts({ billed: service.billed, allowed, covered }, left, sharing);

  const { draws, short } = draw(
    claim,
    amounts.net,
    { contract: priced.contract, board: board.board, funding },
    context,
  );
  const pays = payable && (short === 0 || short < amounts.net);

  const cut = verdict.reason === null && verdict.cap && amounts.notOwed > 0 ? verdict.cap : verdict;
  const authorizationNumber = paid?.find((day) => day.authorization)?.authorization ?? room.authorizationNumber;
  const holds = options.hold ? [options.hold, ...verdict.holds] : verdict.holds;
  // The rules hold only what would pay.
  const holdReasons =
    pays && holds.length > 0 ? await holdsWith(claim.staff, holds, rules) : (claim.staff.staffHolds ?? []);
  const heldSince = holdReasons.length > 0 ? (claim.handling.heldSince ?? context.today) : null;
  const result: Claim['result'] = {
    board: board.board,
    plan: coverage.plan?.plan ?? null,
    groupCode: coverage.plan?.group ?? null,
    securityCode: coverage.plan?.securityCode ?? null,
    company: board.company,
    medef: funded.medef,
    ledgerReference: funded.ledgerReference,
    funding,
    status: payable ? 'payable' : 'denied',
    notCoveredReason: cut.reason,
    notCoveredAdjustment: cut.adjustment,
    coverageEnded: coverage.ended,
    coveredUnits: verdict.coveredUnits,
    paidDays: paid && !arePlain(paid, claim, verdict.coveredUnits, authorizationNumber) ? paid : null,
    allowed,
    notCovered: amounts.notCovered,
    otherCarrier: amounts.otherCarrier,
    deductible: amounts.deductible,
    copay: amounts.copay,
    withhold: amounts.withhold,
    net: amounts.net,
    notOwed: amounts.notOwed,
    writtenOff: amounts.writtenOff,
    overCeiling: NO_CENTS,
    draws,
    movedDraws: null,
    fullyWithheld: sharing.withholdPercent === HUNDRED_PERCENT,
    ruleSet: rules.version,
    rulesFired: [...funded.fired, ...priced.fired, ...verdict.fired].map((rule) => rule.name),
    findings: verdict.findings,
    spanId: coverage.span?.id ?? null,
    contractId: priced.contract?.id ?? null,
    rateId: priced.rate?.id ?? null,
    pricing: pricingKept(funded, priced, sharing, amounts),
    authorizationNumber,
    duplicateOf: payable ? null : repeats.duplicateOf,
    resentOf: repeats.resentOf,
    suspectOf: repeats.suspectOf,
  };
  const handling = { ...claim.handling, holdReasons, heldSince };
  return { ...claim, result: short > 0 ? withinCeiling(result, short, rules) : result, handling };
}

function othersOn(covered: Cents, claim: Claim, { allowedFor }: Price): OtherCoverage {
  return otherCoverageOf(claim, (coveredUnits) => {
    const first = daysPaid({ ...claim.service, coveredUnits, paidDays: null, authorizationNumber: null });
    return leftOf(covered, allowedFor(first));
  });
}

/** They follow from the covered units, and so need not be stored. */
function arePlain(
  paid: PaidDay[],
  { service }: Claim,
  coveredUnits: Units,
  authorizationNumber: string | null,
): boolean {
  return isDeepStrictEqual(paid, daysPaid({ ...service, coveredUnits, paidDays: null, authorizationNumber }));
}
