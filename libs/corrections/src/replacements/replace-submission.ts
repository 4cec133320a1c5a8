import {
  billsNothingNew,
  changedValues,
  type Claim,
  familyOf,
  lastSent,
  type ServiceValues,
  type SubmissionError,
  valuesOf,
  versionsSent,
} from '#claims';
import { describeValues } from '../batch/describe';
import type { CorrectionBatch } from '../batch/correction-batch';
import { isDeniedAsDuplicate } from '../batch/guard';
import { type ClaimChange, newestAfter, refused, unchanged } from '../batch/request';
import { matchLines } from './match-lines';

export type Replaced = { claims: Claim[]; error?: undefined } | { claims?: undefined; error: SubmissionError };

/** Withdraws every line. `stored` holds the newest split of each line that is not yet withdrawn. */
export function voidSubmission(stored: Claim[], desk: CorrectionBatch): Promise<Replaced> {
  return allOrNothing(desk, [], async (check) => {
    const claims: Claim[] = [];
    for (const claim of stored) claims.push(check(await desk.apply(claim, { action: 'withdraw', role: 'void' })));
    return claims;
  });
}

/** Makes the stored lines agree with the numbered, undecided lines that the provider now sends. */
export function replaceSubmission(sentLines: Claim[], stored: Claim[], desk: CorrectionBatch): Promise<Replaced> {
  const matches = [...matchLines(sentLines, stored)];
  const kept = new Map(matches.filter(([sent, claim]) => sameClientAndDate(sent, claim)));
  const keptClaims = new Set(kept.values());

  return allOrNothing(desk, [...keptClaims], async (check) => {
    for (const [sent, claim] of kept) makeRoom(claim, replacedValues(claim, sent), desk);
    for (const claim of stored.filter((line) => !stays(line, keptClaims, stored))) {
      const linked = matches.find(([, match]) => match === claim)?.[0];
      if (linked && claim.foldedInto) {
        const message = `The units of claim ${claim.claimNumber} are paid with claim ${claim.foldedInto}. Ask the board to correct that one.`;
        check(refused(claim, 'ALREADY_FOLDED', message));
      }
      if (linked) linked.reenteredFrom = claim.claimNumber;
      check(await desk.apply(claim, { action: 'withdraw', role: 'replacement', linked }));
    }
    const claims: Claim[] = [];
    for (const [index, sent] of sentLines.entries()) {
      const claim = kept.get(sent);
      claims.push(claim ? check(await replaceLine(claim, sent, desk), index + 1) : await desk.admit(sent));
    }
    return claims;
  });
}

/** A claim that staff re-entered stays for as long as the provider keeps the line that it stands in for. */
function stays(claim: Claim, kept: ReadonlySet<Claim>, stored: Claim[]): boolean {
  if (kept.has(claim)) return true;
  const source = stored.find((line) => familyOf(line.claimNumber) === familyOf(claim.reenteredFrom ?? ''));
  return source !== undefined && stays(source, kept, stored);
}

function sameClientAndDate(sent: Claim, claim: Claim): boolean {
  return sent.uci === claim.uci && sent.serviceDate === claim.serviceDate && sent.serviceEnd === claim.serviceEnd;
}

/** What the provider did not change stays as staff made it. Units and the amount billed for them go together. */
function replacedValues(claim: Claim, sent: Claim): ServiceValues {
  const taken = changedValues(lastSent(claim), sent);
  if (taken.includes('units') || taken.includes('billed')) taken.push('units', 'billed');
  const values = valuesOf(claim);
  for (const name of taken) Object.assign(values, { [name]: sent[name] });
  return values;
}

/**
 * A line that is sure to be decided again gives up its units first, and its service only if that changes:
 * no other line may take what this one goes on to keep. A change of place alone may be only recorded.
 */
function makeRoom(claim: Claim, values: ServiceValues, { casework }: CorrectionBatch): void {
  if (!billsNothingNew(claim, { ...claim, ...values })) casework.setAside(claim);
  else if (changedValues(claim, values).some((name) => name !== 'place')) casework.facts.usage.free(claim);
}

async function replaceLine(claim: Claim, sent: Claim, desk: CorrectionBatch): Promise<ClaimChange> {
  const values = replacedValues(claim, sent);
  if (changedValues(claim, values).length > 0) {
    const change = await desk.apply(claim, { action: 'replace', values, sent });
    if (change.outcome !== 'unchanged') return change;
  }
  const line = changedValues(lastSent(claim), sent).length > 0 ? recordAsSent(claim, sent, desk) : claim;
  const deniedByRules =
    line.status === 'denied' && !line.deniedByStaff && !isDeniedAsDuplicate(line, desk.rulesFor(line));
  return deniedByRules
    ? desk.apply(line, { action: 'refresh', note: 'Sent again in a replacement.' })
    : unchanged(line, 'The line stays as it is.');
}

function recordAsSent(claim: Claim, sent: Claim, desk: CorrectionBatch): Claim {
  const summary = `The provider's replacement is only recorded. ${describeValues(lastSent(claim), sent)}`;
  return newestAfter(desk.remark(claim, summary, { sentValues: [...versionsSent(claim), valuesOf(sent)] }));
}

class Rejection extends Error {
  constructor(readonly error: SubmissionError) {
    super(error.code);
  }
}

/** One refusal rejects the whole submission, and undoes what its other lines did. */
async function allOrNothing(
  { casework }: CorrectionBatch,
  kept: Claim[],
  work: (check: (change: ClaimChange, line?: number) => Claim) => Promise<Claim[]>,
): Promise<Replaced> {
  const start = casework.entries.length;
  try {
    const claims = await work((change, line) => {
      if (change.outcome !== 'refused') return newestAfter(change);
      throw new Rejection({ code: change.code ?? 'REFUSED', message: change.message, line });
    });
    return { claims };
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown;
    casework.undoTo(start);
    for (const claim of kept) casework.putBack(claim);
    return { error: thrown.error };
  }
}
