import { inScope, type Scope } from '#access';
import { addDays, comparableName, invalid } from '#kernel';
import { overlaps } from '#reference';
import type { CoverageRecord, EnrollmentRecord, PersonalDetails } from '#x12';
import type { Enrollment } from '../enrollment.service';
import type { MemberRow } from '../entities/member.entity';
import type { Plan } from '../entities/plan.entity';
import type { SpanRow } from '../entities/span.entity';
import { covered, ended, type SpanTimeline, uncovered } from './timeline';

export interface FeedContext {
  actor: Scope;
  /** The receiving board: a termination that names no plan ends its coverage. */
  board: string;
  plans: ReadonlyMap<string, Plan>;
}

/** What one record would make of a member. */
export interface RecordPlan {
  /** Those that differ from what is stored. */
  details: PersonalDetails;
  spans: SpanTimeline;
}

/** It does no I/O. A record that cannot be taken whole is a `Refusal`. */
export function planRecord(record: EnrollmentRecord, member: Enrollment | undefined, context: FeedContext): RecordPlan {
  if (record.isDependent)
    throw invalid('A dependent cannot be enrolled. Send each client as a subscriber, under their own UCI.');
  if (!member && record.action === 'terminate') throw invalid(`There is no member ${record.uci} to terminate.`);
  const details = changedDetails(record.person, member);
  if (member && details.firstName && details.birthDate && !record.correctsIdentity) {
    throw invalid(
      `Member ${record.uci} has another first name and birth date. To correct both, send the name as NM1*74.`,
    );
  }
  const stored: SpanTimeline = member?.spans ?? [];
  let spans = stored;
  for (const coverage of record.coverages) spans = withCoverage(spans, coverage, record, stored, context);
  if (record.coverages.length === 0) spans = withMedicaidId(spans, record.medicaidId, context);
  return { details: record.action === 'terminate' ? {} : details, spans };
}

/** An id sent with no coverage is that of the board's latest Medicaid span, and of any that has none. */
function withMedicaidId(spans: SpanTimeline, medicaidId: string | null, { board, plans }: FeedContext): SpanTimeline {
  if (!medicaidId) return spans;
  const own = spans.filter(({ plan }) => plans.get(plan)?.board === board && plans.get(plan)?.lineOfBusiness === 'MCD');
  const isMeant = (span: SpanRow) => span === own.at(-1) || (own.includes(span) && !span.medicaidId);
  return spans.map((span) => (isMeant(span) ? { ...span, medicaidId } : span));
}

/** X12 has no accents and often no lower case, so a spelling that differs only in those is no change. */
export function changedDetails(sent: PersonalDetails, member: MemberRow | undefined): PersonalDetails {
  const differs = ([key, value]: [string, string | undefined]) => {
    const stored = member?.[key as keyof PersonalDetails] ?? '';
    return value !== undefined && comparableName(value) !== comparableName(stored);
  };
  return Object.fromEntries((Object.entries(sent) as [string, string | undefined][]).filter(differs));
}

function withCoverage(
  spans: SpanTimeline,
  { action, plan: code, from, to }: CoverageRecord,
  record: EnrollmentRecord,
  stored: SpanTimeline,
  { actor, board, plans }: FeedContext,
): SpanTimeline {
  const plan = plans.get(code ?? '');
  if (code && !(plan && inScope(actor, { board: plan.board })))
    throw invalid('HD04 names no plan that you may enroll in.');
  const boardOf = (span: SpanRow) => plans.get(span.plan)?.board;
  const isMeant = (span: SpanRow) => (plan ? span.plan === plan.plan : boardOf(span) === board);

  if (action === 'terminate' || (action === 'state' && to && !(from && plan))) {
    if (!to) throw invalid('A termination needs the last day of coverage, in DTP*349 or DTP*357.');
    // One that ends before it began takes back the coverage that began then.
    return ended(spans, from && to < from ? addDays(from, -1) : to, isMeant);
  }
  if (!from) throw invalid('The first day of coverage is missing. Send it in DTP*348.');
  if (to && to < from) throw invalid(`The coverage would end on ${to}, before it starts on ${from}.`);
  if (action === 'delete') return uncovered(spans, { from, to }, isMeant);
  if (!plan) throw invalid('HD04 must name the plan.');
  if (spans.some((span) => overlaps(span, { from, to }) && !inScope(actor, { board: boardOf(span) }))) {
    throw invalid('Another board covers this member on some of these days. It or the state must end that span first.');
  }

  const own = stored.filter((span) => boardOf(span) === plan.board);
  const {
    panel = null,
    county = null,
    rider = null,
    slidingFeePercent = 0,
    income = null,
    household = null,
    monthlyCap = null,
  } = own.findLast((span) => span.from <= from) ?? own[0] ?? {};
  const sentId = plan.lineOfBusiness === 'MCD' ? record.medicaidId : null;
  const medicaidId = sentId ?? own.findLast((span) => span.medicaidId)?.medicaidId ?? null;
  const fee = { slidingFeePercent, income, household, monthlyCap };
  const span = { uci: record.uci, plan: plan.plan, from, to, medicaidId, panel, county, rider, ...fee };
  const laid = covered(spans, span).map((each) =>
    sentId && isMeant(each) && overlaps(each, span) ? { ...each, medicaidId } : each,
  );
  if (!to) return laid;

  const restates = action === 'state' || stored.some((each) => isMeant(each) && each.from === from);
  const goesOn = record.coverages.some((next) => next.plan === code && next.from === addDays(to, 1));
  return restates && !goesOn ? ended(laid, to, isMeant) : laid;
}
