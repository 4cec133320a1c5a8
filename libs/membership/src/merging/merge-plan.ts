import { comparableName, Refusal } from '#kernel';
import { differingColumns, overlaps } from '#reference';
import type { Enrollment } from '../enrollment.service';
import { MEMBERS } from '../entities/member.entity';
import type { Plan } from '../entities/plan.entity';
import type { SpanRow } from '../entities/span.entity';
import { outside } from '../feed/timeline';

export interface MergePlan {
  /** The parts of the dropped member's spans that the kept member gets. */
  moved: SpanRow[];
  /** The parts on days that the kept member already has, each with the span that stands. */
  dropped: { span: SpanRow; stands: SpanRow }[];
  warnings: string[];
}

/** The kept member gets the coverage of both. Where they overlap, its own spans stand. */
export function planMerge(keep: Enrollment, drop: Enrollment, plans: ReadonlyMap<string, Plan>): MergePlan {
  const spans: SpanRow[] = drop.spans.map((span) => ({ ...span, uci: keep.uci }));
  const moved = keep.spans.reduce((parts, own) => parts.flatMap((part) => outside(part, own)), spans);
  const dropped = spans.flatMap((span) =>
    keep.spans.filter((own) => overlaps(own, span)).map((stands) => ({ span: during(span, stands), stands })),
  );
  const isMedicaid = ({ plan }: SpanRow) => plans.get(plan)?.lineOfBusiness === 'MCD';
  const losesMedicaid = dropped.some(
    ({ span, stands }) => isMedicaid(span) && (!isMedicaid(stands) || (span.medicaidId && !stands.medicaidId)),
  );
  const differing = differingColumns(MEMBERS, keep, drop)
    .filter(({ key }) => key !== 'uci' && drop[key as keyof Enrollment] !== null)
    .map(({ name }) => name.replaceAll('_', ' '));
  const warnings = [
    losesMedicaid &&
      `Member ${drop.uci} has Medicaid, or a Medicaid id, on days when member ${keep.uci} does not, and that is dropped. If it is right, cover those days again after the merge.`,
    differing.length > 0 && `The two differ in ${differing.join(', ')}. The details of member ${keep.uci} stand.`,
  ].flatMap((warning) => warning || []);
  return { moved, dropped, warnings };
}

function during(span: SpanRow, other: SpanRow): SpanRow {
  const [to = null] = [span.to, other.to].flatMap((day) => day ?? []).sort();
  return { ...span, from: span.from > other.from ? span.from : other.from, to };
}

/** One slip, or a marriage, leaves most of a person's details alike. A mistyped UCI, or a twin, does not. */
export function refuseTwoPeople(keep: Enrollment, drop: Enrollment): void {
  const idsOf = ({ spans }: Enrollment) => spans.flatMap((span) => span.medicaidId ?? []);
  const [ids, otherIds] = [idsOf(keep), idsOf(drop)];
  const sharesId = ids.some((id) => otherIds.includes(id));
  const hasName = (name: string) => [keep.firstName, keep.lastName].map(comparableName).includes(comparableName(name));
  const differs = {
    SSN: keep.ssn !== null && drop.ssn !== null && keep.ssn !== drop.ssn,
    'Medicaid id': ids.length > 0 && otherIds.length > 0 && !sharesId,
    'first name': !hasName(drop.firstName),
    'birth date': keep.birthDate !== drop.birthDate,
  };
  const differing = Object.entries(differs).flatMap(([name, does]) => (does ? name : []));
  const sharesNumber = sharesId || (keep.ssn !== null && keep.ssn === drop.ssn);
  const excused = sharesNumber && hasName(drop.lastName);
  if (!differs.SSN && (differing.length < 2 || excused)) return;
  throw new Refusal(
    'TWO_PEOPLE',
    `Members ${keep.uci} and ${drop.uci} look like two people: they differ in ${differing.join(' and ')}. To merge them anyway, confirm that they are the same person.`,
  );
}
