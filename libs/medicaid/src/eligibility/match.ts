import { type Enrollment, identityKey } from '#membership';
import { cell, column, defineTable, optional, type FileRowOf } from '#tabular';
import { checkPeriod, overlaps, PERIOD } from '#reference';

export const ELIGIBILITY_FILE = defineTable(
  "the state's eligibility file",
  {
    medicaidId: column(cell.sensitive(cell.code(80)), 'recipient_id'),
    lastName: column(cell.sensitive(cell.text(100))),
    firstName: column(cell.sensitive(cell.text(100))),
    birthDate: column(cell.birthDate, 'dob', 'date_of_birth'),
    ssn: optional(cell.ssn),
    ...PERIOD,
  },
  checkPeriod,
);

export type StateRecord = FileRowOf<typeof ELIGIBILITY_FILE>;

export const DOUBTS = {
  SEVERAL_MEMBERS: 'More than one member could be this person.',
  SSN_DIFFERS: "The member's SSN is different.",
  IDENTITY_DIFFERS: "The Medicaid id or SSN is the member's, but the birth date is not.",
  ID_DIFFERS: 'The member has another Medicaid id for these dates.',
  TWO_IDS: 'The state gives this member two Medicaid ids for the same dates.',
};

export type Doubt = keyof typeof DOUBTS;

export type StateRecordMatch = { uci: string; doubt: null } | { uci: null; doubt: Doubt };

/**
 * Which of the members who share the record's id, SSN, or name and birth date it is about. A name may have changed,
 * but the birth date must agree and nothing may contradict: a wrong match would bill one person's care to another.
 */
export function matchStateRecord(
  record: StateRecord,
  candidates: readonly Enrollment[],
  goodId: RegExp,
): StateRecordMatch {
  const doubt = (why: Doubt): StateRecordMatch => ({ uci: null, doubt: why });
  const hasId = ({ spans }: Enrollment) => spans.some((span) => span.medicaidId === record.medicaidId);
  const numbered = candidates.filter((each) => hasId(each) || (record.ssn !== null && each.ssn === record.ssn));
  const [member, other] = numbered.length > 0 ? numbered : candidates;
  if (!member || other) return doubt('SEVERAL_MEMBERS');
  // A number may have been keyed on the wrong member, such as a twin.
  if (candidates.length > 1 && identityKey(member) !== identityKey(record)) return doubt('SEVERAL_MEMBERS');
  if (member.birthDate !== record.birthDate) return doubt('IDENTITY_DIFFERS');
  if (member.ssn !== null && record.ssn !== null && member.ssn !== record.ssn) return doubt('SSN_DIFFERS');
  const otherId = member.spans.some(
    (span) => span.medicaidId !== record.medicaidId && goodId.test(span.medicaidId ?? '') && overlaps(span, record),
  );
  return otherId ? doubt('ID_DIFFERS') : { uci: member.uci, doubt: null };
}
