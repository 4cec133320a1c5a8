import type { Provider } from '#contracts';
import { type CalendarDate, type Cents, formatMoney, NO_CENTS, plus } from '#kernel';
import type { Payee, PaymentEntity, PaymentMethod } from './entities/payment.entity';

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
  broughtBack: string;
  settled: string;
  forwarded: string;
  amount: string;
  status: 'registered' | 'posted';
  method: PaymentMethod | null;
  checkNumber: string | null;
  checkDate: CalendarDate | null;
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

export function addByLedger(parts: readonly { netByLedger: Record<string, Cents> }[]): Record<string, Cents> {
  const totals: Record<string, Cents> = {};
  for (const [ledger, net] of parts.flatMap((part) => Object.entries(part.netByLedger))) {
    totals[ledger] = plus(totals[ledger] ?? NO_CENTS, net);
  }
  return totals;
}

export function formatByLedger(netByLedger: Record<string, Cents>): Record<string, string> {
  return Object.fromEntries(Object.entries(netByLedger).map(([ledger, net]) => [ledger, formatMoney(net)]));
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
    netByLedger: formatByLedger(payment.netByLedger),
    broughtBack: formatMoney(payment.broughtBack),
    settled: formatMoney(payment.settled),
    forwarded: formatMoney(payment.forwarded),
    amount: formatMoney(payment.amount),
    status: payment.checkDate === null ? 'registered' : 'posted',
    method: payment.method,
    checkNumber: payment.checkNumber,
    checkDate: payment.checkDate,
  };
}
