import type { FactList } from './fact';

export const FINALIZATION_FACTS = {
  daysSinceReceived: ['number', 'Days from the received date to the weekly run'],
  finalizeAfterDays: ['number', "The board's waiting time"],
  held: ['flag', 'The claim is held'],
  reversal: ['flag', 'The row is a reversal'],
  splitHeld: ['flag', 'The row is a reversal whose split is held'],
  denied: ['flag', 'The claim is denied'],
  funding: [['MCD', 'NON'], "The claim's funding"],
} as const satisfies FactList;
