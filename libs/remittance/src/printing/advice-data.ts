import { snakeCase } from '#database';
import { csvLines } from '#tabular';
import type { RemittanceEntity } from '../entities/remittance.entity';
import { Reader835, type ReportedClaim } from '../read-835';
import { keyInLegend, printedAmount, printedDate } from './wording';

/** One CLP of an 835, for a program or a spreadsheet. */
interface AdviceLine {
  claimNumber: string;
  reversal: boolean;
  replaces: string | null;
  /** CLP01. */
  controlNumber: string;
  lineControlNumber: string | null;
  uci: string;
  lastName: string;
  firstName: string;
  serviceDate: string;
  serviceEnd: string | null;
  procedure: string;
  modifiers: string[];
  unitsPaid: string;
  billed: string;
  allowed: string;
  memberOwes: string;
  paid: string;
  adjustments: { group: string; code: string; amount: string; meaning: string }[];
  remarks: string[];
}

// prettier-ignore
const PLAIN_FIELDS = [
  'claimNumber', 'reversal', 'replaces', 'controlNumber', 'lineControlNumber', 'uci', 'lastName', 'firstName',
  'serviceDate', 'serviceEnd', 'procedure', 'unitsPaid', 'billed', 'allowed', 'memberOwes', 'paid',
] as const;

function lineOf(claim: ReportedClaim, legend: Map<string, string>): AdviceLine {
  const { clp, patient, svc } = claim;
  const [, procedure = '', ...modifiers] = svc[1]?.split(':') ?? [];
  const money = (amount: string | undefined) => printedAmount(amount || '0');
  return {
    claimNumber: clp[7] ?? '',
    reversal: clp[2] === '22',
    replaces: claim.replaces ?? null,
    controlNumber: clp[1] ?? '',
    lineControlNumber: claim.lineControlNumber ?? null,
    uci: patient[9] ?? '',
    lastName: patient[3] ?? '',
    firstName: patient[4] ?? '',
    serviceDate: printedDate(claim.from),
    serviceEnd: claim.to ? printedDate(claim.to) : null,
    procedure,
    modifiers,
    unitsPaid: svc[5] ?? '',
    billed: money(clp[3]),
    allowed: money(claim.allowed),
    memberOwes: money(clp[5]),
    paid: money(clp[4]),
    adjustments: claim.adjustments.map(({ group, code, amount }) => {
      return { group, code, amount: money(amount), meaning: legend.get(keyInLegend(code, claim, legend)) ?? '' };
    }),
    remarks: claim.remarks,
  };
}

async function* linesOf(
  remittance: RemittanceEntity,
  chunks: AsyncIterable<Buffer>,
  reader = new Reader835(),
): AsyncGenerator<AdviceLine[]> {
  const legend = new Map(Object.entries(remittance.legend));
  for await (const chunk of chunks) {
    const claims = reader.read(chunk);
    if (claims.length > 0) yield claims.map((claim) => lineOf(claim, legend));
  }
}

/** `{ remittance, lines, balances }`. A balance has the sign of its PLB: a positive one lowers the payment. */
export async function* adviceJson(
  remittance: RemittanceEntity,
  view: object,
  chunks: AsyncIterable<Buffer>,
): AsyncGenerator<string> {
  const reader = new Reader835();
  yield `{"remittance":${JSON.stringify(view)},"lines":[`;
  let separator = '\n';
  for await (const lines of linesOf(remittance, chunks, reader)) {
    yield separator + lines.map((line) => JSON.stringify(line)).join(',\n');
    separator = ',\n';
  }
  const balances = reader.balances().map((balance) => ({ ...balance, amount: printedAmount(balance.amount) }));
  yield `\n],"balances":${JSON.stringify(balances)}}\n`;
}

/** A row for each line. Balances belong to no line, and are left out. */
export async function* adviceCsv(remittance: RemittanceEntity, chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  yield csvLines([[...PLAIN_FIELDS.map(snakeCase), 'modifiers', 'adjustments', 'remarks']]);
  for await (const lines of linesOf(remittance, chunks)) {
    yield csvLines(
      lines.map((line) => [
        ...PLAIN_FIELDS.map((field) => line[field]),
        line.modifiers.join(' '),
        line.adjustments.map(({ group, code, amount, meaning }) => `${group}-${code} ${amount} ${meaning}`).join('; '),
        line.remarks.join(' '),
      ]),
    );
  }
}
