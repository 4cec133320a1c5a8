import type { CalendarDate, Cents, Moment, Units } from '#kernel';
import type { ProviderSite } from '../reading/site';

/** One CLM as it was sent, with the provider and subscriber above it. Codes are upper case. */
export interface Submission {
  form: 'professional' | 'institutional';
  /** BHT06: `CH` asks for payment, `RP` only reports. */
  transactionType: string;
  /** BHT04 and BHT05: when the sender made the set. */
  madeAt: Moment | null;
  billingProvider: { name: string; npi: string | null; upi: string | null; taxId: string | null; site?: ProviderSite };
  subscriber: {
    id: string;
    lastName: string;
    firstName: string;
    middleName: string;
    birthDate: CalendarDate | null;
  };
  /** The CLM stands under a patient loop (2000C). */
  patientIsDependent: boolean;
  /** SBR01: `P`, `S`, `T` and so on. */
  payerOrder: string;
  patientControlNumber: string;
  billed: Cents;
  /** CLM05-1: the place of service, or the first two digits of an institutional bill type. */
  place: string;
  /** CLM05-3: `1` an original, `7` a replacement, `8` a void. */
  frequency: string;
  /** `REF*F8` of loop 2300: the claim that a replacement or void names. */
  originalClaimNumber: string | null;
  /** `REF*G1` of loop 2300. */
  authorizationNumber: string | null;
  /** The principal one first, without decimal points. */
  diagnoses: string[];
  /** `REF*IG` of the other subscriber. */
  carrierIndicator: string | null;
  lines: ServiceLine[];
}

/** Who gave a service and where, and what the provider says of how it is to be paid. */
export interface Particulars {
  /** The rendering practitioner's NPI. On an institutional claim that names none, the attending one's. */
  practitioner: string | null;
  /** The supervising practitioner's NPI. */
  supervisor: string | null;
  /** The service facility's NPI, else its name. */
  facility: string | null;
  /** CLM20: why the claim is late. */
  delayReason: string | null;
  /** CN104. */
  namedContract: string | null;
  /** `NTE*ADD`, where it is short enough to be a contract's code. */
  contractNote: string | null;
  /** NM109 of the payer that the claim is addressed to. */
  payerId: string | null;
}

export interface ServiceLine {
  /** `REF*6R`. */
  lineControlNumber: string | null;
  from: CalendarDate;
  /** Equal to `from` for a single day. */
  to: CalendarDate;
  /** Empty on an institutional line that has only a revenue code. */
  procedure: string;
  modifiers: string[];
  revenueCode: string | null;
  billed: Cents;
  /** In thousandths of the `measure`. */
  quantity: Units;
  measure: 'units' | 'minutes' | 'days';
  /** SV105, where it was sent. */
  place: string | null;
  /** What other payers paid toward this line, together. */
  otherCarrier: Cents;
  /** Each earlier payer in its order, with its figures for this line. Null where none is named and none is due. */
  otherPayers: OtherPayer[] | null;
  /** SV107: places among the submission's diagnoses, from 1. Null where that is all of them, in order. */
  diagnosisPointers: number[] | null;
  /** The line is for days in a bed, and its last date is the day on which the client left. */
  discharged: boolean;
  /** Absent from a change that was put to wait before they were kept. */
  particulars?: Particulars;
}

export interface PayerAdjustment {
  group: string;
  code: string;
  amount: Cents;
}

/** The part of a line's figures that a payer gave for several lines together. */
export interface PooledShare {
  /** The line that the others were bundled into, or 0 for the whole submission. */
  pool: number;
  paid: Cents;
  /** What the payer left the client owing. */
  owed: Cents;
}

/** A payer that had the claim before the board, and what it made of one line. */
export interface OtherPayer {
  /** SBR01. */
  order: string;
  id: string;
  name: string;
  /** SBR09, such as `CI` or `MB`. */
  kind: string;
  /** Whose policy it is. `relationship` is SBR02. */
  holder: { id: string; lastName: string; firstName: string; relationship: string };
  decidedOn: CalendarDate | null;
  /** Null when the claim does not say. */
  paid: Cents | null;
  adjustments: PayerAdjustment[];
  /** `priced` takes figures that account for the whole charge. */
  outcome: 'priced' | 'denied' | 'unknown';
  shares: PooledShare[];
}
