import { checkPeriod, funding, PERIOD } from '#contracts';
import { secret } from '#reference';
import { cell, column, defineTable, optional, withDefault } from '#tabular';
import type { Member, Plan, Span } from './records';

/** Without a UCI, the member is found by name and birth date, or given the next one. */
export type MemberRow = Omit<Member, 'uci'> & { uci: string | null };
export type SpanRow = Omit<Span, 'id'>;

const personal = (maxLength: number) => cell.sensitive(cell.text(maxLength));

export const PLANS = defineTable<Plan>('plans', {
  plan: column(cell.label()),
  board: column(cell.code(15)),
  lineOfBusiness: column(funding),
  group: column(cell.text(30)),
  securityCode: column(cell.text(30)),
  copay: withDefault(cell.price, 0),
  deductible: withDefault(cell.price, 0),
});

// A shifted row can put a name or birth date under any column, so no message repeats a member's cell.
export const MEMBERS = defineTable<MemberRow>('members', {
  uci: optional(cell.sensitive(cell.id)),
  lastName: column(personal(100)),
  firstName: column(personal(100)),
  middleName: optional(personal(100)),
  birthDate: column(cell.birthDate, 'dob', 'date_of_birth'),
  sex: column(
    cell.sensitive(cell.oneOf(['F', 'M', 'U'], { female: 'F', male: 'M', unknown: 'U', other: 'U', o: 'U', x: 'U' })),
  ),
  ssn: optional(secret(cell.ssn)),
  address: optional(personal(200)),
  city: optional(personal(60)),
  state: optional(cell.sensitive(cell.state)),
  zip: optional(cell.sensitive(cell.zip), 'zip_code'),
  race: optional(personal(100)),
  ethnicity: optional(personal(100)),
  pseudo: withDefault(cell.sensitive(cell.yesNo), false),
});

export const ELIGIBILITY = defineTable<SpanRow>(
  'eligibility',
  {
    uci: column(cell.id),
    plan: column(cell.label()),
    ...PERIOD,
    medicaidId: optional(cell.label(80)),
    panel: optional(cell.label()),
    county: optional(cell.text(60)),
    rider: optional(cell.text(60)),
    slidingFeePercent: withDefault(cell.percent, 0),
  },
  checkPeriod,
);
