import type { Catalog } from '#contracts';
import type { Claim } from '../claim';
import type { LedgerBatch } from '../ledger/ledger-batch';
import { barOn, conflictsOn, isOtherOf } from './conflicts';
import { countsAdmissions, type MemberDays } from './payable-days';
import { serviceDays } from './service-days';

const MOST_PASSES = 8;

/**
 * Decides several claims of one member so that their order does not matter to conflicts. A pass decides them in their
 * order, which limits and deductibles go by, against what the pass before left payable. It stands when it leaves what
 * it assumed. `pass` records its claims in the batch, and is undone when it does not stand.
 */
export async function withConflictsSettled<Result>(
  claims: readonly Claim[],
  batch: LedgerBatch,
  pass: (claims: readonly Claim[]) => Promise<Result>,
): Promise<Result> {
  const { catalog, payable } = batch.context;
  const dependent = ({ service: { procedure } }: Claim) =>
    catalog.conflictsOf(procedure).length > 0 || countsAdmissions(procedure, catalog);
  const uci = claims.length > 1 ? claims.find(dependent)?.service.uci : undefined;
  if (uci === undefined) return pass(claims);

  const start = batch.entries.length;
  let assumed: MemberDays = new Map(payable.of(uci));
  for (let passes = 0; passes < MOST_PASSES; passes++) {
    const result = await payable.assuming(uci, assumed, () => pass(claims));
    const found = new Map(payable.of(uci));
    const all = [...claims, ...batch.entries.slice(start).map(({ after }) => after)].filter(dependent);
    if (all.every((claim) => bearing(assumed, claim, catalog) === bearing(found, claim, catalog))) return result;
    batch.undoTo(start);
    assumed = found;
  }
  // An add-on and its primary can take turns at the last unit of a limit for ever. The primary then goes first.
  return pass(othersFirst(claims, catalog));
}

/** All that the member's payable days mean for the claim. */
function bearing(days: MemberDays, claim: Claim, catalog: Catalog): string {
  const bars = serviceDays(claim.service).map(
    ({ date }) => barOn(date, claim, boardOf(claim), days, catalog)?.conflict.kind,
  );
  if (!countsAdmissions(claim.service.procedure, catalog)) return bars.join();
  const isInCare = (other: Claim) => countsAdmissions(other.service.procedure, catalog);
  const own = serviceDays(claim.service).map(({ date }) => date);
  const inCare = [...days].flatMap(([date, paying]) => (paying.some(isInCare) && !own.includes(date) ? date : []));
  return [...bars, ...inCare.sort()].join();
}

const boardOf = ({ origin, result }: Claim): string => result.board || origin.receivingBoard;

/** Each after those that it waits on, and otherwise in the order given. */
function othersFirst(claims: readonly Claim[], catalog: Catalog): Claim[] {
  const [seen, ordered] = [new Set<Claim>(), [] as Claim[]];
  const place = (claim: Claim): void => {
    if (seen.has(claim)) return;
    seen.add(claim);
    for (const { date } of serviceDays(claim.service)) {
      const upTo = claims.filter(({ service }) => service.serviceDate <= date);
      for (const conflict of conflictsOn(date, claim, boardOf(claim), catalog))
        upTo.filter((other) => isOtherOf(conflict, date, claim, other, catalog)).forEach(place);
    }
    ordered.push(claim);
  };
  claims.forEach(place);
  return ordered;
}
