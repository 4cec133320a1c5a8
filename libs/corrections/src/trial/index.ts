export type { HeldDollars, TrialTotals } from './trial-tally';
export * from './trial.service';
