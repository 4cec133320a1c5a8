import { addDays, type CalendarDate, ONE_UNIT } from '#kernel';
import { party } from '../claims/claim-outline';
import type { Loop } from '../guides/loop';
import { defineGuide, indented } from '../guides/notation';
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
} from '../inquiries/parties';
import type { UnitLoop } from '../reading/envelopes';
import type { DateRange, Segment } from '../reading/segment';
import { patternDates, patternTotal, type Quantity } from './delivery-pattern';

const REVIEW_SEGMENTS = {
  UM: 'ID2! ID1 ID2 (AN2! ID2 ID1) AN99 ID3 ID1 ID1 ID1 ID2',
  INS: `ID1! ID2-2!${' AN35'.repeat(15)}`,
  CR6: 'ID1! DT! ID2-3 PERIOD DT ID1 ID1 ID1 DT ID2-2 AN15 DT DT DT ID2-3 PERIOD ID1 DT DT DT DT',
  HSD: 'ID2-2 UNITS ID2-2 R6 ID2 N3 ID2 ID1',
  MSG: 'AN264! ID2 N9',
  SV3: 'AN99! MONEY AN2 AN99 ID1 R15 AN80 ID1 ID1 ID1 AN99',
  TOO: 'ID3 AN30 AN99',
};

const DATES = '02=D8|RD8 03<date>';
const PREVIOUS = 'REF*BB 02<authorization number>, REF*NT 02<authorization number>';
const QUANTITY = 'HSD 02<quantity>';
const PROVIDER = 'REF x8, N3, N4, PER, PRV';

const EVENT = `
[2000E]: patient event level
  HL*EV!, ${TRACE}, UM! 01<kind of request> 02!=1|2|3|4|I|N|R|S<certification type>, ${PREVIOUS}
  DTP*AAH ${DATES}, DTP*435 ${DATES}, DTP*096 ${DATES}, DTP*439|484|ABC|431 x4
  HI, ${QUANTITY}, CRC x7, CL1, CR1, CR2, CR5, CR6, PWK x10, MSG
  [2010EB] x5: place of transport
    NM1*45|FS|ND|PW|R3!, N3, N4
  [2010EC] x3: other review organization
    NM1*00|CA|GG!, REF, DTP
  [2010EA] x14: event's provider
    NM1! 09<provider's id>, ${PROVIDER}
  [2000F] x99: service level
    HL*SS!, ${TRACE}, UM 02=1|2|3|4|I|N|R|S<certification type>, ${PREVIOUS}, DTP*472 ${DATES}
    SV1 01-2<procedure code> 03=UN|DA|MJ<kind of units> 04<units>
    SV2 01<revenue code> 02-2<procedure code> 04=UN|DA<kind of units> 05<units>
    SV3, TOO x32, ${QUANTITY}, PWK x10, MSG
    [2010F] x10: service's provider
      NM1! 09<provider's id>, ${PROVIDER}`;

export const REVIEW_REQUEST = defineGuide({
  transaction: '278',
  release: '005010X217',
  segments: REVIEW_SEGMENTS,
  outline: `
BHT! 01=0007 02=01|13|36<purpose> 03! 04! 05!
[2000A]! many: review organization level
  HL*20!
  ${indented(2, party('[2010A]!', "review organization's name", 'X3|PR|2B|36', 'PER'))}
  [2000B]! many: requester level
    HL*21!
    [2010B]!: requester's name
      NM1! 08! 09!<requester's id>, ${PROVIDER}
    [2000C]! many unit: subscriber level
      HL*22!
      [2010C]!: subscriber's name
        NM1*IL! 09!<member id>, REF x9, N3, N4, ${BIRTH_DATE}, INS
      [2000D]: dependent level
        HL*23!
        [2010D]!: dependent's name
          NM1*QC!, REF x3, N3, N4, DMG, INS${indented(8, EVENT)}${indented(6, EVENT)}`,
});

export interface RequestedService {
  traces: Trace[];
  /** UM02, the service's own or else the event's: `I` initial, `3` cancel, `S` revised and so on. */
  certificationType: string;
  /** The authorization that it cancels or revises. */
  previousNumber: string | null;
  /** Empty where the request has no service level, or that names none. */
  procedureCode: string;
  modifiers: string[];
  /** Set for an institutional service. */
  revenueCode: string | null;
  /** The total. Null where none was sent, or a pattern has no exact one. */
  quantity: Quantity | null;
  period: DateRange | null;
}

export interface ReviewRequest {
  requester: Party;
  member: PersonParty;
  forDependent: boolean;
  /** Of the patient event. */
  traces: Trace[];
  /** UM01 to UM03. */
  review: [category: string, certificationType: string, serviceType: string];
  /** An event with no service level counts as one service. */
  services: RequestedService[];
}

/** `providers` are the organizations named to give the service, or else the requester. */
export function readReviewRequest({ loop, set }: UnitLoop): { request: ReviewRequest; providers: ProviderIds[] } {
  const requester = loop.ancestor('2000B')?.child('2010B');
  const dependent = loop.child('2000D');
  const event = (dependent ?? loop).child('2000E');
  const um = event?.segment('UM');
  const levels = event?.loops('2000F') ?? [];
  const cancelsAll = set.root?.segment('BHT')?.code(2) === '01';
  const services = (levels.length > 0 ? levels : [undefined]).map((level) => readService(level, event, cancelsAll));
  const servicing = [...(event?.loops('2010EA') ?? []), ...levels.flatMap((level) => level.loops('2010F'))].filter(
    (name) => {
      const { role, isPerson, id } = readParty(name.segment('NM1'));
      return ['SJ', 'FA'].includes(role) && !isPerson && id !== '';
    },
  );
  return {
    request: {
      requester: readParty(requester?.segment('NM1')),
      member: readPerson(loop.child('2010C')),
      forDependent: dependent !== undefined,
      traces: readTraces(event),
      review: [um?.code(1) || 'HS', um?.code(2) || 'I', um?.code(3) ?? ''],
      services,
    },
    providers: (servicing.length > 0 ? servicing : [requester]).map(readProviderIds),
  };
}

function readService(level: Loop | undefined, event: Loop | undefined, cancelsAll: boolean): RequestedService {
  const nearest = (id: string, qualifier?: string) => level?.segment(id, qualifier) ?? event?.segment(id, qualifier);
  const [sv1, sv2] = [level?.segment('SV1'), level?.segment('SV2')];
  const code = (component: number) => sv1?.code(1, component) ?? sv2?.code(2, component) ?? '';
  const hsd = nearest('HSD');
  const dates = (nearest('DTP', '472') ?? nearest('DTP', 'AAH'))?.period(3) ?? null;
  const quantity = quantityIn(sv1, 4) ?? quantityIn(sv2, 5) ?? (hsd ? patternTotal(hsd, dates) : null);
  return {
    traces: readTraces(level),
    certificationType: cancelsAll ? '3' : level?.segment('UM')?.code(2) || (event?.segment('UM')?.code(2) ?? ''),
    previousNumber: (nearest('REF', 'BB') ?? nearest('REF', 'NT'))?.code(2) || null,
    procedureCode: code(2),
    modifiers: [3, 4, 5, 6].map(code).filter(Boolean),
    revenueCode: sv2?.code(1) ? sv2.code(1).padStart(4, '0') : null,
    quantity,
    period: patternDates(hsd, dates) ?? stayOf(event, quantity),
  };
}

/** `element` is the count, which follows its unit of measure. */
function quantityIn(service: Segment | undefined, element: number): Quantity | null {
  const amount = service?.units(element);
  return amount === undefined ? null : { amount, measure: service?.code(element - 1) === 'MJ' ? 'minutes' : 'units' };
}

/** From admission to discharge, or for as many days as were asked. */
function stayOf(event: Loop | undefined, days: Quantity | null): DateRange | null {
  const admission = event?.segment('DTP', '435')?.period(3);
  if (!admission) return null;
  const counted = (from: CalendarDate) =>
    addDays(from, Math.min(Math.max(Math.ceil((days?.amount ?? 0) / ONE_UNIT), 1), 3660) - 1);
  const discharge = event?.segment('DTP', '096')?.date(3);
  return {
    from: admission.from,
    to: discharge ?? (admission.to > admission.from ? admission.to : counted(admission.from)),
  };
}
