import type { Provider } from '#contracts';
import { type CalendarDate, type Cents, formatMoney, NO_CENTS, plus } from '#kernel';
import type { BankAccount, Payee, PaymentEntity, PaymentMethod } from './entities/payment.entity';

export const PAYMENT_STATUSES = ['registered', 'posted', 'void'] as const;

export interface PaymentView {
  payment: number;
  register: number;
  registerDate: CalendarDate;
  board: string;
  upi: string;
  vendor: string | null;
  payee: string;
  claims: number;
  reversals: number;
  net: string;
  netByLedger: Record<string, string>;
  /** Claims that draw on no fund are left out. */
  netByFund: Record<string, string>;
  /** What it pays ahead, less what its claims earn down and what it takes back. */
  advanced: string;
  broughtBack: string;
  settled: string;
  forwarded: string;
  amount: string;
  status: (typeof PAYMENT_STATUSES)[number];
  method: PaymentMethod | null;
  checkNumber: string | null;
  checkDate: CalendarDate | null;
  voidDate: CalendarDate | null;
  /** For whoever approves the register. */
  warnings: string[];
}

const ZERO_PREFIX = 'NOPAY';

/** A payment of zero has no check, but its 835 needs a number never used before. */
export function zeroPaymentNumber(paymentId: number): string {
  return ZERO_PREFIX + String(paymentId).padStart(7, '0');
}

export function isZeroPaymentNumber(checkNumber: string): boolean {
  return checkNumber.startsWith(ZERO_PREFIX);
}

export function payeeOf(provider: Provider): Payee {
  const { vendor, name, npi, taxId, address, city, state, zip, vendorName, vendorNpi, vendorTaxId } = provider;
  const hasOwnIds = vendorNpi !== null || vendorTaxId !== null;
  const ids = { npi: hasOwnIds ? vendorNpi : npi, taxId: vendorTaxId ?? taxId };
  return { vendor, name: vendorName ?? name, ...ids, address, city, state, zip };
}

/** A new name or address leaves a payee the same. */
export function isSamePayee(a: Pick<Payee, 'vendor' | 'taxId'>, b: Pick<Payee, 'vendor' | 'taxId'>): boolean {
  return a.vendor === b.vendor && a.taxId === b.taxId;
}

export function bankAccountOf(party: Pick<Provider, 'bankRouting' | 'bankAccount'>): BankAccount | null {
  const { bankRouting: routing, bankAccount: account } = party;
  return routing && account ? { routing, account } : null;
}

export function isVoid(payment: Pick<PaymentEntity, 'voidDate'>): boolean {
  return payment.voidDate !== null;
}

type Totals = Record<string, Cents>;

function addTotals(parts: readonly Totals[]): Totals {
  const totals: Totals = {};
  for (const [key, net] of parts.flatMap((part) => Object.entries(part)))
    totals[key] = plus(totals[key] ?? NO_CENTS, net);
  return totals;
}

export function addByLedger(parts: readonly { netByLedger: Totals }[]): Totals {
  return addTotals(parts.map((part) => part.netByLedger));
}

export function addByFund(parts: readonly { netByFund: Totals }[]): Totals {
  return addTotals(parts.map((part) => part.netByFund));
}

export function formatTotals(totals: Totals): Record<string, string> {
  return Object.fromEntries(Object.entries(totals).map(([key, net]) => [key, formatMoney(net)]));
}

export function paymentView(payment: PaymentEntity): PaymentView {
  return {
    payment: payment.id,
    register: payment.registerId,
    registerDate: payment.registerDate,
    board: payment.board,
    upi: payment.upi,
    vendor: payment.payee.vendor,
    payee: payment.payee.name,
    claims: payment.claims,
    reversals: payment.reversals,
    net: formatMoney(payment.net),
    netByLedger: formatTotals(payment.netByLedger),
    netByFund: formatTotals(payment.netByFund),
    advanced: formatMoney(payment.advanced),
    broughtBack: formatMoney(payment.broughtBack),
    settled: formatMoney(payment.settled),
    forwarded: formatMoney(payment.forwarded),
    amount: formatMoney(payment.amount),
    status: isVoid(payment) ? 'void' : payment.checkDate === null ? 'registered' : 'posted',
    method: payment.method,
    checkNumber: payment.checkNumber,
    checkDate: payment.checkDate,
    voidDate: payment.voidDate,
    warnings: payment.warnings,
  };
}
