import { isDeepStrictEqual } from 'node:util';
import {
  ADDED_VALUES,
  type AddedValues,
  type Claim,
  codesOf,
  composed,
  isDeniedAsDuplicate,
  lastSent,
  revised,
  standingPayers,
  stillBillsItsDay,
  type Straggler,
  versionsSent,
} from '#claims';
import { plus, required } from '#kernel';
import type { ReasonRole } from '#rules';
import type { CorrectionBatch, Must } from '../batch/correction-batch';
import { holdWithRole, withStaffHolds } from '../batch/holds';
import { type ClaimChange, refused } from '../batch/request';
import { revise } from './revise';

export function broughtBy(straggler: Claim): AddedValues {
  const { units, billed, otherPaid } = composed(straggler).service;
  return { units, billed, otherPaid };
}

/**
 * A folded claim pays for its own line and for each straggler that still bills the same service. Call this with the
 * claims that have just changed, as they were before. Gives the changes that followed for other claims.
 */
export async function settleFolds(
  touched: readonly Claim[],
  role: ReasonRole,
  batch: CorrectionBatch,
  must: Must,
): Promise<ClaimChange[]> {
  const changes: ClaimChange[] = [];
  for (const claim of touched) {
    const { foldedInto } = claim.staff;
    if (foldedInto && !batch.ledger.newest(foldedInto)) {
      const message = `Claim ${claim.claimNumber} was added to claim ${foldedInto} while their clients were merged. Staff must merge them again before it can change.`;
      must(refused(claim, 'ALREADY_FOLDED', message));
    }
    // An original can itself have become a duplicate, and been folded into another.
    for (let next: Claim | undefined = claim; next; next = batch.ledger.newest(next.staff.foldedInto ?? '')) {
      const original = batch.current(next);
      if (original.staff.stragglers) changes.push(...(await settle(original, role, batch, must)));
    }
  }
  return changes;
}

async function settle(original: Claim, role: ReasonRole, batch: CorrectionBatch, must: Must): Promise<ClaimChange[]> {
  const rules = batch.rulesFor(original);
  const codes = [composed(original).service, lastSent(original)].map(codesOf);
  const { deniedByStaff, foldedInto } = original.staff;
  const unseated = isDeniedAsDuplicate(original, rules) && !deniedByStaff && foldedInto === null;
  const folds = required(original.staff.stragglers, 'stragglers').map((fold) => {
    const straggler = batch.ledger.newest(fold.claimNumber);
    // Its client was unmerged since. It stays as staff folded it.
    if (!straggler) return { fold, straggler, now: fold };
    const bothStand = !unseated && [original, straggler].every((claim) => stillBillsItsDay(claim, rules));
    const sameService =
      codes.includes(codesOf(composed(straggler).service)) &&
      !batch.ledger.context.duplicates.areApart(original, straggler);
    const stays = bothStand && straggler.staff.foldedInto !== null && sameService;
    return { fold, straggler, now: stays ? withValuesOf(fold, straggler) : undefined };
  });
  const differing = folds.filter(({ fold, now }) => now !== fold);
  if (differing.length === 0) return [];

  const stragglers = folds.flatMap(({ now }) => now ?? []);
  const leaving = differing.flatMap(({ fold, straggler, now }) => (straggler && !now ? { fold, straggler } : []));
  const overruledValues = original.staff.overruledValues && { ...original.staff.overruledValues };
  // A provider who has moved a straggler's units into the original asks for no more than before.
  if (overruledValues?.units && versionsSent(original).some(({ units }) => units === overruledValues.units))
    for (const { fold } of leaving) overruledValues.units = plus(overruledValues.units, fold.counted.units);
  const changed = revised(original, {
    staff: { stragglers: stragglers.length > 0 ? stragglers : null, overruledValues },
  });
  const note = differing
    .map(({ fold, now }) => `Straggler ${fold.claimNumber} ${now ? 'has changed' : 'is no longer part of it'}.`)
    .join(' ');
  const doubtful = differing.some(({ fold, now }) => now && overrulesStaff(fold, now));
  const holds = doubtful ? [holdWithRole('straggler', original, rules)] : [];
  const changes = [must(await revise(original, withStaffHolds(changed, holds), role, batch, note))];

  // With its original gone for good, a straggler waits on the worklist. Otherwise it goes on being paid, by itself.
  const livesOn = stillBillsItsDay(original, rules) || original.handling.reenteredAs !== null;
  for (const { fold, straggler } of leaving) {
    const cut = ADDED_VALUES.filter((name) => wasCut(fold, name)).map((name) => [name, fold.counted[name]]);
    const staff = {
      foldedInto: null,
      ...(cut.length > 0 && { overruledValues: Object.fromEntries(cut) as Partial<AddedValues> }),
    };
    const origin = { sentValues: versionsSent(straggler) };
    batch.remark(straggler, `Its units are no longer part of claim ${original.claimNumber}.`, { origin, staff });
    if (livesOn && stillBillsItsDay(straggler, rules))
      changes.push(must(await batch.apply(batch.current(straggler), { action: 'refresh' })));
  }
  return changes;
}

export const wasCut = ({ brought, counted }: Straggler, name: keyof AddedValues): boolean =>
  counted[name] < brought[name];

function overrulesStaff(was: Straggler, now: Straggler): boolean {
  if (was.totalled && now.brought.units !== was.brought.units) return true;
  return ADDED_VALUES.some((name) => wasCut(was, name) && now.counted[name] > was.counted[name]);
}

/** A value that the provider has changed counts in full. */
function withValuesOf(fold: Straggler, straggler: Claim): Straggler {
  const brought = broughtBy(straggler);
  const changed = ADDED_VALUES.filter((name) => brought[name] !== fold.brought[name]);
  const otherPayers = standingPayers(composed(straggler));
  if (changed.length === 0 && isDeepStrictEqual(otherPayers, fold.otherPayers ?? null)) return fold;
  return {
    ...fold,
    otherPayers,
    brought,
    counted: { ...fold.counted, ...Object.fromEntries(changed.map((name) => [name, brought[name]])) },
  };
}
