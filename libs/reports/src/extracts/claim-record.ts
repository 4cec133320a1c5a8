import type { Scope } from '#access';
import { adjustmentsOf, type ClaimAdjustment, type PostedClaim } from '#claims';
import type { Catalog, Funding, Procedure, Provider } from '#contracts';
import type { Where } from '#database';
import type { BasisPoints, CalendarDate, Cents } from '#kernel';
import type { StateStanding } from '#medicaid';
import type { Member } from '#membership';
import type { Rulebook, RuleSet } from '#rules';

/** A row of the ledger with all that the extract says of it. */
export interface ClaimRecord
  extends
    PostedClaim,
    Pick<Member, 'lastName' | 'firstName' | 'middleName' | 'birthDate' | 'sex' | 'race' | 'ethnicity'> {
  /** `CCYYMMDDHHMM`, in UTC. */
  writtenMinute: string;
  lastActor: string | null;
  fileName: string | null;
  /** From the span that it was decided on. */
  panel: string | null;
  /** From the span that now covers its date. */
  spanFrom: CalendarDate | null;
  spanTo: CalendarDate | null;
  spanGroup: string | null;
  spanPlan: string | null;
  spanPanel: string | null;
  rider: string | null;
  medicaidId: string | null;
  county: string | null;
  standing: StateStanding | null;
  system: string | null;
  sentDate: CalendarDate | null;
  answerDate: CalendarDate | null;
  stateCharge: Cents | null;
  statePaid: Cents | null;
  ffpPercent: BasisPoints | null;
  errors: string[] | null;
}

export interface ExtractedClaim {
  claim: ClaimRecord;
  provider: Provider;
  procedure: Procedure | undefined;
  lineOfBusiness: Funding | undefined;
  rules: RuleSet;
  adjustments: ClaimAdjustment[];
  /** `YYDDD`. */
  extractDay: string;
}

export interface ExtractFacts {
  catalog: Catalog;
  rulebook: Rulebook;
  plans: ReadonlyMap<string, { lineOfBusiness: Funding }>;
  extractDay: string;
}

const CLAIM = `claim_number, reversal, file_id, received_date, upi, uci, patient_control_number, service_date,
  carrier_indicator, sent_values, created_by, procedure, modifiers, units, billed, place, diagnoses, plan, group_code,
  security_code, company, medef, ledger_reference, status, not_covered_reason, not_covered_adjustment, allowed,
  not_covered, other_carrier, deductible, copay, withhold, net, fully_withheld, rule_set, span_id, hold_reasons,
  adjustment_reason, state_errors, post_date, check_number, check_date, processing`;

/** The state's answer stays on the claim and off its reversal, so that its amounts add up. */
export function selectClaimRecords({ board }: Scope, where: Where): string {
  return `SELECT claim.*, last_name, first_name, middle_name, birth_date, sex, race, ethnicity, last_actor,
      name AS file_name, decided.panel, span.from_date AS span_from, span.to_date AS span_to,
      span.group_code AS span_group, span.plan AS span_plan, span.panel AS span_panel, span.rider, span.medicaid_id,
      span.county, standing, system, sent_date, answer_date, state_charge, state_paid, ffp_percent, errors
    FROM (SELECT ${CLAIM}, to_char(written_at AT TIME ZONE 'UTC', 'YYYYMMDDHH24MI') AS written_minute
      FROM claim_rows WHERE ${where.sql}) claim
    LEFT JOIN member_rows USING (uci)
    LEFT JOIN file_rows USING (file_id)
    LEFT JOIN span_rows decided ON decided.id = span_id
    LEFT JOIN span_rows span ON span.uci = claim.uci AND span.in_force
      AND service_date BETWEEN span.from_date AND coalesce(span.to_date, 'infinity')
      AND ${board === null ? 'true' : `span.board = ${where.bind(board)}`}
    LEFT JOIN state_claim_rows state ON state.claim_number = claim.claim_number AND NOT reversal
      AND standing <> 'notReceived'
    LEFT JOIN (SELECT DISTINCT ON (claim_number) claim_number, actor AS last_actor FROM claim_event_rows
      ORDER BY claim_number, id DESC) latest ON latest.claim_number = claim.claim_number
    ORDER BY claim.claim_number, reversal`;
}

export function extractedClaim(
  claim: ClaimRecord,
  { catalog, rulebook, plans, extractDay }: ExtractFacts,
): ExtractedClaim {
  const rules = rulebook.version(claim.ruleSet);
  return {
    claim,
    provider: catalog.provider(claim.upi),
    procedure: catalog.findProcedure(claim.procedure),
    lineOfBusiness: plans.get(claim.plan ?? '')?.lineOfBusiness,
    rules,
    adjustments: adjustmentsOf(claim, rules),
    extractDay,
  };
}
