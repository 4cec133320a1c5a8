import { type Cents, NO_CENTS, plus, required, sum } from '#kernel';
import type { Loop } from '../guides/loop';
import { addProblem, type Problem } from '../reading/problem';
import type { Segment } from '../reading/segment';
import { balances, figuresByLine, type LineFigures, type ReportedFigures } from './payer-figures';
import type { OtherPayer, PayerAdjustment, ServiceLine } from './submission';

/** SBR01, from the first payer to the last. */
export const PAYER_ORDERS = [...'PSTABCDEFGH'];

/** How many payers should have had the claim before one with this order. */
export function payersBefore(order: string): number {
  return Math.max(PAYER_ORDERS.indexOf(order), 0);
}

type PayerIdentity = Omit<OtherPayer, keyof LineFigures>;

interface ReportingPayer {
  who: PayerIdentity;
  figures: ReportedFigures;
  segment: number;
}

/** Gives each line its other payers, and what they paid for it. `order` is the board's own. */
export function addOtherPayers(lines: ServiceLine[], claim: Loop, order: string, is4010: boolean, problems: Problem[]) {
  const payers = claim.loops('2320').map((loop) => readPayer(loop, lines.length, is4010, problems));
  if (is4010) {
    for (const { figures } of payers.filter(({ figures }) => figures.paid !== null).slice(1)) figures.paid = NO_CENTS;
  } else addLinePayments(payers, claim.loops('2400'), problems);
  if (lines.length === 0 || (payers.length === 0 && payersBefore(order) === 0)) return;

  // The board pays last, so any payer that has answered is an earlier one, whatever its place.
  const earlier = payers
    .filter(({ who, figures }) => {
      return figures.paid !== null || figures.lines.some(Boolean) || payersBefore(who.order) < payersBefore(order);
    })
    .sort((a, b) => payersBefore(a.who.order) - payersBefore(b.who.order));
  const billed = lines.map((line) => line.billed);
  for (const line of lines) line.otherPayers = [];
  for (const { who, figures, segment } of earlier) {
    if (!balances(figures, billed)) {
      const message =
        "Another payer's figures do not balance. A line's charge less its CAS amounts should be SVD02, and the lines' " +
        "payments less the claim's CAS amounts should be AMT*D. What it paid is counted all the same.";
      addProblem(problems, { level: 'warning', segment, message });
    }
    figuresByLine(figures, billed).forEach((own, at) => lines[at]?.otherPayers?.push({ ...who, ...own }));
  }
  for (const line of lines) line.otherCarrier = sum((line.otherPayers ?? []).map(({ paid }) => paid ?? NO_CENTS));
}

function identityOf(loop: Loop | undefined): PayerIdentity {
  const [policy, payer] = [loop?.segment('SBR'), loop?.child('2330B')];
  const [holder, name] = [loop?.child('2330A')?.segment('NM1'), payer?.segment('NM1')];
  return {
    order: policy?.code(1).slice(0, 1) ?? '',
    id: name?.code(9).slice(0, 80) ?? '',
    name: name?.text(3).slice(0, 60) ?? '',
    kind: policy?.code(9).slice(0, 2) ?? '',
    holder: {
      id: holder?.text(9).slice(0, 80) ?? '',
      lastName: holder?.text(3).slice(0, 60) ?? '',
      firstName: holder?.text(4).slice(0, 35) ?? '',
      relationship: policy?.code(2).slice(0, 2) ?? '',
    },
    decidedOn: payer?.segment('DTP', '573')?.date(3) ?? null,
  };
}

function readPayer(loop: Loop, lineCount: number, is4010: boolean, problems: Problem[]): ReportingPayer {
  // The 4010 institutional guide calls the payment C4. In 5010, A8 says that the payer does not cover the service.
  const payment = loop.segment('AMT', 'D') ?? (is4010 ? loop.segment('AMT', 'C4') : undefined);
  const unpaid = !is4010 && loop.segment('AMT', 'A8') ? NO_CENTS : null;
  const figures = {
    paid: payment ? amountPaid(payment, problems) : unpaid,
    adjustments: is4010 ? [] : adjustmentsIn(loop),
    lines: Array.from({ length: lineCount }, () => undefined),
  };
  return { who: identityOf(loop), figures, segment: loop.segments[0]?.number ?? 0 };
}

function addLinePayments(payers: ReportingPayer[], lines: Loop[], problems: Problem[]): void {
  if (!lines.some((line) => line.child('2430'))) return;
  const payments = lines.flatMap((line, at) =>
    line.loops('2430').flatMap((loop) => {
      const svd = loop.segment('SVD');
      return svd ? { loop, svd, at, id: svd.code(1).slice(0, 80) } : [];
    }),
  );
  const ids = new Set(payments.map(({ id }) => id));
  const byId = new Map([...ids].map((id) => [id, payers.filter(({ who }) => who.id === id)]));
  // An SVD under another id than its payer's must not be counted beside that payer's AMT*D.
  const unnamed = payers.filter(({ who }) => !ids.has(who.id));
  for (const { loop, svd, at, id } of payments) {
    const named = byId.get(id) ?? [];
    if (named.length === 0) named.push(unnamed.shift() ?? payers[0] ?? addPayer(payers, id, lines.length, svd));
    const { who, figures } = named.find((each) => !each.figures.lines[at]) ?? required(named[0], 'a payer');
    const before = figures.lines[at];
    const bundledInto = Number(svd.text(6));
    figures.lines[at] = {
      paid: plus(before?.paid ?? NO_CENTS, amountPaid(svd, problems)),
      adjustments: [...(before?.adjustments ?? []), ...adjustmentsIn(loop)],
      // A line that was unbundled has several SVDs, which name the line itself.
      bundledInto: bundledInto !== at + 1 && lines[bundledInto - 1] ? bundledInto : null,
    };
    who.decidedOn ??= loop.segment('DTP', '573')?.date(3) ?? null;
  }
}

function addPayer(payers: ReportingPayer[], id: string, lineCount: number, svd: Segment): ReportingPayer {
  const figures = { paid: null, adjustments: [], lines: Array.from({ length: lineCount }, () => undefined) };
  const payer = { who: { ...identityOf(undefined), order: 'P', id }, figures, segment: svd.number };
  payers.push(payer);
  return payer;
}

function adjustmentsIn(loop: Loop): PayerAdjustment[] {
  return loop.all('CAS').flatMap((cas) =>
    [2, 5, 8, 11, 14, 17].flatMap((element) => {
      const [code, amount] = [cas.code(element).slice(0, 5), cas.money(element + 1)];
      return code && amount ? { group: cas.code(1).slice(0, 2), code, amount } : [];
    }),
  );
}

function amountPaid(segment: Segment, problems: Problem[]): Cents {
  const paid = segment.money(2) ?? NO_CENTS;
  if (paid >= 0) return paid;
  const message = `The amount that the other payer paid (${segment.id}02) is negative.`;
  addProblem(problems, { level: 'submission', segment: segment.number, message });
  return NO_CENTS;
}
