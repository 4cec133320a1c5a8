import { type Allocation, isSameAllocation } from '#contracts';
import { type Cents, least, minus, NO_CENTS, plus } from '#kernel';
import { type Claim, isLive } from '../claim';
import type { FundDraw } from '../entities/claim-parts';

const NO_DRAWS: readonly FundDraw[] = [];

/** As they stand, after any moves. */
export function drawsOf({ draws, movedDraws }: Pick<Claim['result'], 'draws' | 'movedDraws'>): readonly FundDraw[] {
  return movedDraws ?? draws ?? NO_DRAWS;
}

/** `drawsOf`, for a query. */
export const DRAWS_SQL = 'coalesce(moved_draws, draws)';

/** Joins each of a row's draws to it, as `draw`. */
export function eachDrawSql(draws: string): string {
  return `jsonb_to_recordset(${draws}) AS draw (contract text, fund text, procedure text, amount bigint)`;
}

/** Only a live claim holds room. */
export function drawsHeldBy(claim: Claim | undefined): readonly FundDraw[] {
  return claim && isLive(claim) ? drawsOf(claim.result) : NO_DRAWS;
}

export function sameDraws(a: readonly FundDraw[], b: readonly FundDraw[]): boolean {
  const isInB = (one: FundDraw) => b.some((other) => isSameAllocation(one, other) && one.amount === other.amount);
  return a.length === b.length && a.every(isInB);
}

export function drawOn({ contract, fund, procedure }: Allocation, amount: Cents): FundDraw {
  return { contract, fund, procedure, amount };
}

/** Amounts by an allocation's id. */
export class ByAllocation extends Map<number, Cents> {
  of(id: number): Cents {
    return this.get(id) ?? NO_CENTS;
  }

  add(id: number, amount: Cents): void {
    this.set(id, plus(this.of(id), amount));
  }

  /** Takes as much of that as it has, and says how much. */
  take(id: number, most: Cents): Cents {
    const taken = least(this.of(id), most);
    this.set(id, minus(this.of(id), taken));
    return taken;
  }
}
