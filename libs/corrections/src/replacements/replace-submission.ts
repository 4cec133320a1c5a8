import {
  changedValues,
  type Claim,
  lastSent,
  type ServiceValues,
  type SubmissionError,
  valuesOf,
  versionsSent,
} from '#claims';
import { describeValues } from '../desk/describe';
import type { Desk } from '../desk/desk';
import { isDeniedAsDuplicate } from '../desk/guard';
import type { Change } from '../desk/request';
import { matchLines } from './match-lines';

export type Replaced = { claims: Claim[]; error?: undefined } | { claims?: undefined; error: SubmissionError };

function standingAfter({ before, rows }: Change): Claim {
  return rows.findLast((row) => !row.reversal) ?? before;
}

/** Withdraws every line. `stored` holds the newest split of each line that is not yet withdrawn. */
export function voidSubmission(stored: Claim[], desk: Desk): Promise<Replaced> {
  return allOrNothing(desk, [], async (check) => {
    const claims: Claim[] = [];
    for (const claim of stored) claims.push(check(await desk.apply(claim, { action: 'withdraw', role: 'void' })));
    return claims;
  });
}

/** Makes the stored lines agree with the numbered, undecided lines that the provider now sends. */
export function replaceSubmission(sentLines: Claim[], stored: Claim[], desk: Desk): Promise<Replaced> {
  const matches = [...matchLines(sentLines, stored)];
  const kept = new Map(matches.filter(([sent, claim]) => sameClientAndDate(sent, claim)));
  const keptClaims = new Set(kept.values());
  const changing = [...kept]
    .filter(([sent, claim]) => changedValues(lastSent(claim), sent).length > 0)
    .map(([, claim]) => claim);

  return allOrNothing(desk, changing, async (check) => {
    for (const claim of stored.filter((line) => !keptClaims.has(line))) {
      const linked = matches.find(([, match]) => match === claim)?.[0];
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

function sameClientAndDate(sent: Claim, claim: Claim): boolean {
  return sent.uci === claim.uci && sent.serviceDate === claim.serviceDate && sent.serviceEnd === claim.serviceEnd;
}

async function replaceLine(claim: Claim, sent: Claim, desk: Desk): Promise<Change> {
  const changed = changedValues(lastSent(claim), sent);
  if (changed.length === 0) {
    const deniedByRules =
      claim.status === 'denied' && !claim.deniedByStaff && !isDeniedAsDuplicate(claim, desk.rulesFor(claim));
    if (deniedByRules) return desk.apply(claim, { action: 'refresh', note: 'Sent again in a replacement.' });
    return { before: claim, outcome: 'unchanged', code: null, message: '', reason: null, rows: [] };
  }
  // What the provider did not change stays as staff made it. Units and the amount billed for them go together.
  const taken = changed.includes('units') || changed.includes('billed') ? [...changed, 'units', 'billed'] : changed;
  const values = valuesOf(claim);
  for (const name of taken as (keyof ServiceValues)[]) Object.assign(values, { [name]: sent[name] });
  const change =
    changedValues(claim, values).length > 0 ? await desk.apply(claim, { action: 'replace', values, sent }) : undefined;
  if (change && change.outcome !== 'unchanged') return change;
  const summary = `The provider's replacement is only recorded. ${describeValues(lastSent(claim), sent)}`;
  return desk.remark(claim, summary, { sentValues: [...versionsSent(claim), valuesOf(sent)] });
}

class Rejection extends Error {
  constructor(readonly error: SubmissionError) {
    super(error.code);
  }
}

/** One refusal rejects the whole submission, and undoes what its other lines did. */
async function allOrNothing(
  { casework }: Desk,
  changing: Claim[],
  work: (check: (change: Change, line?: number) => Claim) => Promise<Claim[]>,
): Promise<Replaced> {
  const start = casework.entries.length;
  for (const claim of changing) casework.setAside(claim);
  try {
    const claims = await work((change, line) => {
      if (change.outcome !== 'refused') return standingAfter(change);
      throw new Rejection({ code: change.code ?? 'REFUSED', message: change.message, line });
    });
    return { claims };
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown;
    casework.undoTo(start);
    for (const claim of changing) casework.putBack(claim);
    return { error: thrown.error };
  }
}
