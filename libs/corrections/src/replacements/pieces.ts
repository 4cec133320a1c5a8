import { type Claim, lastSent, lineIdOf, partOf, serviceDays, wholeStayOf } from '#claims';
import { daysBetween } from '#kernel';
import type { CorrectionBatch } from '../batch/correction-batch';

/** A line of a replacement, or as much of it as falls on one part of a stay. */
export interface SentPiece {
  /** The line's place in the replacement. */
  index: number;
  line: Claim;
  /** The claim that stands for it, unless it is new. */
  claim: Claim | undefined;
}

/** The claims of the claim's line, in the order of the days that the provider sent. */
export function partsOfLine(claim: Claim, fellows: () => readonly Claim[]): Claim[] {
  const id = wholeStayOf(claim)?.id;
  if (id === undefined) return [claim];
  const parts = fellows().filter((other) => lineIdOf(other) === id);
  return parts.sort((a, b) => lastSent(a).serviceDate.localeCompare(lastSent(b).serviceDate));
}

/** Cuts each line where its stored stay is cut, so that a part whose days have not changed can stay as it is. */
export async function piecesOf(
  sent: readonly Claim[],
  matches: ReadonlyMap<Claim, Claim>,
  stored: readonly Claim[],
  { ledger }: CorrectionBatch,
): Promise<SentPiece[]> {
  const pieces: SentPiece[] = [];
  for (const [index, line] of sent.entries()) {
    const claim = matches.get(line);
    if (!claim || !wholeStayOf(claim)) {
      pieces.push({ index, line, claim });
      continue;
    }
    const starts = startsOn(
      line,
      partsOfLine(claim, () => stored),
    );
    for (const [at, { part, from }] of starts.entries()) {
      const piece = partOf(line, { from, to: starts[at + 1]?.from ?? Infinity }, lineIdOf(claim));
      pieces.push({
        index,
        line: at === 0 ? piece : { ...piece, claimNumber: await ledger.drawNumber() },
        claim: part,
      });
    }
  }
  return pieces;
}

/** The parts that still have days on the line, each with the first of them. Days that are new go to the nearest. */
function startsOn({ service }: Claim, parts: Claim[]): { part: Claim; from: number }[] {
  const span = daysBetween(service.serviceDate, service.serviceEnd ?? service.serviceDate) + 1;
  const starts = parts.map((part, at) => {
    return { part, from: at === 0 ? 0 : Math.max(daysBetween(service.serviceDate, lastSent(part).serviceDate), 0) };
  });
  return starts.filter(({ part, from }, at) => {
    // Staff may have added days that the provider never billed.
    const end = lastSent(part).units === 0 ? span : serviceDays(service).length;
    return from < Math.min(starts[at + 1]?.from ?? end, end);
  });
}
