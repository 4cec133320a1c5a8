import type { Catalog } from '#contracts';
import { type CalendarDate, canonicalId, type Cents, formatMoney } from '#kernel';
import { cell, column, defineTable, optional, type ReportProblem } from '#tabular';
import type { BankDetails, PaymentEntity } from './entities/payment.entity';
import { isZeroPaymentNumber } from './payment';
import { BREAKDOWN_COLUMNS, PAYEE_COLUMNS } from './register-documents';

/** One row of the register, as the auditor returns it. */
export interface CheckRow {
  payment: number;
  board: string | null;
  upi: string | null;
  amount: Cents | null;
  checkNumber: string | null;
  checkDate: CalendarDate | null;
  method: 'CHK' | 'ACH' | null;
}

const UNREAD = Object.fromEntries(
  [...PAYEE_COLUMNS, ...BREAKDOWN_COLUMNS].map((name) => [name, optional(cell.text(1000))]),
);

export const CHECKS = defineTable<CheckRow>('checks', {
  ...UNREAD,
  payment: column(cell.wholeNumber(1, 2 ** 31 - 1), 'payment_id'),
  board: optional(cell.code()),
  upi: optional(cell.id),
  amount: optional(cell.signedMoney),
  checkNumber: optional(cell.code(30), 'check', 'check_no', 'warrant', 'warrant_number', 'eft_number'),
  checkDate: optional(cell.date, 'date'),
  method: optional(cell.oneOf(['CHK', 'ACH'], { check: 'CHK', warrant: 'CHK', eft: 'ACH' })),
});

/** Undefined unless both parties have theirs on file. */
export function bankDetailsOf({ board, upi }: PaymentEntity, catalog: Catalog): BankDetails | undefined {
  const [payer, payee] = [catalog.board(board), catalog.provider(upi)].map(({ bankRouting, bankAccount }) =>
    bankRouting && bankAccount ? { routing: bankRouting, account: bankAccount } : undefined,
  );
  return payer && payee && { payer, payee };
}

/** The row must describe the payment as it was registered and, if it is posted, as it was posted. */
export function checkAgreement(row: CheckRow, payment: PaymentEntity, problem: ReportProblem): void {
  const { id, board, upi, amount, checkNumber, checkDate, method } = payment;
  if (canonicalId(row.board ?? board) !== canonicalId(board)) problem('board', `Payment ${id} is from board ${board}.`);
  if ((row.upi ?? upi) !== upi) problem('upi', `Payment ${id} is to provider ${upi}.`);
  if (row.amount !== null && row.amount !== amount) {
    problem('amount', `The register has ${formatMoney(amount)} for payment ${id}, not ${formatMoney(row.amount)}.`);
  }
  if (checkNumber === null || amount === 0) return;
  const posted = `Payment ${id} is already posted, as ${method} ${checkNumber} of ${checkDate}.`;
  if (canonicalId(row.checkNumber ?? checkNumber) !== canonicalId(checkNumber)) problem('check_number', posted);
  else if ((row.checkDate ?? checkDate) !== checkDate) problem('check_date', posted);
  else if ((row.method ?? method) !== method) problem('method', posted);
}

/** What a row needs in order to post its payment. */
export function checkPostable(row: CheckRow, payment: PaymentEntity, catalog: Catalog, problem: ReportProblem): void {
  if (row.checkNumber !== null && isZeroPaymentNumber(row.checkNumber)) {
    problem('check_number', `${row.checkNumber} is a kind of number that is kept for payments of zero.`);
  }
  if (row.checkNumber !== null && /^0+$/.test(row.checkNumber)) {
    problem('check_number', 'Zero is no check number. Leave the cell empty until the check is written.');
  }
  if (row.method === 'ACH' && !bankDetailsOf(payment, catalog)) {
    const parties = `board ${payment.board} and provider ${payment.upi}`;
    problem('method', `An EFT needs bank_routing and bank_account for both ${parties}. Import them first.`);
  }
}
