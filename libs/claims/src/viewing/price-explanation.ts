import { type Contract, type Rate, serviceOfRate, thresholdOf, whyRateWins } from '#contracts';
import { formatDollars, formatPercent, formatUnits, groupBy, NO_UNITS, type Period, sum, unique } from '#kernel';
import type { ClaimRow } from '../entities/claim-row.entity';

export interface PriceGrounds {
  contract: Contract | undefined;
  /** By id: those of `ratesBehind`. */
  rates: ReadonlyMap<number | null, Rate>;
}

/** The ids of the rates that a claim's explanation speaks of. */
export function ratesBehind({ rateId, pricing }: ClaimRow): number[] {
  const used = pricing?.units?.map((run) => run.rateId) ?? [];
  return unique([...(rateId === null ? [] : [rateId]), ...used, ...(pricing?.fitting ?? [])]);
}

export function during({ from, to }: Period): string {
  return to === null ? `from ${from}` : `${from} to ${to}`;
}

/** Which contract and rates priced the claim, and why those. */
export function explainPrice(claim: ClaimRow, { contract, rates }: PriceGrounds): string {
  if (!contract) return `Provider ${claim.upi} had no ${claim.funding} contract for the date, so nothing is allowed.`;
  const name = `Contract ${contract.contract} (${contract.board ? `board ${contract.board}` : 'statewide'})`;
  const rate = rates.get(claim.rateId);
  const choice = choiceOfContract(claim, contract, rate !== undefined);
  if (!rate) return [choice, `${name} had no rate for ${claim.procedure}, so nothing is allowed.`].join(' ').trim();

  const runs = claim.pricing?.units ?? [];
  const tiers = runs.some(({ threshold }) => threshold > 0) ? [...groupBy(runs, (run) => run.rateId)] : [];
  const used = tiers.length > 0 ? tiers.flatMap(([id]) => rates.get(id) ?? []) : [rate];
  const split = tiers.map(([id, own]) => {
    const each = rates.get(id);
    return `${formatUnits(sum(own.map(({ units }) => units)))}${each ? ` at ${formatDollars(each.rate)}` : ''}`;
  });
  const before = runs[0]?.at ?? NO_UNITS;
  const scaled = claim.pricing?.scaledBy?.map((percent) => `${formatPercent(percent)}%`);
  const quantity = `${formatUnits(claim.units)} units${claim.serviceEnd ? ", each at its own day's rate," : ''}`;
  const outcome = claim.allowed === claim.billed ? 'the whole amount billed' : 'less than was billed';
  return [
    choice,
    `${name} pays ${used.map((each) => termsOf(each, contract)).join(', and ')}.`,
    ...rowsPassedOver(used, claim.pricing?.fitting?.flatMap((id) => rates.get(id) ?? []) ?? []),
    tiers.length > 0 &&
      before > 0 &&
      `The provider's other claims hold the first ${formatUnits(before)} of the member's units that day.`,
    scaled && `The rules pay ${scaled.join(' of ')} of the rate.`,
    `For ${quantity}${split.length > 1 ? ` (${split.join(' and ')})` : ''} that allows ${formatDollars(claim.allowed)}, ${outcome}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function choiceOfContract({ pricing }: ClaimRow, { contract }: Contract, hasRate: boolean): string | undefined {
  if (!pricing?.contracts) return undefined;
  const { named, contracts } = pricing;
  if (named === contract) return `The claim names contract ${contract}.`;
  const unknown = named ? `The claim names ${named}, which is none of the contracts for it. ` : '';
  const found = hasRate ? `${contract} is the first by priority that has a rate` : 'none has a rate';
  return `${unknown}Of contracts ${contracts.join(', ')}, ${found}.`;
}

function rowInWords(rate: Rate): string {
  const past = thresholdOf(rate) > 0 && rate.afterUnits ? ` past ${formatUnits(rate.afterUnits)} units a day` : '';
  return `${formatDollars(rate.rate)} ${rate.basis === 'case' ? 'a case' : 'a unit'} for ${serviceOfRate(rate)}${past}`;
}

function termsOf(rate: Rate, { percent }: Contract): string {
  const share = rate.schedule === null ? '' : `${formatPercent(percent)}% of schedule ${rate.schedule}'s `;
  return `${share}${rowInWords(rate)}, ${during(rate)}`;
}

/** A row that comes before all those used was for later units than the claim's, and lost to none. */
function rowsPassedOver(used: Rate[], fitting: Rate[]): string[] {
  const isUsed = (rate: Rate) => used.some(({ id }) => id === rate.id);
  return fitting.flatMap((other, at) => {
    const winner = isUsed(other) ? undefined : fitting.slice(0, at).findLast(isUsed);
    if (!winner) return [];
    const whose = other.schedule === null ? '' : `schedule ${other.schedule}'s `;
    return `It does not pay ${whose}${rowInWords(other)}, because ${whyRateWins(winner, other)}.`;
  });
}
