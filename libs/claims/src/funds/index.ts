export * from './allocation.service';
export type { Ceilings, Rationing } from './ceilings';
export type { DrawView } from './draw-view';
export { ByAllocation, drawsOf, sameDraws } from './draws';
export * from './fund-move.service';
export { FundUseService } from './fund-use.service';
export { FundVerificationService } from './fund-verification.service';
