import { medicaidCovers } from '#claims';
import type { Procedure } from '#contracts';
import { covers, groupBy, unique } from '#kernel';
import type { Plan } from '#membership';
import { comparisonsIn, type Facts, otherFactOf, type Rulebook, type RuleSet } from '#rules';
import { proceduresPriced, type RatesOf } from './contract-checks';
import { inBrief, type ReadinessFinding, type Setup } from './finding';

const [OFFICE, COMMUNITY] = ['11', '99'];

/** All that can be known of a service without a claim. */
const KNOWN_FACTS = [
  'board',
  'plan',
  'lineOfBusiness',
  'serviceDate',
  'procedure',
  'procedureKnown',
  'crisis',
  'modifier',
  'modifiers',
  'medicaidModifier',
  'place',
] as const;

function needsAClaim(rules: RuleSet): boolean {
  const known: readonly string[] = KNOWN_FACTS;
  return (rules.content.rules.funding ?? [])
    .filter((rule) => rule.enabled !== false)
    .flatMap((rule) => comparisonsIn(rule.conditions))
    .some((each) => !known.includes(each.fact) || otherFactOf(each) !== undefined);
}

/** The procedures that the funding rules give to Medicaid at that place, with some modifier or none. */
async function fundedByMedicaid(setup: Setup, plan: Plan, rules: RuleSet, place: string): Promise<Set<string>> {
  const { catalog, today } = setup;
  const isFunded = async (procedure: Procedure, modifier: string | null) => {
    const known: Pick<Facts<'funding'>, (typeof KNOWN_FACTS)[number] | 'sets'> = {
      sets: catalog,
      board: plan.board,
      plan: plan.plan,
      lineOfBusiness: 'MCD',
      serviceDate: today,
      procedure: procedure.procedure,
      procedureKnown: true,
      crisis: procedure.crisis,
      modifier,
      modifiers: modifier === null ? [] : [modifier],
      medicaidModifier: medicaidCovers(procedure, modifier),
      place,
    };
    return (await rules.run('funding', known as Facts<'funding'>))[0]?.event.params.funding === 'MCD';
  };
  // Rules that turn on the client or the provider get the benefit of the doubt.
  const mayFire = needsAClaim(rules);
  const funded = new Set<string>();
  for (const code of unique(catalog.rows.procedures.map((row) => row.procedure))) {
    const procedure = catalog.findProcedure(code, today);
    if (!procedure || procedure.medicaid === 'never') continue;
    for (const modifier of [null, ...procedure.modifiers]) {
      if (!mayFire && !(await isFunded(procedure, modifier))) continue;
      funded.add(code);
      break;
    }
  }
  return funded;
}

/** Where a Medicaid member's services would be paid with the board's own money, or not at all. */
export async function medicaidFindings(
  setup: Setup,
  rulebook: Rulebook,
  ratesOf: RatesOf,
): Promise<ReadinessFinding[]> {
  const findings: ReadinessFinding[] = [];
  const plans = setup.plans.filter((plan) => plan.lineOfBusiness === 'MCD');
  for (const [board, ofBoard] of groupBy(plans, (plan) => plan.board)) {
    const rules = rulebook.inForce(board, setup.today);
    const funded = new Set<string>();
    for (const plan of ofBoard) {
      const inOffice = await fundedByMedicaid(setup, plan, rules, OFFICE);
      const inCommunity = await fundedByMedicaid(setup, plan, rules, COMMUNITY);
      for (const procedure of [...inOffice, ...inCommunity]) funded.add(procedure);
      const about = { board, subject: `Plan ${plan.plan}` };
      if (inOffice.size + inCommunity.size === 0) {
        findings.push({
          ...about,
          code: 'NEVER_MEDICAID',
          severity: 'problem',
          message:
            "It is a Medicaid plan, but no procedure can be Medicaid. The board's own money pays for its members.",
          remedy:
            'In procedures, set medicaid to "always" or fill in medicaid_modifiers for what Medicaid covers. If that is done, check the funding rules.',
        });
      } else if (inCommunity.size === 0) {
        findings.push({
          ...about,
          code: 'COMMUNITY_NOT_MEDICAID',
          severity: 'notice',
          message: `A service at place ${COMMUNITY}, the community, is never Medicaid. The board's own money pays for it.`,
          remedy: `If Medicaid covers that place, take ${COMMUNITY} out of the rule medicaid-funding, as the starter set's rules do.`,
        });
      }
    }
    if (!needsAClaim(rules)) findings.push(...unpricedForMedicaid(setup, board, funded, ratesOf));
  }
  return findings;
}

/** A claim that is Medicaid's never falls back on the board's contract. */
function* unpricedForMedicaid(
  { contracts, today }: Setup,
  board: string,
  funded: ReadonlySet<string>,
  ratesOf: RatesOf,
): Generator<ReadinessFinding> {
  const inForce = contracts.filter((each) => (each.board ?? board) === board && covers(each, today));
  for (const [upi, held] of groupBy(inForce, (each) => each.upi)) {
    const pricedFor = (funding: string) =>
      proceduresPriced(held.filter((each) => each.funding === funding).flatMap(ratesOf), today);
    const forMedicaid = pricedFor('MCD');
    const lacking = [...pricedFor('NON')].filter((procedure) => funded.has(procedure) && !forMedicaid.has(procedure));
    if (lacking.length === 0) continue;
    yield {
      code: 'NO_MEDICAID_RATE',
      severity: 'notice',
      board,
      subject: `Provider ${upi}`,
      message: `It has the board's rate but no Medicaid rate for ${inBrief(lacking)}. Its claims for Medicaid members are denied.`,
      remedy:
        'If it serves Medicaid members through the board, the state imports a Medicaid contract and rates for it.',
    };
  }
}
