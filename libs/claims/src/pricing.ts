import type { BasisPoints, CalendarDate, Cents, Units } from '#kernel';
import type { ClientFee } from '#membership';

/** Units of one day that one row priced. */
export interface PricedUnits {
  date: CalendarDate;
  /** How many of the member's units of that day with that provider come before these. */
  at: Units;
  units: Units;
  rateId: number;
  /** The row's `after_units`, or 0. */
  threshold: Units;
}

export type NotMedicaid = 'unknownProcedure' | 'never' | 'modifier' | 'rules';

/** How a claim's amounts came about, where its span, contract and rate do not say it all. Most claims have none of it. */
export interface Pricing {
  /** Why a claim on a Medicaid plan is not Medicaid's. */
  notMedicaid?: NotMedicaid;
  /** What the claim named as its contract, whether or not it could take that. */
  named?: string;
  /** The contracts that stood side by side, by priority. */
  contracts?: string[];
  /** The ids of the rates that fitted its first day, in the order in which they win. */
  fitting?: number[];
  /** For a line whose rate turns on the units before. */
  units?: PricedUnits[];
  /** By the rules' `scalePrice`. */
  scaledBy?: BasisPoints[];
  /** Where the span leaves it to the scale. */
  fee?: Pick<ClientFee, 'percent' | 'source'>;
  monthlyCap?: { amount: Cents; reached: boolean };
}
