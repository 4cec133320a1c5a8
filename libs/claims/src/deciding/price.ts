import type { Catalog, Contract, ContractQuery, Rate } from '#contracts';
import { type Cents, least, NO_CENTS, ONE_UNIT, prorate } from '#kernel';
import type { Facts, Rule, RuleSet } from '#rules';
import type { Claim } from '../claim';
import { daysInCare, shareOfStay } from '../stay';
import type { Coverage } from './coverage';
import { type ServiceDay, serviceDays } from './service-days';

export interface Price {
  contract: Contract | undefined;
  /** The rate of the first covered day. Undefined unless every covered day has one. */
  rate: Rate | undefined;
  allowed: Cents;
  /** The part of `allowed` that falls on these units. */
  allowedFor: (paid: readonly ServiceDay[]) => Cents;
}

export interface Priced extends Price {
  waivesCostSharing: boolean;
  fired: readonly Rule[];
}

/** Asks the rules whose contract applies, and prices the claim on it. */
export async function priceClaim(
  claim: Claim,
  coverage: Coverage,
  { board, funding }: Pick<ContractQuery, 'board' | 'funding'>,
  facts: Facts<'pricing'>,
  catalog: Catalog,
  rules: RuleSet,
): Promise<Priced> {
  const { origin, service } = claim;
  const date = coverage.days[0]?.date ?? service.serviceDate;
  const own = { upi: service.upi, funding, date, board, panel: coverage.span?.panel ?? null };
  const fired = await rules.run('pricing', { ...facts, funding, hasContract: catalog.findContract(own) !== undefined });
  const says = (type: Rule<'pricing'>['event']['type']) => fired.some((rule) => rule.event.type === type);
  const terms = says('useReceivingContract') ? { ...own, board: origin.receivingBoard } : own;
  const { contract, rate, allowed, allowedFor } = findPrice(claim, coverage.days, terms, catalog);
  return { contract, rate, allowed, allowedFor, waivesCostSharing: says('waiveCostSharing'), fired };
}

/** Prices each day at that day's rate, and rounds once. */
function findPrice(claim: Claim, covered: ServiceDay[], terms: ContractQuery, catalog: Catalog): Price {
  const { origin, service } = claim;
  const contract = catalog.findContract(terms);
  const rateOn = ({ date }: ServiceDay): Rate | undefined => {
    const dayContract = date === terms.date ? contract : catalog.findContract({ ...terms, date });
    if (!dayContract) return undefined;
    const modifier = service.modifiers[0] ?? null;
    return catalog.findRate({ contract: dayContract.contract, procedure: service.procedure, modifier, date });
  };
  const rates = covered.map(rateOn);
  const rate = rates.includes(undefined) ? undefined : rates[0];
  if (!rate) return { contract, rate, allowed: NO_CENTS, allowedFor: () => NO_CENTS };

  /** In thousandths of a cent, so that nothing is rounded yet. */
  const worthOf = (days: readonly ServiceDay[]): number => {
    let worth = 0;
    for (const day of days)
      worth += day.units * (rate.basis === 'case' ? 1 : (day.date === terms.date ? rate : (rateOn(day) ?? rate)).rate);
    return worth;
  };
  // A case rate has no share for the day of discharge.
  const whole = worthOf(rate.basis === 'case' ? daysInCare(claim) : serviceDays(service));
  const atRate =
    rate.basis === 'case' ? shareOfStay(rate.rate, origin.sentValues?.at(-1)) : (prorate(whole, 1, ONE_UNIT) as Cents);
  const allowed = least(service.billed, atRate);
  const allowedFor = (paid: readonly ServiceDay[]) => (whole === 0 ? allowed : prorate(allowed, worthOf(paid), whole));
  return { contract, rate, allowed, allowedFor };
}
