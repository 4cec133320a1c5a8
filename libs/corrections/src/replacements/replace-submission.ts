import {
  ADDED_VALUES,
  billsNothingNew,
  changedValues,
  type Claim,
  composed,
  familyOf,
  isLive,
  revised,
  type SubmissionError,
} from '#claims';
import { type Moment, prorate } from '#kernel';
import type { ReasonRole } from '#rules';
import { type CorrectionBatch, type Must, Refused } from '../batch/correction-batch';
import { holdWithRole, withStaffHolds } from '../batch/holds';
import { fold } from '../lines/fold';
import { settleFolds, wasCut } from '../lines/stragglers';
import { doubtsAboutMove, doubtsAboutNew, payerOfCopy } from './doubts';
import { matchLines } from './match-lines';
import { asReplaced, isMoved, movedByProvider, replaceLine } from './replace-line';

export interface Replaced {
  /** For each line sent, the claim that stands for it. */
  claims: Claim[];
  /** For each line sent, whether it stands for an earlier one. */
  amends: boolean[];
  /** For each line of a replacement, the claim that stood for it before, if one did. */
  replaced?: (Claim | undefined)[];
  /** The paying claims that were withdrawn without being listed. */
  unlisted: Claim[];
  /** The claims that go on paying, because the submission that was named is only a copy of theirs. */
  untouched: string[];
}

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
  const listed = new Set(matches.values());
  return stored.filter((claim) => !listed.has(claim));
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
  const untouched = stored.flatMap((claim) => payerOfCopy(claim, batch) ?? []);
  const outcome = await batch.together(async (must) => {
    for (const claim of stored) await withdraw(claim, 'void', madeAt, batch, must);
    await settleFolds(stored, 'void', batch, must);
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
  const dropped = unlistedOf(stored, matches);
  const unlisted = paying(dropped, batch);
  const payers = new Map(stored.map((claim) => [claim, payerOfCopy(claim, batch)]));
  const moved = new Map<Claim, Claim>();
  for (const [line, claim] of matches) {
    const replaced = asReplaced(claim, line, batch);
    if (isMoved(claim, replaced, batch)) moved.set(line, movedByProvider(replaced, line, batch));
    else makeRoom(claim, composed(replaced), batch);
  }

  const outcome = await batch.together(async (must) => {
    const leaving = [...dropped];
    for (const claim of dropped) await withdraw(claim, 'replacement', madeAt, batch, must);
    for (const [line, claim] of matches) {
      if (!moved.has(line)) continue;
      await withdraw(claim, 'replacement', madeAt, batch, must, moved.get(line));
      leaving.push(claim);
    }
    await settleFolds(leaving, 'replacement', batch, must);

    const claims: Claim[] = [];
    for (const [index, line] of sent.entries()) {
      const [claim, movedTo] = [matches.get(line), moved.get(line)];
      if (claim && !movedTo) {
        await replaceLine(batch.current(claim), line, batch, (change) => must(change, index + 1));
        claims.push(claim);
        continue;
      }
      const holds =
        claim && movedTo ? await doubtsAboutMove(claim, movedTo, batch) : doubtsAboutNew(line, dropped, batch);
      const copy = (claim ? [claim] : dropped).find((each) => payers.get(each));
      if (copy) holds.push(holdWithRole('duplicate', copy, batch.rulesFor(copy)));
      claims.push(await batch.admit(withStaffHolds(movedTo ?? line, holds)));
    }
    await foldAgain(leaving, batch);
    await settleFolds(claims, 'replacement', batch, must);
    const amends = sent.map((line) => matches.has(line));
    const replaced = sent.map((line) => matches.get(line));
    const untouched = [...payers.values()].flatMap((payer) => payer ?? []);
    return { claims: claims.map((claim) => batch.current(claim)), amends, replaced, unlisted, untouched };
  });
  if (!(outcome instanceof Refused)) return outcome;
  for (const claim of matches.values()) batch.ledger.putBack(claim);
  return errorOf(outcome);
}

/** A fold goes with its lines when they move together. One that staff had cut is left for them to make again. */
async function foldAgain(left: readonly Claim[], batch: CorrectionBatch): Promise<void> {
  const { ledger } = batch;
  const successorOf = (claimNumber: string) => ledger.newest(ledger.newest(claimNumber)?.handling.reenteredAs ?? '');
  for (const original of left) {
    for (const straggler of original.staff.stragglers ?? []) {
      const lines = [straggler, original].flatMap(({ claimNumber }) => successorOf(claimNumber) ?? []);
      const families = lines.map(({ claimNumber }) => familyOf(claimNumber));
      const duplicate = lines.find(({ result }) => families.includes(familyOf(result.duplicateOf ?? '')));
      if (duplicate && !ADDED_VALUES.some((name) => wasCut(straggler, name)))
        await fold(duplicate, batch, 'The provider moved both lines.');
    }
  }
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
  if (!billsNothingNew(claim, line)) ledger.setAside(claim);
  else if (changedValues(claim.service, line.service).some((name) => name !== 'place'))
    ledger.context.usage.free(claim);
}

function errorOf({ change, line }: Refused): RevisionError {
  return { code: change.code ?? 'REFUSED', message: change.message, line, about: change.before.claimNumber };
}
