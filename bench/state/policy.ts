import type { Rig } from '../rig';
import { type Member, plainTables, RATES, rateSheet, type Tables } from './population';
import type { Random } from './random';
import { addExpected, type Totals, type Visit, visitsOf } from './services';

/** Adds what a member's first month should pay. Members are given in the order of their files. */
export type Reckoner = (totals: Totals, member: Member, visits: Visit[]) => void;

/** What a week's boards pay for, what their providers bill, and what that should come to. */
export interface Policy {
  name: string;
  tables(members: Member[]): Tables;
  /** What is no import, before the week's files arrive. */
  prepare?(rig: Rig, members: Member[]): Promise<void>;
  visitsOf(random: Random, member: Member): Visit[];
  /** With `raised`, at the rates of `raisedRates`. */
  reckoner(members: Member[], raised: boolean): Reckoner;
  raisedRates: string;
  /** Each must cut or deny some claim, or the week does not measure what it says. */
  reasons: string[];
}

/** Counseling is about half of all lines, and most of those are billed above the rate. */
const RAISED_RATES = { ...RATES, H0004: 2300 };

export const PLAIN: Policy = {
  name: 'the plain week',
  tables: plainTables,
  visitsOf,
  reckoner: (_, raised) => (totals, member, visits) =>
    addExpected(totals, member, visits, raised ? RAISED_RATES : RATES),
  raisedRates: rateSheet(RAISED_RATES),
  reasons: ['DUPLC', 'BADMO', 'LIMDY', 'LIMYR'],
};
