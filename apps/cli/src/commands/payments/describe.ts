import type { FinalizeResult, PaymentView, PostResult, Trouble } from '#payables';
import type { RemittanceView } from '#remittance';
import type { RemitResult, SavedRegisters } from '#weekly-run';
import { describeFinding } from '#tabular';
import { type TextColumn, printable, table } from '../../table';

export const PAYMENT_COLUMNS: TextColumn<PaymentView>[] = [
  ['Payment', (each) => each.payment, 'right'],
  ['Registered', (each) => each.registerDate],
  ['Board', (each) => each.board],
  ['Provider', (each) => each.upi],
  ['Payable to', (each) => each.payee],
  ['Net', (each) => each.net, 'right'],
  ['Amount', (each) => each.amount, 'right'],
  ['Forwarded', (each) => each.forwarded, 'right'],
  ['Number', (each) => (each.status === 'void' ? `${each.checkNumber ?? ''} void`.trim() : each.checkNumber)],
];

export const REMITTANCE_COLUMNS: TextColumn<RemittanceView>[] = [
  ['Payment', (each) => each.payment, 'right'],
  ['Issued', (each) => each.issueDate],
  ['Board', (each) => each.board],
  ['Provider', (each) => each.upi],
  ['Version', (each) => each.version],
  ['Claims', (each) => each.claims, 'right'],
  ['Reversals', (each) => each.reversals, 'right'],
  ['Amount', (each) => each.amount, 'right'],
  ['Forwarded', (each) => each.forwarded, 'right'],
  ['Number', (each) => each.checkNumber],
];

const MOST_FILES_NAMED = 12;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function describeFiles(files: string[]): string[] {
  if (files.length > MOST_FILES_NAMED) return [`Wrote ${counted(files.length, 'file')}.`];
  return files.map((file) => `Wrote ${printable(file)}`);
}

export function describeWarnings(warnings: string[]): string[] {
  return warnings.map((warning) => `Warning: ${printable(warning)}`);
}

function describeTroubles(troubles: Trouble[]): string[] {
  return troubles.map(
    ({ board, upi, message }) => `Failed for provider ${upi} of board ${board}: ${printable(message)}`,
  );
}

function tableIfAny<Row>(rows: Row[], columns: TextColumn<Row>[]): string[] {
  return rows.length > 0 ? table(rows, columns) : [];
}

export function describeFinalized(result: FinalizeResult): string[] {
  const { preview, claims, reversals, net, providers, warnings, troubles } = result;
  const verb = preview ? 'Would finalize' : 'Finalized';
  return [
    `${verb} ${counted(claims, 'claim')} and ${counted(reversals, 'reversal')}, net ${net}.`,
    ...tableIfAny(providers, [
      ['Board', (each) => each.board],
      ['Provider', (each) => each.upi],
      ['Claims', (each) => each.claims, 'right'],
      ['Reversals', (each) => each.reversals, 'right'],
      ['Net', (each) => each.net, 'right'],
      ['Left waiting', (each) => each.waiting.map(({ why, rows }) => `${why} (${rows})`).join(', ')],
    ]),
    ...describeWarnings(warnings),
    ...describeTroubles(troubles),
  ];
}

function describeTotals(totals: Record<string, string>): string {
  return Object.entries(totals)
    .map((total) => total.join(' '))
    .join(', ');
}

export function describeRegisters({ registered, registers, warnings, written }: SavedRegisters): string[] {
  return [
    `Registered ${counted(registered, 'payment')}.`,
    ...tableIfAny(registers, [
      ['Register', (each) => each.register, 'right'],
      ['Date', (each) => each.registerDate],
      ['Board', (each) => each.board],
      ['Payments', (each) => each.payments.length, 'right'],
      ['Amount', (each) => each.amount, 'right'],
      ['By ledger reference', (each) => describeTotals(each.netByLedger)],
    ]),
    ...registers
      .filter(({ netByFund }) => Object.keys(netByFund).length > 0)
      .map(({ register, netByFund }) => printable(`Register ${register} by fund: ${describeTotals(netByFund)}`)),
    ...describeWarnings(warnings),
    ...describeFiles(written),
  ];
}

export function describePostedPayments({ posted, waiting, warnings }: PostResult): string[] {
  const advice = `Waiting for the auditor: ${counted(waiting.length, 'payment')}. Post the filled-in register with "ap post --checks FILE".`;
  return [
    `Posted ${counted(posted.length, 'payment')}.`,
    ...describeWarnings(warnings.map(describeFinding)),
    ...(waiting.length > 0 ? [advice] : []),
  ];
}

export function describeRemitted({ issued, waiting, written, troubles }: RemitResult): string[] {
  return [
    `Issued ${counted(issued.length, 'remittance')}.`,
    ...tableIfAny(issued, REMITTANCE_COLUMNS),
    ...(waiting.length > 0 ? [`Waiting for a check number: ${counted(waiting.length, 'remittance')}.`] : []),
    ...describeFiles(written),
    ...describeTroubles(troubles),
  ];
}
