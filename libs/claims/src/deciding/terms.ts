import type { Board } from '#contracts';
import { required } from '#kernel';
import type { Enrollment } from '#membership';
import type { Facts, RuleSet } from '#rules';
import type { Claim } from '../claim';
import { type Coverage, findCoverage } from './coverage';
import type { DecisionContext } from './decision-context';
import { fund, type Funded, keepingMedicaid } from './funding';
import { priceClaim, type Priced } from './price';
import { serviceFacts } from './rule-facts';

export interface RuleChoice {
  /** Use the rules in force today, and not those that last decided the claim. */
  currentRules?: boolean | undefined;
  /** Use this release's shipped rules under the same local changes: a provider may now send what older ones cannot judge. */
  renewRules?: boolean | undefined;
}

/** Whose claim it is and what it is worth, whatever other claims there are. */
export interface ClaimTerms {
  member: Enrollment;
  coverage: Coverage;
  board: Board;
  rules: RuleSet;
  known: Facts<'adjudication'>;
  funded: Funded;
  priced: Priced;
}

/** The first steps of a decision: cover, fund and price. */
export async function findTerms(claim: Claim, context: DecisionContext, choice: RuleChoice): Promise<ClaimTerms> {
  const { catalog } = context;
  const { service } = claim;
  const member = required(context.members.get(service.uci), `member ${service.uci}`);
  const procedure = catalog.findProcedure(service.procedure, service.serviceDate);

  const coverage = findCoverage(claim, keepingMedicaid(claim, member, context), context.plans);
  const board = catalog.board(coverage.plan?.board ?? claim.origin.receivingBoard);
  const rules = rulesFor(claim, board.board, context, choice);
  const known = serviceFacts(claim, member, procedure, coverage, board, context);
  const funded = await fund(known, procedure, rules);
  const { funding } = funded;
  const priced = await priceClaim(claim, coverage, { board: board.board, funding }, known, context, rules);
  return { member, coverage, board, rules, known, funded, priced };
}

function rulesFor(
  { origin, result }: Claim,
  board: string,
  { rulebook, today }: DecisionContext,
  choice: RuleChoice,
): RuleSet {
  if (choice.currentRules) return rulebook.inForce(board, today);
  // One board's rules never decide another's claim.
  if (result.board !== board) return rulebook.inForce(board, origin.receivedDate);
  return choice.renewRules ? rulebook.renewed(result.ruleSet) : rulebook.version(result.ruleSet);
}
