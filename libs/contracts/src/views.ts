import { formatMoney, formatPercent, formatUnits } from '#kernel';
import type { Board, Provider } from './records';
import { type Version, withSecretsMasked } from '#reference';
import { BOARDS, type ContractRow, type LimitRow, PROVIDERS, type RateRow } from './tables';

export interface ContractView extends Omit<ContractRow, 'withholdPercent'>, Version {
  withholdPercent: string;
}

export interface RateView extends Omit<RateRow, 'rate'>, Version {
  rate: string;
}

export interface LimitView extends Omit<LimitRow, 'units'>, Version {
  units: string;
}

export const boardView = (board: Board): Board => withSecretsMasked(BOARDS, board);

export const providerView = (provider: Provider): Provider => withSecretsMasked(PROVIDERS, provider);

export function contractView(contract: ContractRow & Version): ContractView {
  return { ...contract, withholdPercent: formatPercent(contract.withholdPercent) };
}

export function rateView(rate: RateRow & Version): RateView {
  return { ...rate, rate: formatMoney(rate.rate) };
}

export function limitView(limit: LimitRow & Version): LimitView {
  return { ...limit, units: formatUnits(limit.units) };
}
