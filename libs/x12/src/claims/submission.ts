import type { CalendarDate, Cents, Moment, Units } from '#kernel';

/** One CLM as it was sent, with the provider and subscriber above it. Codes are upper case. */
export interface Submission {
  form: 'professional' | 'institutional';
  /** BHT06: `CH` asks for payment, `RP` only reports. */
  transactionType: string;
  /** BHT04 and BHT05: when the sender made the set. */
  madeAt: Moment | null;
  billingProvider: { name: string; npi: string | null; upi: string | null; taxId: string | null };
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
  /** What other payers paid toward this line: its SVD02 amounts, or its share of the submission's `AMT*D`. */
  otherCarrier: Cents;
}
