export type { HeldDollars, TrialTotals } from './trial-tally';
export * from './trial.service';
export { CandidateService, TRIED_KINDS } from './candidate.service';
