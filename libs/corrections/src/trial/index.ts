export type { HeldDollars, TrialReport } from './trial-tally';
export * from './trials';
