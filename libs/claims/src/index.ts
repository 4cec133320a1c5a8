export * from './adjustments';
export * from './claim';
export * from './claim-number';
export * from './claims.module';
export type * from './deciding/case-facts';
export * from './deciding/decide';
export { billsNothingNew, controlKey, sentAlike } from './deciding/history';
export { type LimitQuery, limitsOn, unitsLeft } from './deciding/limits';
export * from './entry/claim-intake';
export * from './entry/drafts';
export * from './entry/hand-entry';
export {
  changesEarlierSubmission,
  type CriticalErrorCode,
  faultsOfItsOwn,
  LARGEST_AMOUNT,
  MOST_UNITS,
  type SubmissionError,
} from './entry/screening';
export * from './ledger/case-loader';
export * from './ledger/casework';
export * from './ledger/ledger';
export * from './ledger/provider-lock';
export * from './postings';
export * from './service-values';
export * from './viewing/claim-filter';
export type { HistoryEntry } from './viewing/claim-history';
export * from './viewing/claim-queries';
export * from './viewing/claim-view';
export type { Explanation } from './viewing/explanation';
