import { Injectable } from '@nestjs/common';
import { type Actor, AuditTrail, inScope } from '#access';
import { type ClaimFilter, type ClaimView, type PostedClaim, VIEW_COLUMNS, viewOf, whereClaims } from '#claims';
import { Catalogs } from '#contracts';
import { Database, type Page, type PageRequest } from '#database';
import { Clock } from '#kernel';
import { Roster } from '#membership';
import { messageOf, type REMEDIES, RuleSets } from '#rules';
import { isDeniedAsDuplicate } from '../desk/guard';
import { siftedPage } from './sift';

export interface Mismatch extends ClaimView {
  /** EPLAN: the plan that now covers the date. Null when none does, or when it is another board's. */
  eligibilityPlan: string | null;
  company: string;
  securityCode: string | null;
  kind: string;
  remedy: (typeof REMEDIES)[number];
  message: string;
}

type Candidate = PostedClaim & { eligibilityPlan: string | null };

/** Claims whose plan, company and security code do not all agree with eligibility. The rules name the kind and the remedy. */
@Injectable()
export class Mismatches {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly audit: AuditTrail,
    private readonly catalogs: Catalogs,
    private readonly roster: Roster,
    private readonly ruleSets: RuleSets,
  ) {}

  async page(actor: Actor, query: ClaimFilter & PageRequest): Promise<Page<Mismatch>> {
    const [rulebook, catalog, plans] = [
      await this.ruleSets.rulebook(),
      await this.catalogs.current(),
      await this.roster.plans(),
    ];
    await this.audit.record(actor, { action: 'claim.search', subject: 'mismatches' });
    return siftedPage(
      query,
      (after, limit) => this.candidates(actor, query, after, limit),
      async (claims) => {
        const mismatches: Mismatch[] = [];
        for (const claim of claims) {
          const rules = rulebook.inForce(claim.board, this.clock.today());
          const plan = plans.get(claim.plan ?? '');
          const facts = {
            planMatchesEligibility: claim.plan === claim.eligibilityPlan,
            companyMatchesPlan: claim.company === catalog.board(plan?.board ?? claim.receivingBoard).company,
            securityCodeMatchesPlan: claim.securityCode === (plan?.securityCode ?? null),
          };
          const [rule] = await rules.run('mismatch', facts);
          // A denied duplicate is never decided again, so it has no remedy.
          if (!rule || isDeniedAsDuplicate(claim, rules)) continue;
          const eligible = plans.get(claim.eligibilityPlan ?? '');
          const eligibilityPlan = eligible && inScope(actor, eligible) ? eligible.plan : null;
          const { kind, remedy } = rule.event.params;
          const { company, securityCode } = claim;
          mismatches.push({
            ...viewOf(claim),
            eligibilityPlan,
            company,
            securityCode,
            kind,
            remedy,
            message: messageOf('mismatch', rule, facts),
          });
        }
        return mismatches;
      },
    );
  }

  private candidates(actor: Actor, filter: ClaimFilter, after: string, limit: number): Promise<Candidate[]> {
    const where = whereClaims(actor, filter)
      .and('claim_number > ?', after)
      .and('NOT reversal AND reversal_reason IS NULL AND NOT has_split AND NOT withdrawn AND intentional_note IS NULL');
    return this.database.query(
      `SELECT ${VIEW_COLUMNS}, company, security_code, receiving_board, eligibility_plan
       FROM claim_rows LEFT JOIN (
         SELECT uci AS member, from_date, to_date, plan AS eligibility_plan, company AS eligibility_company,
           security_code AS eligibility_code FROM coverage
       ) eligibility ON member = uci AND from_date <= service_date AND service_date <= coalesce(to_date, 'infinity')
       WHERE ${where.sql} AND (plan IS DISTINCT FROM eligibility_plan OR company <> eligibility_company
         OR security_code IS DISTINCT FROM eligibility_code)
         -- A stay whose coverage starts after its first day is on the plan of that later span.
         AND NOT (service_end IS NOT NULL AND eligibility_plan IS NULL AND EXISTS (
           SELECT FROM coverage later WHERE later.uci = claim_rows.uci AND later.plan = claim_rows.plan
             AND later.from_date BETWEEN service_date AND service_end))
       ORDER BY claim_number LIMIT ${limit}`,
      where.values,
    );
  }
}
