import {
  type Claim,
  closedByStaffFor,
  codesOf,
  composed,
  isDeniedAsDuplicate,
  isFinalized,
  lastSent,
  revised,
  versionsSent,
} from '#claims';
import type { ReasonRole } from '#rules';
import type { CorrectionBatch, Must } from '../batch/correction-batch';
import { holdForValues, holdWithRole, withStaffHolds } from '../batch/holds';
import { movedLine, timelyAs } from '../lines/move';
import { revise } from '../lines/revise';
import { withSentLine } from '../lines/staff-values';
import { holdForClosed, payerOfCopy } from './doubts';

export function samePerson(a: string, b: string, { ledger }: CorrectionBatch): boolean {
  const { members } = ledger.context;
  return a === b || (members.has(a) && members.get(a)?.uci === members.get(b)?.uci);
}

/** The stored claim with `line` as the provider's last word. */
export function asReplaced(claim: Claim, line: Claim, batch: CorrectionBatch): Claim {
  const [last, sent] = [lastSent(claim), lastSent(line)];
  return withSentLine(claim, samePerson(last.uci, sent.uci, batch) ? { ...sent, uci: last.uci } : sent);
}

export function isMoved({ service: was }: Claim, replaced: Claim, batch: CorrectionBatch): boolean {
  const now = composed(replaced).service;
  return (
    !samePerson(was.uci, now.uci, batch) || was.serviceDate !== now.serviceDate || was.serviceEnd !== now.serviceEnd
  );
}

/** The new claim for a line that the provider sends for another client or date. `replaced` still has the old service. */
export function movedByProvider(replaced: Claim, line: Claim, batch: CorrectionBatch): Claim {
  const rules = batch.rulesFor(replaced);
  const [was, now] = [replaced.service, composed(replaced).service];
  const otherClient = !samePerson(was.uci, now.uci, batch);
  const answered: ReasonRole[] = otherClient ? ['wrongClient'] : [];
  if (was.serviceDate !== now.serviceDate || was.serviceEnd !== now.serviceEnd) answered.push('wrongDate');

  const within =
    was.serviceEnd !== null &&
    was.serviceDate <= now.serviceDate &&
    (now.serviceEnd ?? now.serviceDate) <= was.serviceEnd;
  const shortened = within && !otherClient && lastSent(replaced).units <= (versionsSent(replaced).at(-2)?.units ?? 0);
  const { fileId, receivedDate, madeAt, billType, multiLine, sentNpi, receivingBoard, createdBy } = line.origin;
  const firstReceivedDate = shortened ? timelyAs(replaced) : null;
  const origin = {
    fileId,
    receivedDate,
    firstReceivedDate,
    madeAt,
    billType,
    multiLine,
    sentNpi,
    receivingBoard,
    createdBy,
  };
  const moved = movedLine(replaced, line.claimNumber, origin, answered, rules);

  // Staff denied or reversed the line, for a reason that this change may not answer. They look at it again.
  const reason = closedByStaffFor(replaced, rules);
  if (reason === null || answered.some((role) => role === rules.roleOf(reason))) return moved;
  return withStaffHolds(moved, [holdForClosed(reason, answered[0] ?? 'wrongDate', replaced, rules)]);
}

/** For a line that keeps its client and date. */
export async function replaceLine(claim: Claim, line: Claim, batch: CorrectionBatch, must: Must): Promise<void> {
  const rules = batch.rulesFor(claim);
  let replaced = asReplaced(claim, line, batch);
  const duplicate = isDeniedAsDuplicate(claim, rules);
  const otherService = codesOf(composed(replaced).service) !== codesOf(claim.service);
  if (duplicate && otherService && (claim.staff.deniedByStaff || payerOfCopy(claim, batch))) {
    // It is decided again as the other service that it now is, and staff say whether that is still a duplicate.
    replaced = withStaffHolds(revised(replaced, { staff: { deniedByStaff: false } }), [
      holdWithRole('duplicate', claim, rules),
    ]);
  }
  if (claim.staff.stragglers?.some(({ totalled }) => totalled) && lastSent(line).units !== lastSent(claim).units)
    replaced = withStaffHolds(replaced, [holdForValues(['units'], claim, rules)]);
  if (must(await revise(claim, replaced, 'replacement', batch)).outcome === 'changed') return;

  const { result, staff, handling } = batch.current(claim);
  const mayPayNow = result.status === 'denied' && (duplicate || !staff.deniedByStaff);
  // A new birth date can lift a hold, and a new authorization number a limit.
  const mayDiffer =
    replaced !== claim && result.status === 'payable' && (!isFinalized(claim) || result.notCoveredReason !== null);
  if (handling.reversalReason === null && (mayPayNow || mayDiffer)) {
    must(await batch.apply(batch.current(claim), { action: 'refresh', note: 'Sent again in a replacement.' }));
  }
}
