import {
  billsNothingNew,
  changedValues,
  type Claim,
  composed,
  familyOf,
  isFinalized,
  isLive,
  lineIdOf,
  revised,
  setClaims,
  type SubmissionError,
  type SubmissionResult,
  waitsForRoom,
} from '#claims';
import { type Moment, prorate } from '#kernel';
import type { ReasonRole } from '#rules';
import { type CorrectionBatch, type Must, Refused } from '../batch/correction-batch';
import { withStaffHolds } from '../batch/holds';
import { foldAgain } from '../lines/fold';
import { settlePools } from '../lines/pools';
import { settleFolds } from '../lines/stragglers';
import { Doubts } from './doubts';
import { matchLines } from './match-lines';
import { partsOfLine, piecesOf } from './pieces';
import { asReplaced, isMoved, movedByProvider, replaceLine } from './replace-line';

export type Replaced = Omit<SubmissionResult, 'upi' | 'uci' | 'errors'>;

export interface RevisionError extends SubmissionError {
  /** The claim whose change was refused. */
  about?: string;
}

export interface Revision {
  /** The lines as the provider now sends them: undecided and, in a replacement, numbered. */
  sent: Claim[];
  /** The claim that stands for each line which the provider has not withdrawn. */
  stored: Claim[];
  madeAt: Moment;
}

function unlistedOf(stored: Claim[], matches: Map<Claim, Claim>): Claim[] {
  const listed = new Set([...matches.values()].map(lineIdOf));
  return stored.filter((claim) => !listed.has(lineIdOf(claim)));
}

/** Those of the claims that pay. A straggler is given its part of what its original pays, unless that goes too. */
function paying(claims: Claim[], { ledger }: CorrectionBatch): Claim[] {
  return claims.flatMap((claim) => {
    const payer = ledger.newest(claim.staff.foldedInto ?? claim.claimNumber);
    if (!payer || !isLive(payer) || (payer !== claim && claims.includes(payer))) return [];
    const part = payer.staff.stragglers?.find(
      ({ claimNumber }) => familyOf(claimNumber) === familyOf(claim.claimNumber),
    );
    const net =
      payer === claim ? claim.result.net : prorate(payer.result.net, part?.counted.units ?? 0, payer.service.units);
    return net > 0 ? revised(claim, { result: { net } }) : [];
  });
}

/** Withdraws every line, listed or not. `named` is the claim that `REF*F8` names. */
export async function voidSubmission(
  { sent, stored, madeAt }: Revision,
  named: Claim,
  batch: CorrectionBatch,
): Promise<Replaced | RevisionError> {
  const matches = matchLines(sent, stored);
  const unlisted = paying(unlistedOf(stored, matches), batch);
  const { untouched } = new Doubts(stored, batch);
  const start = batch.ledger.entries.length;
  const outcome = await batch.together(async (must) => {
    for (const claim of stored) await withdraw(claim, 'void', madeAt, batch, must);
    await settleFolds(stored, 'void', batch, must);
    await settlePools(batch.ledger.since(start), 'void', batch, must);
    const claims = sent.map((line) => batch.current(matches.get(line) ?? named));
    return { claims, amends: sent.map(() => true), unlisted, untouched };
  });
  return outcome instanceof Refused ? errorOf(outcome) : outcome;
}

/** Makes the stored lines agree with those that the provider now sends. One refusal rejects them all. */
export async function replaceSubmission(
  { sent, stored, madeAt }: Revision,
  batch: CorrectionBatch,
): Promise<Replaced | RevisionError> {
  const matches = matchLines(sent, stored);
  const unlisted = paying(unlistedOf(stored, matches), batch);
  const pieces = await piecesOf(sent, matches, stored, batch);
  const kept = pieces.flatMap(({ claim }) => claim ?? []);
  const dropped = stored.filter((claim) => !kept.includes(claim));
  const doubts = new Doubts(stored, batch, dropped);
  const moved = new Map<Claim, Claim>();
  for (const { line, claim } of pieces) {
    if (!claim) continue;
    const replaced = asReplaced(claim, line, batch);
    if (isMoved(claim, replaced, batch)) moved.set(claim, movedByProvider(replaced, line, batch, doubts));
    else makeRoom(claim, composed(replaced), batch);
  }

  const start = batch.ledger.entries.length;
  const outcome = await batch.together(async (must) => {
    const leaving = [...dropped, ...moved.keys()];
    for (const claim of leaving) await withdraw(claim, 'replacement', madeAt, batch, must, moved.get(claim));
    await settleFolds(leaving, 'replacement', batch, must);

    const claims: Claim[] = [];
    for (const { index, line, claim } of pieces) {
      const movedTo = claim && moved.get(claim);
      if (claim && !movedTo) {
        const current = batch.current(claim);
        const replaced = doubts.aboutKept(current, asReplaced(current, line, batch));
        await replaceLine(current, replaced, batch, (change) => must(change, index + 1));
        claims.push(claim);
      } else {
        const holds = claim && movedTo ? await doubts.aboutMoved(claim, movedTo) : doubts.aboutNew(line);
        claims.push((await batch.admit(withStaffHolds(movedTo ?? line, holds)))[0] as Claim);
      }
    }
    // A later line may have given up the room in a ceiling that an earlier one needed.
    for (const claim of batch.ledger.since(start).filter((row) => row === batch.current(row) && waitsForRoom(row)))
      if (!isFinalized(claim)) must(await batch.apply(claim, { action: 'refresh', role: 'replacement' }));
    await foldAgain(leaving, batch);
    await settleFolds(claims, 'replacement', batch, must);
    await settlePools(batch.ledger.since(start), 'replacement', batch, must);

    const replaced = sent.map((line) => matches.get(line));
    const result: Replaced = {
      claims: [],
      amends: replaced.map(Boolean),
      replaced,
      unlisted,
      untouched: doubts.untouched,
    };
    const firsts = claims
      .map((claim) => batch.current(claim))
      .filter((_, at) => pieces[at]?.index !== pieces[at - 1]?.index);
    setClaims(
      result,
      firsts.map((claim) => partsOfLine(claim, () => batch.ledger.linesOf(claim.origin.submission))),
    );
    return result;
  });
  if (!(outcome instanceof Refused)) return outcome;
  for (const claim of kept) batch.ledger.putBack(claim);
  return errorOf(outcome);
}

/** The claims that staff re-entered the line from go with it. */
async function withdraw(
  claim: Claim,
  role: ReasonRole,
  madeAt: Moment,
  batch: CorrectionBatch,
  must: Must,
  linked?: Claim,
): Promise<void> {
  must(await batch.apply(batch.current(claim), { action: 'withdraw', role, madeAt, linked }));
  const source = batch.ledger.newest(claim.origin.reenteredFrom ?? '');
  if (source && !source.handling.withdrawn) await withdraw(source, role, madeAt, batch, must);
}

/**
 * A line that is sure to be decided again gives up its units first, and its service only if that changes:
 * no other line may take what this one goes on to keep. A change of place alone may be only recorded.
 */
function makeRoom(claim: Claim, line: Claim, { ledger }: CorrectionBatch): void {
  if (!isLive(claim)) return;
  if (!billsNothingNew(claim, line) || ledger.context.duplicates.areApart(claim, line)) ledger.setAside(claim);
  else if (changedValues(claim.service, line.service).some((name) => name !== 'place'))
    ledger.context.usage.free(claim);
}

function errorOf({ change, line }: Refused): RevisionError {
  return { code: change.code ?? 'REFUSED', message: change.message, line, about: change.before.claimNumber };
}
