import type { CalendarDate, Moment } from '#kernel';
import type { Loop } from '../guides/loop';
import { defineGuide } from '../guides/notation';
import { BIRTH_DATE } from '../inquiries/parties';
import type { UnitLoop } from '../reading/envelopes';

const date = (qualifier: string, meaning: string) => `DTP*${qualifier} 02=D8 03<${meaning}>`;

export const ENROLLMENT = defineGuide({
  transaction: '834',
  release: '005010X220',
  segments: {
    ACT: `AN35!${' AN80'.repeat(8)}`,
    BGN: 'ID2-2! AN50! DT! TM ID2-2 AN50 ID2-2 ID2 ID2-2',
    COB: 'ID1 AN50 ID1 ID2^',
    DSB: 'ID1! R15 ID6 ID1 ID2-2 MONEY ID2-2 AN15',
    EC: 'ID3 ID3 ID3 R10 ID2 ID6',
    HD: 'ID3-3! ID3 ID3 AN50 ID3-3 N9 N9 ID1 ID1 ID3 ID1',
    HLH: 'ID1 R8 R10 R10 AN80 ID1 AN80',
    ICM: 'ID1! MONEY! R15 AN30 AN5 ID3-3',
    IDC: 'AN50! ID1! R15 ID2',
    INS: 'ID1! ID2-2! ID3-3 ID3 ID1 AN99 ID2 ID2-2 ID1 ID1 ID2-3 PERIOD ID1 AN30 ID2-2 ID2-3 N9',
    LUI: 'ID2 AN2-80 AN80 ID2 ID1',
    PLA: 'ID2! ID2-3! DT! TM ID3',
  },
  outline: `
BGN! 01=00|15|22<purpose> 03<creation date> 08!=2|4|RX<action>, REF*38, ${date('007', 'effective date')}, DTP x8, QTY x3
[1000A]!: sponsor
  N1*P5!
[1000B]!: payer
  N1*IN!
[1000C] x2: broker
  N1*BO|TV!
  [1100C]: broker's account
    ACT!
[2000]! many unit: member
  INS! 01=Y|N<subscriber indicator> 03!=001|021|024|025|030<maintenance type>
  REF*0F! 02<UCI>, REF*23 02<Medicaid id>, REF x14
  ${date('356', 'first day of eligibility')}, ${date('357', 'last day of eligibility')}, DTP x24
  [2100A]!: member's name
    NM1*IL|74! 03!<last name> 04<first name>, PER, N3, N4, ${BIRTH_DATE}, EC many, ICM, AMT x7, HLH, LUI many
  [2100B]: member's former name
    NM1*70!, DMG
  [2100C] many: other party
    NM1!, PER, N3, N4
  [2200] many: disability
    DSB!, DTP x2
  [2300] x99: health coverage
    HD! 01=001|002|021|024|025|026|030<maintenance type> 04<plan>
    ${date('348', 'first day of coverage')}, ${date('349', 'last day of coverage')}, ${date('303', 'day of the change')}, DTP x4
    AMT x9, REF x14, IDC x3
    [2310] x30: provider
      LX!, NM1, N3 x2, N4, PER x2, PLA
    [2320] x5: other insurance
      COB!, REF x4, DTP x2
      [2330] x3: other insurer
        NM1!, N3, N4, PER
  [2700]: reporting categories
    LS!
    [2710] many: reporting category
      LX!
      [2750]: category
        N1*75!, REF x16, DTP
    LE!`,
});

export interface CoverageRecord {
  /** A reinstatement is an add. `state` says how the coverage stands, which can end it too. */
  action: 'add' | 'state' | 'terminate' | 'delete';
  plan: string | null;
  from: CalendarDate | null;
  to: CalendarDate | null;
}

/** What was not sent is undefined. */
export interface PersonalDetails {
  lastName?: string;
  firstName?: string;
  middleName?: string;
  birthDate?: CalendarDate;
  sex?: string;
  ssn?: string;
  address?: string;
  city?: string;
  state?: string;
  zip?: string;
}

/** One INS. */
export interface EnrollmentRecord {
  uci: string;
  isDependent: boolean;
  action: 'add' | 'change' | 'terminate' | 'audit';
  /** Set for a file that lists everyone, with the day on which it does. */
  fullFile: { use: 'verify' | 'replace'; asOf: CalendarDate } | null;
  /** False for a record that is only to be compared. */
  applies: boolean;
  /** When its sender made the set: BGN03 and 04. */
  madeAt: Moment | null;
  person: PersonalDetails;
  /** The record says that the name or birth date was wrong until now. */
  correctsIdentity: boolean;
  medicaidId: string | null;
  coverages: CoverageRecord[];
}

const ACTIONS: Record<string, EnrollmentRecord['action']> = {
  '021': 'add',
  '025': 'add',
  '024': 'terminate',
  '030': 'audit',
};
const COVERAGE_ACTIONS: Record<string, CoverageRecord['action']> = {
  '021': 'add',
  '025': 'add',
  '024': 'terminate',
  '002': 'delete',
};
const FULL_FILES: Record<string, 'verify' | 'replace'> = { '4': 'verify', RX: 'replace' };
/** Other systems write this for "no end". */
const LAST_YEAR = '9999';

export function readEnrollment({ loop, set }: UnitLoop): EnrollmentRecord {
  const ins = loop.segment('INS');
  const bgn = set.root?.segment('BGN');
  const use = FULL_FILES[bgn?.code(8) ?? ''];
  const asOf = dateOf(set.root, '007') ?? bgn?.date(3);
  const action = ACTIONS[ins?.code(3) ?? ''] ?? 'change';
  const name = loop.child('2100A');
  const coverageOf = (coverage?: Loop): CoverageRecord => {
    const hd = coverage?.segment('HD');
    const to = dateOf(coverage, '349') ?? dateOf(loop, '357');
    return {
      action: COVERAGE_ACTIONS[hd?.code(1) ?? ''] ?? (action === 'terminate' ? action : 'state'),
      plan: hd?.code(4) || null,
      from: dateOf(coverage, '348') ?? dateOf(coverage, '303') ?? dateOf(loop, '356'),
      to: to?.startsWith(LAST_YEAR) ? null : to,
    };
  };
  const coverages = loop.loops('2300').map(coverageOf);
  if (coverages.length === 0 && (action === 'terminate' || coverageOf().to))
    coverages.push({ ...coverageOf(), action: 'terminate' });
  return {
    uci: loop.segment('REF', '0F')?.text(2) ?? '',
    isDependent: ins?.code(1) === 'N',
    action,
    fullFile: use && asOf ? { use, asOf } : null,
    applies: use ? use === 'replace' : action !== 'audit',
    madeAt: bgn?.moment(3) ?? null,
    person: readDetails(name),
    correctsIdentity: name?.segment('NM1')?.code(1) === '74' || loop.child('2100B') !== undefined,
    medicaidId: loop.segment('REF', '23')?.code(2) || null,
    coverages,
  };
}

function dateOf(loop: Loop | null | undefined, qualifier: string): CalendarDate | null {
  return loop?.segment('DTP', qualifier)?.date(3) ?? null;
}

function readDetails(name: Loop | undefined): PersonalDetails {
  const text = (id: string, element: number) => name?.segment(id)?.text(element) || undefined;
  return {
    lastName: text('NM1', 3),
    firstName: text('NM1', 4),
    middleName: text('NM1', 5),
    birthDate: name?.segment('DMG')?.date(2),
    sex: text('DMG', 3),
    ssn: text('NM1', 8) === '34' ? text('NM1', 9) : undefined,
    address: [text('N3', 1), text('N3', 2)].filter(Boolean).join(' ') || undefined,
    city: text('N4', 1),
    state: text('N4', 2),
    zip: text('N4', 3),
  };
}
