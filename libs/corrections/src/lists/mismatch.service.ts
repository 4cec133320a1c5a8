import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, inScope } from '#access';
import { type ClaimFilter, type ClaimView, isDeniedAsDuplicate, viewOf } from '#claims';
import { CatalogService } from '#contracts';
import type { Page, PageRequest } from '#database';
import { Clock } from '#kernel';
import { EnrollmentService } from '#membership';
import { messageOf, type REMEDIES, RuleSetService } from '#rules';
import { MismatchCandidateService } from './mismatch-candidate.service';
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

/** Claims whose plan, company and security code do not all agree with eligibility. The rules name the kind and the remedy. */
@Injectable()
export class MismatchService {
  constructor(
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly catalogs: CatalogService,
    private readonly enrollments: EnrollmentService,
    private readonly ruleSets: RuleSetService,
    private readonly candidates: MismatchCandidateService,
  ) {}

  async page(actor: Actor, query: ClaimFilter & PageRequest): Promise<Page<Mismatch>> {
    await this.candidates.catchUp();
    const [rulebook, catalog, plans] = await Promise.all([
      this.ruleSets.rulebook(),
      this.catalogs.current(),
      this.enrollments.plans(),
    ]);
    await this.audit.record(actor, { action: 'claim.search', subject: 'mismatches' });
    return siftedPage(
      query,
      (after, limit) => this.candidates.after(actor, query, after, limit),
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
          // A denied duplicate pays nothing on any plan, and has a worklist of its own once it is freed.
          if (!rule || isDeniedAsDuplicate({ result: claim }, rules)) continue;
          const eligible = plans.get(claim.eligibilityPlan ?? '');
          const eligibilityPlan = eligible && inScope(actor, eligible) ? eligible.plan : null;
          const { kind, remedy } = rule.event.params;
          const { company, securityCode } = claim;
          const message = messageOf('mismatch', rule, facts);
          mismatches.push(
            Object.assign(viewOf(claim), { eligibilityPlan, company, securityCode, kind, remedy, message }),
          );
        }
        return mismatches;
      },
    );
  }
}
