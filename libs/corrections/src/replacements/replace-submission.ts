import {
  billsNothingNew,
  changedValues,
  type Claim,
  familyOf,
  lastSent,
  revised,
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
export function voidSubmission(stored: Claim[], batch: CorrectionBatch): Promise<Replaced> {
  return allOrNothing(batch, [], async (check) => {
    const claims: Claim[] = [];
    for (const claim of stored) claims.push(check(await batch.apply(claim, { action: 'withdraw', role: 'void' })));
    return claims;
  });
}

/** Makes the stored lines agree with the numbered, undecided lines that the provider now sends. */
export function replaceSubmission(sentLines: Claim[], stored: Claim[], batch: CorrectionBatch): Promise<Replaced> {
  const matches = [...matchLines(sentLines, stored)];
  const kept = new Map(matches.filter(([sent, claim]) => sameClientAndDate(sent, claim)));
  const moved = new Map<Claim, Claim>();
  const keptClaims = new Set(kept.values());

  return allOrNothing(batch, [...keptClaims], async (check) => {
    for (const [sent, claim] of kept) makeRoom(claim, replacedValues(claim, sent), batch);
    for (const claim of stored.filter((line) => !stays(line, keptClaims, stored))) {
      const sent = matches.find(([, match]) => match === claim)?.[0];
      const linked = sent && revised(sent, { origin: { reenteredFrom: claim.claimNumber } });
      if (linked && claim.staff.foldedInto) {
        const message = `The units of claim ${claim.claimNumber} are paid with claim ${claim.staff.foldedInto}. Ask the board to correct that one.`;
        check(refused(claim, 'ALREADY_FOLDED', message));
      }
      if (linked) moved.set(sent, linked);
      check(await batch.apply(claim, { action: 'withdraw', role: 'replacement', linked }));
    }
    const claims: Claim[] = [];
    for (const [index, sent] of sentLines.entries()) {
      const claim = kept.get(sent);
      claims.push(
        claim ? check(await replaceLine(claim, sent, batch), index + 1) : await batch.admit(moved.get(sent) ?? sent),
      );
    }
    return claims;
  });
}

/** A claim that staff re-entered stays for as long as the provider keeps the line that it stands in for. */
function stays(claim: Claim, kept: ReadonlySet<Claim>, stored: Claim[]): boolean {
  if (kept.has(claim)) return true;
  const source = stored.find((line) => familyOf(line.claimNumber) === familyOf(claim.origin.reenteredFrom ?? ''));
  return source !== undefined && stays(source, kept, stored);
}

function sameClientAndDate(sent: Claim, claim: Claim): boolean {
  return (
    sent.service.uci === claim.service.uci &&
    sent.service.serviceDate === claim.service.serviceDate &&
    sent.service.serviceEnd === claim.service.serviceEnd
  );
}

/** What the provider did not change stays as staff made it. Units and the amount billed for them go together. */
function replacedValues(claim: Claim, sent: Claim): ServiceValues {
  const taken = changedValues(lastSent(claim), sent.service);
  if (taken.includes('units') || taken.includes('billed')) taken.push('units', 'billed');
  const values = valuesOf(claim.service);
  for (const name of taken) Object.assign(values, { [name]: sent.service[name] });
  return values;
}

/**
 * A line that is sure to be decided again gives up its units first, and its service only if that changes:
 * no other line may take what this one goes on to keep. A change of place alone may be only recorded.
 */
function makeRoom(claim: Claim, values: ServiceValues, { ledger }: CorrectionBatch): void {
  if (!billsNothingNew(claim, revised(claim, { service: values }))) ledger.setAside(claim);
  else if (changedValues(claim.service, values).some((name) => name !== 'place')) ledger.context.usage.free(claim);
}

async function replaceLine(claim: Claim, sent: Claim, batch: CorrectionBatch): Promise<ClaimChange> {
  const values = replacedValues(claim, sent);
  if (changedValues(claim.service, values).length > 0) {
    const change = await batch.apply(claim, { action: 'replace', values, sent });
    if (change.outcome !== 'unchanged') return change;
  }
  const line = changedValues(lastSent(claim), sent.service).length > 0 ? recordAsSent(claim, sent, batch) : claim;
  const deniedByRules =
    line.result.status === 'denied' && !line.staff.deniedByStaff && !isDeniedAsDuplicate(line, batch.rulesFor(line));
  return deniedByRules
    ? batch.apply(line, { action: 'refresh', note: 'Sent again in a replacement.' })
    : unchanged(line, 'The line stays as it is.');
}

function recordAsSent(claim: Claim, sent: Claim, batch: CorrectionBatch): Claim {
  const summary = `The provider's replacement is only recorded. ${describeValues(lastSent(claim), sent.service)}`;
  return newestAfter(
    batch.remark(claim, summary, { origin: { sentValues: [...versionsSent(claim), valuesOf(sent.service)] } }),
  );
}

class Rejection extends Error {
  constructor(readonly error: SubmissionError) {
    super(error.code);
  }
}

/** One refusal rejects the whole submission, and undoes what its other lines did. */
async function allOrNothing(
  { ledger }: CorrectionBatch,
  kept: Claim[],
  work: (check: (change: ClaimChange, line?: number) => Claim) => Promise<Claim[]>,
): Promise<Replaced> {
  const start = ledger.entries.length;
  try {
    const claims = await work((change, line) => {
      if (change.outcome !== 'refused') return newestAfter(change);
      throw new Rejection({ code: change.code ?? 'REFUSED', message: change.message, line });
    });
    return { claims };
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown;
    ledger.undoTo(start);
    for (const claim of kept) ledger.putBack(claim);
    return { error: thrown.error };
  }
}
