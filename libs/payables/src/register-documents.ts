import type { Board } from '#contracts';
import {
  type Cents,
  type Document,
  formatDollars,
  formatMoney,
  html,
  minus,
  NO_CENTS,
  PAGE_END,
  pageStart,
  sum,
} from '#kernel';
import { writeCsv } from '#tabular';
import type { PaymentEntity } from './entities/payment.entity';
import type { RegisterEntity } from './entities/register.entity';
import { addByLedger, isVoid } from './payment';

/** The payments that one run made for one board. */
export interface Register extends RegisterEntity {
  payments: PaymentEntity[];
}

const LEDGER_REFERENCES: Record<string, string> = {
  MMH: 'Medicaid, mental health',
  MAD: 'Medicaid, addiction',
  NMH: 'Non-Medicaid, mental health',
  NAD: 'Non-Medicaid, addiction',
  DEF: 'Not classified',
};

const LEDGERS = Object.keys(LEDGER_REFERENCES);

/** The columns that only inform the auditor. */
export const PAYEE_COLUMNS = ['vendor', 'payee', 'address', 'city', 'state', 'zip'] as const;
export const BREAKDOWN_COLUMNS = [...LEDGERS.map((ledger) => ledger.toLowerCase()), 'balance'];

function nameOf({ id, board, registerDate }: Register): string {
  return `register-${String(id).padStart(6, '0')}-${board}-${registerDate}`;
}

/** What balances add to the claims to make the amount: negative when one is recovered. */
function balanceChange(payment: PaymentEntity): Cents {
  return minus(payment.amount, payment.net);
}

/** What stands where the auditor writes the number. */
function checkCell({ amount, method, checkNumber, checkDate }: PaymentEntity): string {
  if (amount === 0) return 'No check';
  return checkNumber === null ? '' : `${method === 'ACH' ? 'EFT ' : ''}${checkNumber} of ${checkDate}`;
}

/** The last three columns are the auditor's to fill in, until the payment is posted. A void payment has no row. */
export function registerSheet(register: Register): Document {
  const header = [
    'payment',
    'board',
    'upi',
    ...PAYEE_COLUMNS,
    ...BREAKDOWN_COLUMNS,
    'amount',
    'check_number',
    'check_date',
    'method',
  ];
  const standing = register.payments.filter((payment) => !isVoid(payment));
  const rows = standing.map((payment) => {
    const { vendor, name, address, city, state, zip } = payment.payee;
    const amounts = [
      ...LEDGERS.map((ledger) => payment.netByLedger[ledger] ?? NO_CENTS),
      balanceChange(payment),
      payment.amount,
    ];
    return [
      payment.id,
      payment.board,
      payment.upi,
      vendor,
      name,
      address,
      city,
      state,
      zip,
      ...amounts.map(formatMoney),
      ...(payment.amount === 0 ? [null, null, null] : [payment.checkNumber, payment.checkDate, payment.method]),
    ];
  });
  return { name: `${nameOf(register)}.csv`, mediaType: 'text/csv', content: writeCsv(header, rows) };
}

export function registerPage(register: Register, board: Board): Document {
  const { id, registerDate } = register;
  const payments = register.payments.filter((payment) => !isVoid(payment));
  // prettier-ignore
  const voided = register.payments.filter(isVoid).map(({ id, payee, amount, checkNumber, voidDate }) =>
    html`<li>Payment ${id} to ${payee.name}, of ${formatDollars(amount)}${amount > 0 && checkNumber && `, numbered ${checkNumber}`}, was voided on ${voidDate}.</li>`);
  // prettier-ignore
  const warnings = payments.flatMap((payment) => payment.warnings.map((warning) => html`<li>Payment ${payment.id}: ${warning}</li>`));
  const money = (cents: Cents) => html`<td class="number">${formatDollars(cents)}</td>`;
  const total = <Amount extends number>(of: (payment: PaymentEntity) => Amount) => sum(payments.map(of));
  const [net, balance, amount] = [total((each) => each.net), total(balanceChange), total((each) => each.amount)];
  const rows = payments.map((payment) => {
    const { vendor, name, address, city, state, zip } = payment.payee;
    // prettier-ignore
    return html`<tr><td>${payment.id}</td><td>${payment.upi}</td>
      <td>${name}${vendor && ` (vendor ${vendor})`}<br><span class="note">${address}, ${city}, ${state} ${zip}</span></td>
      <td class="number">${payment.claims}</td><td class="number">${payment.reversals}</td>
      ${[payment.net, balanceChange(payment), payment.amount].map(money)}
      <td>${checkCell(payment)}</td></tr>`;
  });
  const byLedger = addByLedger(payments);
  const ledgerRows = LEDGERS.filter((ledger) => ledger in byLedger).map(
    // prettier-ignore
    (ledger) => html`<tr><td>${ledger}</td><td>${LEDGER_REFERENCES[ledger]}</td>${money(byLedger[ledger] ?? NO_CENTS)}</tr>`,
  );
  // prettier-ignore
  const body = html`
    <dl><dt>Board</dt><dd>${board.name} (${board.board})</dd><dt>Date</dt><dd>${registerDate}</dd>
      <dt>To pay</dt><dd>${formatDollars(amount)}</dd>
      <dt>Checks or transfers</dt><dd>${payments.filter((each) => each.amount > 0).length}</dd></dl>
    <h2>Payments</h2>
    <table><thead><tr><th>Payment</th><th>Provider</th><th>Payable to</th><th class="number">Claims</th>
      <th class="number">Reversals</th><th class="number">Net</th><th class="number">Balance</th>
      <th class="number">Amount</th><th>Check number</th></tr></thead>
      <tbody>${rows}<tr class="total"><td colspan="3">Total</td><td class="number">${total((each) => each.claims)}</td>
      <td class="number">${total((each) => each.reversals)}</td>${[net, balance, amount].map(money)}<td></td></tr></tbody></table>
    <p class="note">Balance is negative where an earlier overpayment is recovered, and positive where one is carried forward or was refunded.</p>
    ${warnings.length > 0 && html`<h2>Before you approve</h2><ul>${warnings}</ul>`}
    ${voided.length > 0 && html`<h2>Void: not to be paid, and not in the totals</h2><ul>${voided}</ul>`}
    <h2>Totals by ledger reference</h2>
    <table><thead><tr><th>Reference</th><th>Meaning</th><th class="number">Amount</th></tr></thead>
      <tbody>${ledgerRows}${balance !== 0 && html`<tr><td></td><td>Balances carried forward or refunded, less those recovered</td>${money(balance)}</tr>`}
      <tr class="total"><td colspan="2">Total</td>${money(amount)}</tr></tbody></table>
    <p style="margin-top: 3rem">Approved by ________________________________ Date ______________</p>`;
  const content = [pageStart(`Check register ${id}`), body.markup, PAGE_END];
  return { name: `${nameOf(register)}.html`, mediaType: 'text/html', content };
}
