export * from './overpayment.service';
export type { Selection, Waiting } from './selection';
export * from './posting.service';
