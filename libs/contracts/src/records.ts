import type { BasisPoints, CalendarDate, Cents, Period, Units } from '#kernel';

/** Whose money pays: Medicaid's or the board's own. */
export type Funding = 'MCD' | 'NON';

interface Organization {
  name: string;
  /** Nine digits. */
  taxId: string;
  address: string;
  city: string;
  state: string;
  zip: string;
  bankRouting: string | null;
  bankAccount: string | null;
}

export interface Board extends Organization {
  board: string;
  company: string;
  contactName: string;
  phone: string;
  checkNumbers: 'auditor' | 'sequence';
  finalizeAfterDays: number;
  /** `MM-DD`: the first day of the year that limits and deductibles count in. */
  yearStarts: string;
  receiverIds: string[];
}

export interface Provider extends Organization {
  upi: string;
  npi: string;
  vendor: string | null;
  vendorName: string | null;
  vendorNpi: string | null;
  vendorTaxId: string | null;
  eraVersion: '5010' | '4010';
}

export interface Procedure {
  procedure: string;
  description: string;
  system: 'MH' | 'AD';
  modifiers: string[];
  medicaidModifiers: string[];
  diagnosisRequired: boolean;
  unitMinutes: number | null;
  crisis: boolean;
  authorizationRequired: boolean;
  medicaidMedef: string | null;
  nonMedicaidMedef: string | null;
}

export interface Contract extends Period {
  /** Names this version of the contract for good. */
  id: number;
  contract: string;
  upi: string;
  funding: Funding;
  /** Null for a statewide contract. */
  board: string | null;
  panel: string | null;
  withholdPercent: BasisPoints;
}

export interface Rate extends Period {
  /** Names this version of the rate for good. */
  id: number;
  contract: string;
  procedure: string;
  modifier: string | null;
  rate: Cents;
  basis: 'unit' | 'case';
}

export interface Limit {
  id: number;
  procedure: string;
  period: 'day' | 'year';
  units: Units;
  funding: Funding | null;
  board: string | null;
  minAge: number | null;
  maxAge: number | null;
  from: CalendarDate | null;
  to: CalendarDate | null;
}
