import type { Actor } from '#access';
import { CLAIM_ROWS, type PostedClaim, whereClaims } from '#claims';
import type { Where } from '#database';
import type { CalendarDate } from '#kernel';

/** Money is in cents, units in thousandths and percentages in hundredths until a report is rendered. */
export type ColumnKind = 'text' | 'date' | 'count' | 'money' | 'units' | 'percent';

export type ReportValue = string | number | null;
export type ReportRow = Record<string, ReportValue>;

export interface ReportColumn {
  key: string;
  label: string;
  kind: ColumnKind;
  /** It is added up in the totals and the summaries. */
  summed: boolean;
}

/** The date that a report's period applies to. */
export const DATE_BASES = {
  service: 'service_date',
  received: 'received_date',
  posted: 'post_date',
  paid: 'check_date',
};

export type DateBasis = keyof typeof DATE_BASES;

export interface ReportFilter {
  board?: string | undefined;
  upi?: string | undefined;
  from?: CalendarDate | undefined;
  to?: CalendarDate | undefined;
  dates?: DateBasis | undefined;
}

export const ALL_FILTERS = ['board', 'upi', 'from', 'to'] as const;

export interface ReportDefinition {
  name: string;
  title: string;
  description: string;
  /** All of them by default. */
  filters?: readonly (typeof ALL_FILTERS)[number][];
  /** The dates that its period can apply to. The first is the default. */
  dates: readonly DateBasis[];
  columns: readonly ReportColumn[];
  /** Each names the columns to give subtotals by. */
  summaries?: readonly (readonly string[])[];
  /** In batches, and within the actor's scope. A row may hold more than its columns. */
  rows(actor: Actor, filter: ReportFilter): AsyncIterable<readonly object[]>;
}

/** A provider of reports that belong together. */
export interface ReportGroup {
  readonly reports: readonly ReportDefinition[];
}

export const listed = (key: string, label: string, kind: ColumnKind = 'text'): ReportColumn => {
  return { key, label, kind, summed: false };
};

export const summed = (key: string, label: string, kind: ColumnKind = 'money'): ReportColumn => {
  return { key, label, kind, summed: true };
};

export const BOARD = listed('board', 'Board');
export const PROVIDER = listed('upi', 'Provider');
export const BY_PROVIDER = ['board', 'upi'];

/** What every list of claims starts with. */
export const CLAIM_LIST_COLUMNS = [
  BOARD,
  PROVIDER,
  listed('claimNumber', 'Claim'),
  listed('uci', 'UCI'),
  listed('serviceDate', 'Service date', 'date'),
  listed('procedure', 'Procedure'),
];

/** The select list for `CLAIM_LIST_COLUMNS`, and for more of the claim's own columns. */
export function claimListSql(...more: (keyof PostedClaim)[]): string {
  return CLAIM_ROWS.pick('board', 'upi', 'claimNumber', 'uci', 'serviceDate', 'procedure', ...more).sql;
}

/** The caller's scope and the filter, as conditions on `claim_rows`. */
export function whereReported(actor: Actor, { board, upi, from, to, dates = 'service' }: ReportFilter): Where {
  const date = DATE_BASES[dates];
  return whereClaims(actor, { board, upi }).andIfGiven(`${date} >= ?`, from).andIfGiven(`${date} <= ?`, to);
}
