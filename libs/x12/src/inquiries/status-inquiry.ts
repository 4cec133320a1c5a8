import { type Cents, NO_CENTS, type Units } from '#kernel';
import type { Loop } from '../guides/loop';
import { defineGuide, indented } from '../guides/notation';
import type { UnitLoop } from '../reading/envelopes';
import type { DateRange } from '../reading/segment';
import { type Party, type ProviderIds, readParty, readProviderIds } from './parties';

const SERVICE_DATE = 'DTP*472 02=D8|RD8 03<service date>';

const claims = (level: string) => `
[2200${level}] many: claim asked about
  TRN! 02<trace number>, REF*1K 02<claim number>, REF*EJ 02<patient control number>, REF x6
  AMT*T3 02<total charge>, ${SERVICE_DATE}
  [2210${level}] many: service line asked about
    SVC! 01-2<procedure code>, REF*FJ 02<line control number>, ${SERVICE_DATE}`;

export const STATUS_INQUIRY = defineGuide({
  transaction: '276',
  release: '005010X212',
  segments: { SVC: '(ID2-2! AN48! AN2-2 AN2-2 AN2-2 AN2-2)! MONEY! MONEY AN48 UNITS AN99 UNITS' },
  outline: `
BHT! 01=0010 02=13<purpose> 03! 04! 05!
[2000A]! many: information source level
  HL*20!
  [2100A]!: payer's name
    NM1*PR!
  [2000B]! many: information receiver level
    HL*21!
    [2100B]!: information receiver's name
      NM1*41!
    [2000C]! many: provider level
      HL*19!
      [2100C]! x2: provider's name
        NM1*1P! 08=XX|SV|FI<kind of provider id> 09!<provider's id>
      [2000D]! many unit: subscriber level
        HL*22!, DMG
        [2100D]!: subscriber's name
          NM1*IL|QC! 09<member id>${indented(8, claims('D'))}
        [2000E] many: dependent level
          HL*23!, DMG
          [2100E]!: dependent's name
            NM1*QC!${indented(10, claims('E'))}`,
});

/** The SVC of a 276 or 277. */
export interface StatusLine {
  /** The qualifier, the code and its modifiers. */
  procedure: string[];
  revenueCode: string | null;
  billed: Cents;
  units: Units | null;
  lineControlNumber: string | null;
  period: DateRange | null;
}

export interface ClaimQuestion {
  trace: string;
  claimNumber: string | null;
  patientControlNumber: string | null;
  /** `REF*D9`, which is only repeated. */
  clearinghouseNumber: string | null;
  billed: Cents | null;
  period: DateRange | null;
  lines: StatusLine[];
}

export interface StatusInquiry {
  receiver: Party;
  providerName: Party;
  provider: ProviderIds;
  member: Party;
  questions: ClaimQuestion[];
  dependents: { person: Party; questions: ClaimQuestion[] }[];
}

export function readStatusInquiry({ loop }: UnitLoop): StatusInquiry {
  const provider = loop.ancestor('2000C')?.child('2100C');
  return {
    receiver: readParty(loop.ancestor('2000B')?.child('2100B')?.segment('NM1')),
    providerName: readParty(provider?.segment('NM1')),
    provider: readProviderIds(provider),
    member: { ...readParty(loop.child('2100D')?.segment('NM1')), role: 'IL' },
    questions: loop.loops('2200D').map(readQuestion),
    dependents: loop.loops('2000E').map((level) => ({
      person: readParty(level.child('2100E')?.segment('NM1')),
      questions: level.loops('2200E').map(readQuestion),
    })),
  };
}

function readQuestion(claim: Loop): ClaimQuestion {
  const period = claim.segment('DTP', '472')?.period(3) ?? null;
  return {
    trace: claim.segment('TRN')?.text(2) ?? '',
    claimNumber: claim.segment('REF', '1K')?.code(2) || null,
    patientControlNumber: claim.segment('REF', 'EJ')?.text(2) || null,
    clearinghouseNumber: claim.segment('REF', 'D9')?.text(2) || null,
    billed: claim.segment('AMT', 'T3')?.money(2) ?? null,
    period,
    lines: claim.children.map((line) => {
      const svc = line.segment('SVC');
      return {
        procedure: [1, 2, 3, 4, 5, 6].map((component) => svc?.code(1, component) ?? '').filter(Boolean),
        revenueCode: svc?.code(4) || null,
        billed: svc?.money(2) ?? NO_CENTS,
        units: svc?.units(7) ?? null,
        lineControlNumber: line.segment('REF', 'FJ')?.text(2) || null,
        period: line.segment('DTP', '472')?.period(3) ?? period,
      };
    }),
  };
}
