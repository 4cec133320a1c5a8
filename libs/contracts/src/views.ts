import { formatMoney, formatPercent, formatUnits } from '#kernel';
import type { Board, Provider } from './records';
import { type RowVersion, withSecretsMasked } from '#reference';
import { BOARDS, type ContractRow, type LimitRow, PROVIDERS, type RateRow } from './tables';

export interface ContractView extends Omit<ContractRow, 'withholdPercent'>, RowVersion {
  withholdPercent: string;
}

export interface RateView extends Omit<RateRow, 'rate'>, RowVersion {
  rate: string;
}

export interface LimitView extends Omit<LimitRow, 'units'>, RowVersion {
  units: string;
}

export const boardView = (board: Board): Board => withSecretsMasked(BOARDS, board);

export const providerView = (provider: Provider): Provider => withSecretsMasked(PROVIDERS, provider);

export function contractView(contract: ContractRow & RowVersion): ContractView {
  return { ...contract, withholdPercent: formatPercent(contract.withholdPercent) };
}

export function rateView(rate: RateRow & RowVersion): RateView {
  return { ...rate, rate: formatMoney(rate.rate) };
}

export function limitView(limit: LimitRow & RowVersion): LimitView {
  return { ...limit, units: formatUnits(limit.units) };
}
