import { changedValues, type Claim, lastSent } from '#claims';

type Likeness = (sent: Claim, stored: Claim) => boolean;

const sameControlNumber: Likeness = (sent, stored) =>
  sent.origin.lineControlNumber !== null && sent.origin.lineControlNumber === stored.origin.lineControlNumber;
const sameService: Likeness = (sent, stored) =>
  sent.service.serviceDate === stored.service.serviceDate && sent.service.procedure === lastSent(stored).procedure;
const sameClient: Likeness = (sent, stored) => sent.service.uci === stored.service.uci;
const sameDate: Likeness = (sent, stored) => sent.service.serviceDate === stored.service.serviceDate;
const sameModifiers: Likeness = (sent, stored) => String(sent.service.modifiers) === String(lastSent(stored).modifiers);
const sameValues: Likeness = (sent, stored) => changedValues(lastSent(stored), sent.service).length === 0;

/** By control number, else by date and procedure. The closest pairs go first, so that look-alike lines keep their own claims. */
const PASSES: Likeness[][] = [
  [sameControlNumber, sameClient, sameService, sameValues],
  [sameControlNumber, sameClient, sameService],
  [sameControlNumber, sameClient, sameDate],
  [sameControlNumber],
  [sameClient, sameService, sameValues],
  [sameClient, sameService, sameModifiers],
  [sameClient, sameService],
  [sameService],
];

/** For each line of a replacement, the stored line that it stands for, where there is one. */
export function matchLines(sentLines: readonly Claim[], storedLines: readonly Claim[]): Map<Claim, Claim> {
  const matches = new Map<Claim, Claim>();
  const unmatched = new Set(storedLines);
  for (const likenesses of PASSES) {
    for (const sent of sentLines.filter((line) => !matches.has(line))) {
      const stored = [...unmatched].find((candidate) => likenesses.every((alike) => alike(sent, candidate)));
      if (!stored) continue;
      matches.set(sent, stored);
      unmatched.delete(stored);
    }
  }
  return matches;
}
