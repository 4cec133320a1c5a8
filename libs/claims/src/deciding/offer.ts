import { type Catalog, type Contract, type ContractQuery, type Rate, thresholdOf } from '#contracts';
import { type Units, unique } from '#kernel';
import type { Claim } from '../claim';

/** The contract that a line takes on one day, with its rates for the line. */
export interface Offer {
  contract: Contract | undefined;
  /** Those that stand side by side, by priority. */
  contracts: Contract[];
  /** All that fit, in the order in which they win. */
  rates: Rate[];
  /** The one for the first units of a day. Without it the line has no rate, however many units came before. */
  rate: Rate | undefined;
}

/** The contract that the claim names, else the first by priority that has a rate. */
export function offerFor(claim: Claim, terms: ContractQuery, catalog: Catalog): Offer {
  const { procedure, modifiers, place, upi } = claim.service;
  const { date } = terms;
  const line = { procedure, modifiers, place, level: catalog.levelOf(claim.origin.practitioner, upi, date), date };
  const contracts = catalog.prices.contractsFor(terms);
  const named = contracts.length > 1 ? contractNamed(claim, contracts) : undefined;
  for (const contract of named ? [named] : contracts) {
    const rates = catalog.prices.ratesFor(contract, line);
    const rate = rates.find((each) => thresholdOf(each) === 0);
    if (rate) return { contract, contracts, rates, rate };
  }
  return { contract: named ?? contracts[0], contracts, rates: [], rate: undefined };
}

const NO_STEPS: readonly Units[] = [];

/** The counts of a day's units past which another row could win, lowest first. A case is paid once, whatever its units. */
export function stepsIn({ rates, rate }: Offer): readonly Units[] {
  if (!rate || rate === rates[0] || rate.basis === 'case') return NO_STEPS;
  return unique(rates.slice(0, rates.indexOf(rate)).flatMap(({ afterUnits }) => afterUnits ?? [])).sort(
    (a, b) => a - b,
  );
}

/** By CN104, else by a note that is a contract's code. */
export function contractNamed({ origin }: Claim, contracts: readonly Contract[]): Contract | undefined {
  const withCode = (code: string | null) => contracts.find(({ contract }) => contract.toUpperCase() === code);
  return withCode(origin.namedContract) ?? withCode(origin.contractNote);
}
