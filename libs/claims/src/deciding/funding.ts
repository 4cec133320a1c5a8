import type { Funding, Procedure } from '#contracts';
import type { Facts, Rule, RuleSet } from '#rules';

export interface Funded {
  funding: Funding;
  medef: string | null;
  /** The funding's letter and the procedure's system, such as `MMH`. */
  ledgerReference: string;
  fired: readonly Rule[];
}

/** Whose money pays. */
export async function fund(facts: Facts<'funding'>, procedure: Procedure | undefined, rules: RuleSet): Promise<Funded> {
  const fired = await rules.run('funding', facts);
  const funding = fired[0]?.event.params.funding ?? 'NON';
  return {
    funding,
    medef: (funding === 'MCD' ? procedure?.medicaidMedef : procedure?.nonMedicaidMedef) ?? null,
    ledgerReference: procedure ? funding.charAt(0) + procedure.system : 'DEF',
    fired,
  };
}
