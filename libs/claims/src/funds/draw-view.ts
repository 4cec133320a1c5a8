import type { Budget } from '#contracts';
import { type Cents, formatDollars, formatMoney, groupBy, sum } from '#kernel';
import type { RuleSet } from '#rules';
import { ceilingReason, OVER_CEILING } from '../deciding/draw';
import type { FundDraw } from '../entities/claim-parts';
import type { ClaimRow } from '../entities/claim-row.entity';
import { drawsOf } from './draws';

/** What one fund pays of a claim. */
export interface DrawView {
  fund: string;
  name: string;
  amount: string;
}

function byFund(draws: readonly FundDraw[]): [fund: string, amount: Cents][] {
  return [...groupBy(draws, ({ fund }) => fund)].map(([fund, own]) => [fund, sum(own.map(({ amount }) => amount))]);
}

export function drawViews(claim: ClaimRow, { funds }: Budget): DrawView[] {
  return byFund(drawsOf(claim)).map(([fund, amount]) => {
    return { fund, name: funds.get(fund)?.name ?? fund, amount: formatMoney(amount) };
  });
}

function inWords(draws: readonly FundDraw[]): string {
  const parts = byFund(draws).map(([fund, amount]) => `${formatDollars(amount)} from fund ${fund}`);
  return parts.join(' and ') || 'on no fund';
}

/** Null where no ceiling bears on the claim. It says nothing of what other claims have drawn. */
export function explainDraws(claim: ClaimRow, rules: RuleSet): string | null {
  const { draws, movedDraws, overCeiling, status, notCoveredReason } = claim;
  const denied = status === 'denied' && notCoveredReason === OVER_CEILING;
  const sentences = [
    (draws ?? movedDraws) && `It draws ${inWords(drawsOf(claim))}.`,
    movedDraws && `When it was finalized it drew ${inWords(draws ?? [])}.`,
    drawsOf(claim).length > 0 && claim.reversalReason !== null && 'Its reversal gave that back.',
    (denied || overCeiling > 0) &&
      `${ceilingReason(rules).meaning}: no allocation for ${claim.procedure} on ${claim.serviceDate} had room for ${denied ? 'any of it' : `the other ${formatDollars(overCeiling)}`}. Reprocessing pays that once there is room.`,
  ];
  return sentences.filter(Boolean).join(' ') || null;
}
