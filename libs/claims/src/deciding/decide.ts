import type { Board, Contract, Funding, Procedure } from '#contracts';
import { benefitYear, HUNDRED_PERCENT, required, sum } from '#kernel';
import type { Facts, RuleSet } from '#rules';
import type { Claim } from '../claim';
import { type CostSharing, NO_COST_SHARING, workAmounts } from './amounts';
import type { DecisionContext } from './decision-context';
import { type Coverage, findCoverage } from './coverage';
import { holdsWith } from './holds';
import { findAuthorization, type LimitQuery, unitsWithinLimits } from './limits';
import { findPrice } from './price';
import { inDollars, inUnits, ruleFacts } from './rule-facts';
import { serviceDays } from './service-days';
import { readVerdict, type Room, variantAfterCoverage } from './verdict';

export interface DecideOptions {
  /** Use the rules in force today, and not those that last decided the claim. */
  currentRules?: boolean | undefined;
  /** The claim already pays for this service, so later claims do not make it a duplicate. */
  standing?: boolean;
}

/**
 * Fills in a claim's decision and holds, from its values, the facts and a rule set. It does no I/O:
 * it is asynchronous only because the rules engine is. Pass a copy to keep the claim as it was.
 */
export async function decide(claim: Claim, known: DecisionContext, options: DecideOptions = {}): Promise<Claim> {
  const { catalog, history } = known;
  const member = required(known.members.get(claim.uci), `member ${claim.uci}`);
  const procedure = catalog.findProcedure(claim.procedure);
  const days = serviceDays(claim);
  const coverage = findCoverage(claim, days, member, known);
  const board = catalog.board(coverage.plan?.board ?? claim.receivingBoard);
  const rules = rulesFor(claim, board.board, known, options);
  const facts = ruleFacts(claim, member, procedure, coverage, board.board);

  const funded = await rules.run('funding', facts);
  const funding = (facts.funding = funded[0]?.event.params.funding ?? 'NON');

  const date = coverage.days[0]?.date ?? claim.serviceDate;
  const terms = { upi: claim.upi, funding, date, board: board.board, panel: coverage.span?.panel ?? null };
  facts.hasContract = catalog.findContract(terms) !== undefined;
  const pricing = await rules.run('pricing', facts);
  if (pricing.some((rule) => rule.event.type === 'useReceivingContract')) terms.board = claim.receivingBoard;
  const price = findPrice(claim, days, coverage.days, terms, catalog);
  facts.hasContract = price.contract !== undefined;
  facts.hasRate = price.rate !== undefined;
  facts.allowed = inDollars(price.allowed);

  // A new claim starts out denied. One that already pays keeps its place before its twins.
  if (claim.status === 'denied') claim.resentOf = history.resentOf(claim, rules);
  facts.resentOf = claim.resentOf;
  facts.resent = claim.resentOf !== null;
  facts.duplicateOf = history.duplicateOf(claim, rules, options.standing ?? false);
  facts.duplicate = facts.duplicateOf !== null;

  recordOwner(claim, board, coverage, funding, procedure);
  const room = measureRoom(claim, coverage, { member, procedure: claim.procedure, board, funding }, facts, known);
  const fired = await rules.run('adjudication', facts);
  const endedVariant = facts.partlyCovered && coverage.ended ? await variantAfterCoverage(facts, rules) : undefined;
  const verdict = readVerdict(claim, fired, facts, room, rules, endedVariant);

  const waived = pricing.some((rule) => rule.event.type === 'waiveCostSharing');
  const sharing = waived ? NO_COST_SHARING : costSharing(claim, board, coverage, price.contract, known);
  const covered = verdict.coveredUnits > 0 ? price.allowedFor(verdict.coveredUnits) : 0;
  Object.assign(claim, workAmounts(price.allowed, covered, claim.otherPaid, sharing));
  claim.fullyWithheld = sharing.withholdPercent === HUNDRED_PERCENT;
  claim.status = verdict.coveredUnits > 0 ? 'payable' : 'denied';
  claim.coveredUnits = verdict.coveredUnits;
  claim.notCoveredReason = verdict.reason;
  claim.notCoveredAdjustment = verdict.adjustment;
  // The rules hold only what would pay.
  const held = verdict.holds.length > 0 && claim.status === 'payable';
  claim.holdReasons = held ? await holdsWith(claim, verdict.holds, rules) : (claim.staffHolds ?? []);
  claim.heldSince = claim.holdReasons.length > 0 ? (claim.heldSince ?? known.today) : null;

  claim.ruleSet = rules.version;
  claim.rulesFired = [...funded, ...pricing, ...fired].map((rule) => rule.name);
  claim.findings = verdict.findings;
  claim.contractId = price.contract?.id ?? null;
  claim.rateId = price.rate?.id ?? null;
  claim.duplicateOf = claim.status === 'denied' ? facts.duplicateOf : null;
  return claim;
}

function rulesFor(claim: Claim, board: string, { rulebook, today }: DecisionContext, options: DecideOptions): RuleSet {
  if (options.currentRules) return rulebook.inForce(board, today);
  // One board's rules never decide another's claim.
  return claim.board === board ? rulebook.version(claim.ruleSet) : rulebook.inForce(board, claim.receivedDate);
}

function recordOwner(
  claim: Claim,
  board: Board,
  { plan, span, ended }: Coverage,
  funding: Funding,
  procedure: Procedure | undefined,
): void {
  claim.board = board.board;
  claim.company = board.company;
  claim.plan = plan?.plan ?? null;
  claim.groupCode = plan?.group ?? null;
  claim.securityCode = plan?.securityCode ?? null;
  claim.spanId = span?.id ?? null;
  claim.coverageEnded = ended;
  claim.funding = funding;
  claim.medef = (funding === 'MCD' ? procedure?.medicaidMedef : procedure?.nonMedicaidMedef) ?? null;
  claim.ledgerReference = procedure ? funding.charAt(0) + procedure.system : 'DEF';
}

function measureRoom(
  claim: Claim,
  { days }: Coverage,
  query: LimitQuery,
  facts: Facts<'adjudication'>,
  known: DecisionContext,
): Room {
  const coverage = sum(days.map((day) => day.units));
  const limited = known.catalog.limitsOf(claim.procedure).length > 0;
  const authorization = facts.authorizationRequired ? findAuthorization(claim, days, known) : undefined;
  const room: Room = {
    coverage,
    authorization: authorization?.room ?? coverage,
    day: limited ? unitsWithinLimits('day', days, query, known) : coverage,
    year: limited ? unitsWithinLimits('year', days, query, known) : coverage,
  };
  claim.authorizationNumber = authorization?.number ?? null;
  facts.partlyCovered = coverage < claim.units;
  facts.authorized = authorization !== undefined;
  facts.overAuthorization = room.authorization < coverage;
  facts.unitsWithinAuthorization = inUnits(room.authorization);
  facts.overDailyLimit = room.day < coverage;
  facts.unitsWithinDailyLimit = inUnits(room.day);
  facts.overYearlyLimit = room.year < coverage;
  facts.unitsWithinYearlyLimit = inUnits(room.year);
  return room;
}

function costSharing(
  claim: Claim,
  board: Board,
  { plan, span }: Coverage,
  contract: Contract | undefined,
  { usage }: DecisionContext,
): CostSharing {
  const year = benefitYear(claim.serviceDate, board.yearStarts);
  const paid = plan?.deductible
    ? usage.deductiblePaid(claim.uci, plan.plan, (date) => benefitYear(date, board.yearStarts) === year)
    : 0;
  return {
    deductibleLeft: Math.max(0, (plan?.deductible ?? 0) - paid),
    copay: plan?.copay ?? 0,
    slidingFeePercent: span?.slidingFeePercent ?? 0,
    withholdPercent: contract?.withholdPercent ?? 0,
  };
}
