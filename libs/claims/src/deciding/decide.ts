import { HUNDRED_PERCENT, required } from '#kernel';
import type { RuleSet } from '#rules';
import type { Claim } from '../claim';
import { costSharing, NO_COST_SHARING, workAmounts } from './amounts';
import { findCoverage } from './coverage';
import type { DecisionContext } from './decision-context';
import type { Precedence } from './duplicate-index';
import { fund, keepingMedicaid } from './funding';
import { holdsWith } from './holds';
import { measureRoom } from './limits';
import { priceClaim } from './price';
import { adjudicationFacts, serviceFacts } from './rule-facts';
import { check } from './verdict';

export interface DecideOptions extends Precedence {
  /** Use the rules in force today, and not those that last decided the claim. */
  currentRules?: boolean | undefined;
  /** A hold to place beside those of the rules. */
  hold?: string | undefined;
}

/**
 * The claim with the result and holds that follow from its service, staff's decisions, the context and a rule set.
 * It does no I/O: it is asynchronous only because the rules engine is.
 */
export async function decide(claim: Claim, context: DecisionContext, options: DecideOptions = {}): Promise<Claim> {
  const { catalog } = context;
  const { service } = claim;
  const member = required(context.members.get(service.uci), `member ${service.uci}`);
  const procedure = catalog.findProcedure(service.procedure);

  const coverage = findCoverage(claim, keepingMedicaid(claim, member, context), context.plans);
  const board = catalog.board(coverage.plan?.board ?? claim.origin.receivingBoard);
  const rules = rulesFor(claim, board.board, context, options);
  const known = serviceFacts(claim, member, procedure, coverage, board.board);
  const funded = await fund(known, procedure, rules);
  const { funding } = funded;
  const priced = await priceClaim(claim, coverage, { board: board.board, funding }, known, catalog, rules);
  const repeats = context.duplicates.repeatedBy(claim, rules, options);
  const room = measureRoom(claim, coverage, { member, procedure: service.procedure, board, funding }, context);
  const facts = adjudicationFacts(known, service, funding, priced, repeats, room);
  const verdict = await check(claim, coverage, room, facts, rules);
  const sharing = priced.waivesCostSharing
    ? NO_COST_SHARING
    : costSharing(service, board, coverage, priced.contract, context.usage);
  const amounts = workAmounts(priced.allowed, priced.allowedFor(verdict.coveredUnits), service.otherPaid, sharing);

  const payable = verdict.coveredUnits > 0;
  const holds = options.hold ? [options.hold, ...verdict.holds] : verdict.holds;
  // The rules hold only what would pay.
  const holdReasons =
    payable && holds.length > 0 ? await holdsWith(claim.staff, holds, rules) : (claim.staff.staffHolds ?? []);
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
    notCoveredReason: verdict.reason,
    notCoveredAdjustment: verdict.adjustment,
    coverageEnded: coverage.ended,
    coveredUnits: verdict.coveredUnits,
    allowed: amounts.allowed,
    notCovered: amounts.notCovered,
    otherCarrier: amounts.otherCarrier,
    deductible: amounts.deductible,
    copay: amounts.copay,
    withhold: amounts.withhold,
    net: amounts.net,
    fullyWithheld: sharing.withholdPercent === HUNDRED_PERCENT,
    ruleSet: rules.version,
    rulesFired: [...funded.fired, ...priced.fired, ...verdict.fired].map((rule) => rule.name),
    findings: verdict.findings,
    spanId: coverage.span?.id ?? null,
    contractId: priced.contract?.id ?? null,
    rateId: priced.rate?.id ?? null,
    authorizationNumber: room.authorizationNumber,
    duplicateOf: payable ? null : repeats.duplicateOf,
    resentOf: repeats.resentOf,
    suspectOf: repeats.suspectOf,
  };
  return { ...claim, result, handling: { ...claim.handling, holdReasons, heldSince } };
}

function rulesFor(
  { origin, result }: Claim,
  board: string,
  { rulebook, today }: DecisionContext,
  options: DecideOptions,
): RuleSet {
  if (options.currentRules) return rulebook.inForce(board, today);
  // One board's rules never decide another's claim.
  return result.board === board ? rulebook.version(result.ruleSet) : rulebook.inForce(board, origin.receivedDate);
}
