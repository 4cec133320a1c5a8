import { type CalendarDate, formatMoney } from '#kernel';
import type { OtherPayer } from '#x12';

export interface PayerAdjustmentView {
  /** Such as `CO-45`. */
  code: string;
  amount: string;
}

/** A payer that had the claim before the board, and its figures for this claim. */
export interface OtherPayerView {
  /** `P` for the primary payer, `S` for the secondary, and so on. */
  order: string;
  id: string;
  name: string;
  decidedOn: CalendarDate | null;
  /** Null when the provider did not say. */
  paid: string | null;
  adjustments: PayerAdjustmentView[];
}

export function payerView({ order, id, name, decidedOn, paid, adjustments }: OtherPayer): OtherPayerView {
  return {
    order,
    id,
    name,
    decidedOn,
    paid: paid === null ? null : formatMoney(paid),
    adjustments: adjustments.map(({ group, code, amount }) => ({
      code: `${group}-${code}`,
      amount: formatMoney(amount),
    })),
  };
}
