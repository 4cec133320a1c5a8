import type { Claim } from '../claim';
import { wholeStayOf } from '../stay';

/** The stays that have borne a plan's copay on one of their parts. */
export class StayCopays {
  private readonly parts = new Map<string, number>();

  count(claim: Claim, sign: 1 | -1): void {
    const stay = claim.result.copay > 0 ? wholeStayOf(claim) : null;
    const key = stay && `${stay.id} ${claim.result.plan}`;
    if (key) this.parts.set(key, (this.parts.get(key) ?? 0) + sign);
  }

  isTaken(claim: Claim, plan: string): boolean {
    return this.parts.size > 0 && (this.parts.get(`${wholeStayOf(claim)?.id} ${plan}`) ?? 0) > 0;
  }
}
