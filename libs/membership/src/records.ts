import type { Funding } from '#contracts';
import type { BasisPoints, CalendarDate, Cents, Period } from '#kernel';

export interface Plan {
  plan: string;
  board: string;
  lineOfBusiness: Funding;
  group: string;
  securityCode: string;
  copay: Cents;
  deductible: Cents;
}

export interface Member {
  uci: string;
  lastName: string;
  firstName: string;
  middleName: string | null;
  birthDate: CalendarDate;
  sex: string;
  ssn: string | null;
  address: string | null;
  city: string | null;
  state: string | null;
  zip: string | null;
  race: string | null;
  ethnicity: string | null;
  /** Stands for services to no one client, such as prevention. */
  pseudo: boolean;
}

export interface Span extends Period {
  /** Names this version of the span for good. */
  id: number;
  uci: string;
  plan: string;
  medicaidId: string | null;
  panel: string | null;
  county: string | null;
  rider: string | null;
  slidingFeePercent: BasisPoints;
}

/** A member with the spans now in force, oldest first. */
export interface Enrollment extends Member {
  spans: Span[];
}
