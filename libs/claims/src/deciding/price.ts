import type { Catalog, Contract, ContractQuery, Rate } from '#contracts';
import { type Cents, ONE_UNIT, prorate, type Units } from '#kernel';
import type { Claim } from '../claim';
import type { ServiceDay } from './service-days';

export interface Price {
  contract: Contract | undefined;
  /** The rate of the first covered day. Undefined unless every covered day has one. */
  rate: Rate | undefined;
  allowed: Cents;
  /** The part of `allowed` that falls on the first so many covered units. */
  allowedFor(coveredUnits: Units): Cents;
}

/** Prices each day at that day's rate, and rounds once. */
export function findPrice(
  claim: Claim,
  days: ServiceDay[],
  covered: ServiceDay[],
  terms: ContractQuery,
  catalog: Catalog,
): Price {
  const contract = catalog.findContract(terms);
  const rateOn = ({ date }: ServiceDay): Rate | undefined => {
    const dayContract = date === terms.date ? contract : catalog.findContract({ ...terms, date });
    if (!dayContract) return undefined;
    const modifier = claim.modifiers[0] ?? null;
    return catalog.findRate({ contract: dayContract.contract, procedure: claim.procedure, modifier, date });
  };
  const rates = covered.map(rateOn);
  const rate = rates.includes(undefined) ? undefined : rates[0];
  if (!rate) return { contract, rate, allowed: 0, allowedFor: () => 0 };

  const worthOf = (someDays: ServiceDay[], most: Units): number => {
    let worth = 0;
    for (const day of someDays) {
      const units = Math.min(day.units, most);
      most -= units;
      worth += units * (rate.basis === 'case' ? 1 : (day.date === terms.date ? rate : (rateOn(day) ?? rate)).rate);
    }
    return worth;
  };
  const whole = worthOf(days, claim.units);
  const allowed = Math.min(claim.billed, rate.basis === 'case' ? rate.rate : prorate(whole, 1, ONE_UNIT));
  const allowedFor = (units: Units) =>
    units === claim.units || whole === 0 ? allowed : prorate(allowed, worthOf(covered, units), whole);
  return { contract, rate, allowed, allowedFor };
}
