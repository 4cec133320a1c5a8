import { isDeepStrictEqual } from 'node:util';
import { type Cents, getOrAdd, least, leftOf, minus, NO_CENTS, plus, prorate, shareOut, sum } from '#kernel';
import { type Claim, isFinalized, revised } from './claim';
import type { CarriedOver } from './entities/claim-parts';
import { otherCoverageOf, owedAfter, payersSent, standingPayers } from './other-payers';
import { wholeStayOf } from './stay';

// A payer may answer for several lines with one amount, which we can only share by their charges. Where a line's share
// is more than it allows, the rest belongs to the others. So does what the client owes, where a line has no use for it.

interface PooledLine extends CarriedOver {
  claim: Claim;
  /** What the payers left the client owing on the line, where they said. */
  cap: Cents | null;
}

type Member = CarriedOver & { line: PooledLine };

/** Whether what the claim pays can depend on the other lines of its submission. */
export function isPooled(claim: Claim): boolean {
  const { service } = claim;
  if (service.carriedOver !== null || payersSent(claim)?.some(({ shares }) => shares.length > 0)) return true;
  return wholeStayOf(claim) !== null && (service.otherPaid > 0 || payersSent(claim) !== null);
}

/** What each of a submission's decided lines should carry over. Nothing that is carried over changes it. */
export function carriedOverAmong(claims: readonly Claim[]): Map<Claim, CarriedOver | null> {
  const lines = claims.map((claim): PooledLine => {
    return { claim, cap: owedAfter(standingPayers(claim)), paid: NO_CENTS, owed: NO_CENTS };
  });
  const pools = poolsOf(lines);
  const open = ({ claim, paid }: PooledLine) => minus(roomOn(claim), plus(claim.service.otherPaid, paid));
  for (const pool of pools) spill(pool, 'paid', open);
  for (const pool of pools) {
    const capped = pool.filter(({ line }) => line.cap !== null);
    spill(capped, 'owed', (line) => minus(leftOf(open(line), NO_CENTS), plus(line.cap ?? NO_CENTS, line.owed)));
  }
  return new Map(lines.map(({ claim, paid, owed }) => [claim, paid === 0 && owed === 0 ? null : { paid, owed }]));
}

/** The claim with that carried over, unless it would be no different. Nothing is reversed for what moves no money. */
export function carrying(claim: Claim, carriedOver: CarriedOver | null): Claim | undefined {
  if (isDeepStrictEqual(claim.service.carriedOver, carriedOver)) return undefined;
  const changed = revised(claim, { service: { carriedOver } });
  return isFinalized(claim) && leftToPay(changed) === leftToPay(claim) ? undefined : changed;
}

function leftToPay(claim: Claim): Cents {
  const room = roomOn(claim);
  const { paid, owed } = otherCoverageOf(claim, (units) =>
    leftOf(room, prorate(claim.result.allowed, units, claim.service.units)),
  );
  return least(leftOf(room, paid), owed ?? room);
}

/** What the board would pay with no other payer. A denied line keeps its share, since the payer paid for that service. */
function roomOn({ result: { status, allowed, notCovered, notOwed, overCeiling } }: Claim): Cents {
  return status === 'denied' ? allowed : minus(allowed, minus(notCovered, plus(notOwed, overCeiling)));
}

/** The narrowest first: the parts of each stay, then bundled lines, then the whole submission. */
function poolsOf(lines: PooledLine[]): Member[][] {
  const [stays, answered] = [new Map<string, Member[]>(), new Map<number, Member[]>()];
  for (const line of lines) {
    const { claim, cap } = line;
    const stay = wholeStayOf(claim);
    if (stay) getOrAdd(stays, stay.id, () => []).push({ line, paid: claim.service.otherPaid, owed: cap ?? NO_CENTS });
    const payers = standingPayers(claim) ?? [];
    for (const payer of payers) {
      for (const { pool, paid, owed } of payer.shares) {
        const members = getOrAdd(answered, pool, () => []);
        if (members.at(-1)?.line !== line) members.push({ line, paid: NO_CENTS, owed: NO_CENTS });
        const member = members.at(-1) as Member;
        member.paid = plus(member.paid, paid);
        if (payer === payers.at(-1)) member.owed = plus(member.owed, owed);
      }
    }
  }
  return [...stays.values(), ...[...answered].sort(([a], [b]) => b - a).map(([, members]) => members)];
}

/** Moves pooled amounts from lines that have too much to those that have room, in proportion. */
function spill(pool: Member[], amount: keyof CarriedOver, roomOf: (line: PooledLine) => Cents): void {
  const rooms = pool.map(({ line }) => leftOf(roomOf(line), NO_CENTS));
  const spare = pool.map((member) => least(member[amount], leftOf(NO_CENTS, roomOf(member.line))));
  const moved = least(sum(rooms), sum(spare));
  if (moved === 0) return;
  const [taken, given] = [shareOut(moved, rooms), shareOut(moved, spare)];
  pool.forEach(({ line }, at) => {
    line[amount] = plus(line[amount], minus(taken[at] ?? NO_CENTS, given[at] ?? NO_CENTS));
  });
}
