import { party } from '../claims/claim-outline';
import { defineGuide, indented } from '../guides/notation';
import type { UnitLoop } from '../reading/envelopes';
import type { DateRange } from '../reading/segment';
import {
  BIRTH_DATE,
  type Party,
  type PersonParty,
  type ProviderIds,
  readParty,
  readPerson,
  readProviderIds,
  readTraces,
  TRACE,
  type Trace,
} from './parties';

const DATE_ASKED = 'DTP*291|307|472 x2 02=D8|RD8 03<date asked about>';

const person = (level: string, name: string) => `
${TRACE}
[2100${level}]!: name
  ${name}, REF x9, N3, N4, PRV, ${BIRTH_DATE}, INS, HI, ${DATE_ASKED}, DTP x2
  [2110${level}] x99: benefit asked about
    EQ!, AMT x2, III x10, REF, ${DATE_ASKED}`;

export const ELIGIBILITY_INQUIRY = defineGuide({
  transaction: '270',
  release: '005010X279',
  segments: {
    EQ: 'ID2^ (ID2-2! AN48! AN2-2 AN2-2 AN2-2 AN2-2) ID3-3 ID3 AN99',
    III: 'ID3 AN30 ID2-2 AN264',
    INS: `ID1! ID2-2!${' AN35'.repeat(15)}`,
  },
  outline: `
BHT! 01=0022 02=13<purpose> 04! 05!
[2000A]! many: information source level
  HL*20!
  [2100A]!: information source's name
    NM1!
  [2000B]! many: information receiver level
    HL*21!
    ${indented(4, party('[2100B]!', "information receiver's name", '1P|2B|36|80|FA|GP|P5|PR', 'REF x9, N3, N4, PRV'))}
    [2000C]! many unit: subscriber level
      HL*22!${indented(6, person('C', 'NM1*IL! 09<member id>'))}
      [2000D] many: dependent level
        HL*23!${indented(8, person('D', 'NM1*03!'))}`,
});

export interface EligibilityInquiry {
  receiver: Party;
  provider: ProviderIds;
  traces: Trace[];
  member: PersonParty;
  /** The UCI, where one was sent. */
  memberId: string | null;
  /** Null for the day on which it is asked. */
  period: DateRange | null;
  /** Those of EQ02. */
  procedures: string[];
  dependents: { traces: Trace[]; person: PersonParty }[];
}

export function readEligibilityInquiry({ loop }: UnitLoop): EligibilityInquiry {
  const receiver = loop.ancestor('2000B')?.child('2100B');
  const name = loop.child('2100C');
  const member = readPerson(name);
  const benefits = name?.loops('2110C') ?? [];
  const dates = [name, ...benefits].flatMap((each) => each?.all('DTP') ?? []);
  return {
    receiver: readParty(receiver?.segment('NM1')),
    provider: readProviderIds(receiver),
    traces: readTraces(loop),
    member,
    memberId: member.id || null,
    period: dates.find((dtp) => ['291', '307', '472'].includes(dtp.code(1)))?.period(3) ?? null,
    procedures: benefits.flatMap((benefit) => benefit.segment('EQ')?.code(2, 2) || []),
    dependents: loop
      .loops('2000D')
      .map((level) => ({ traces: readTraces(level), person: readPerson(level.child('2100D')) })),
  };
}
