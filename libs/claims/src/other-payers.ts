import { type Cents, least, leftOf, minus, NO_CENTS, plus, sum, type Units } from '#kernel';
import { denialsAmong, type OtherPayer, owedByClient, payersBefore } from '#x12';
import type { Claim } from './claim';
import type { ClaimRow } from './entities/claim-row.entity';
import { ownService } from './line';
import type { AddedValues } from './service-values';
import { shareOfStay } from './stay';

/** The adjustment that a later payer gives for what earlier ones paid and wrote off. */
const EARLIER_PAYERS = '23';

/** Each payer with its figures for the claim's own line: for a part of a stay, for its days. */
function payersOfLine({ otherPayers, sentValues }: Pick<ClaimRow, 'otherPayers' | 'sentValues'>): OtherPayer[] {
  const sent = sentValues?.at(-1);
  if (!otherPayers || !sent?.wholeStay) return otherPayers ?? [];
  const share = (amount: Cents) => shareOfStay(amount, sent);
  return otherPayers.map((payer) => ({
    ...payer,
    paid: payer.paid === null ? null : share(payer.paid),
    adjustments: payer.adjustments.map((each) => ({ ...each, amount: share(each.amount) })),
    shares: payer.shares.map(({ pool, paid, owed }) => ({ pool, paid: share(paid), owed: share(owed) })),
  }));
}

/** Each payer once, with its figures for the claim's line and for its stragglers. */
export function payersOf(claim: Pick<ClaimRow, 'otherPayers' | 'sentValues' | 'stragglers'>): OtherPayer[] {
  const payers = [...payersOfLine(claim)];
  for (const payer of (claim.stragglers ?? []).flatMap(({ otherPayers }) => otherPayers ?? [])) {
    const at = payers.findIndex(({ id, order }) => id === payer.id && order === payer.order);
    const known = payers[at];
    if (!known) payers.push(payer);
    else {
      const paid = plus(known.paid ?? NO_CENTS, payer.paid ?? NO_CENTS);
      payers[at] = { ...known, paid, adjustments: [...known.adjustments, ...payer.adjustments] };
    }
  }
  return payers;
}

/** As the provider last sent them, which a finalized claim may only have recorded. */
export function payersSent({ origin }: Claim): OtherPayer[] | null {
  const { otherPayers = origin.otherPayers } = origin.sentValues?.at(-1) ?? {};
  return otherPayers;
}

/** Null where staff have put another amount in place of the payers'. */
export function standingPayers(claim: Claim): OtherPayer[] | null {
  const otherPayers = payersSent(claim);
  if (otherPayers === null || claim.staff.staffValues?.otherPaid !== undefined) return null;
  return payersOfLine({ otherPayers, sentValues: claim.origin.sentValues });
}

/** What the last payer left the client owing, if it priced the line. */
export function owedAfter(payers: readonly OtherPayer[] | null | undefined): Cents | null {
  const last = payers?.at(-1);
  return last?.outcome === 'priced' ? owedByClient(last.adjustments) : null;
}

/** What earlier payers leave for the board. */
export interface OtherCoverage {
  paid: Cents;
  /** The most that is still owed on the claim. Null where no payer has said. */
  owed: Cents | null;
  /** What they paid and wrote off: the part of the charge that the provider has already posted. */
  settled: Cents;
  /** A payer that should have had the claim is not named, or does not say what it paid. */
  missing: boolean;
  /** The reason for which one denied the line, where it did not leave that to the client. */
  denial: string | null;
}

/** `worthBeyond` gives what the board covers of the claim past so many of its units. */
export function otherCoverageOf(claim: Claim, worthBeyond: (units: Units) => Cents): OtherCoverage {
  const { origin, service, staff } = claim;
  const carried = service.carriedOver ?? { paid: NO_CENTS, owed: NO_CENTS };
  const paid = leftOf(plus(service.otherPaid, carried.paid), NO_CENTS);
  if (payersSent(claim) === null && staff.stragglers === null)
    return { paid, owed: null, settled: paid, missing: false, denial: null };

  const own = staff.stragglers ? ownService(claim) : service;
  // The payers saw only what was sent, and not what staff have added to it.
  const sent = origin.sentValues?.at(-1) ?? own;
  const seen = { units: least(own.units, sent.units), billed: least(own.billed, sent.billed) };
  const lines = [
    lineCoverage({ ...seen, otherPaid: plus(own.otherPaid, carried.paid) }, standingPayers(claim), carried.owed),
    lineCoverage({ units: minus(own.units, seen.units), billed: NO_CENTS, otherPaid: NO_CENTS }, null, NO_CENTS),
    ...(staff.stragglers ?? []).map(({ counted, otherPayers }) => lineCoverage(counted, otherPayers, NO_CENTS)),
  ];
  // Beside the units that a payer priced, those that it did not are owed what they are worth.
  const [priced, unpriced] = [lines.filter(({ owed }) => owed !== null), lines.filter(({ owed }) => owed === null)];
  const pricedUnits = sum(priced.map(({ units }) => units));
  const beyond = priced.length > 0 && pricedUnits < service.units ? worthBeyond(pricedUnits) : NO_CENTS;
  const open = leftOf(beyond, sum(unpriced.map(({ otherPaid }) => otherPaid)));
  const payers = staff.staffValues?.otherPaid === undefined ? payersSent(claim) : null;
  const answered = payers?.filter((payer) => payer.paid !== null).length;
  const denials = payers?.flatMap(({ outcome, adjustments }) =>
    outcome === 'denied' ? denialsAmong(adjustments) : [],
  );
  return {
    paid,
    owed: priced.length > 0 ? plus(sum(priced.map(({ owed }) => owed ?? NO_CENTS)), open) : null,
    settled: sum(lines.map(({ settled }) => settled)),
    missing: answered !== undefined && answered < payersBefore(origin.payerOrder),
    denial: denials?.find(({ group }) => group !== 'PR')?.code ?? null,
  };
}

function lineCoverage(
  { units, billed, otherPaid }: AddedValues,
  payers: OtherPayer[] | null | undefined,
  carried: Cents,
) {
  const left = owedAfter(payers);
  const owed = left === null ? null : leftOf(plus(left, carried), NO_CENTS);
  const writtenOff = (payers ?? [])
    .flatMap(({ outcome, adjustments }) => (outcome === 'denied' ? [] : adjustments))
    .filter(({ group, code }) => group !== 'PR' && code !== EARLIER_PAYERS)
    .map(({ amount }) => amount);
  return { units, otherPaid, owed, settled: owed === null ? plus(otherPaid, sum(writtenOff)) : minus(billed, owed) };
}
