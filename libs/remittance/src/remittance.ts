import type { CalendarDate } from '#kernel';
import type { X12Version } from '#x12';

/** Plain words for adjustment codes, by `legendKey`. */
export type Legend = Record<string, string>;

/** An issued 835. */
export interface Remittance {
  /** Gives the order of issue. */
  id: number;
  paymentId: number;
  board: string;
  upi: string;
  version: X12Version;
  issueDate: CalendarDate;
  bytes: number;
  sha256: string;
  legend: Legend;
}

/** The group is left out, since a 4010 reversal replaces it. */
export function legendKey(code: string, remark?: string): string {
  return remark ? `${code} ${remark}` : code;
}

/** The remark for a submission of several lines, each of which we made a claim. */
export const SPLIT_BY_PAYER = 'MA15';
