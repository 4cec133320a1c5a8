import { cents } from '../figures';
import { csv } from '../region';
import { AUDITED_BOARD } from './contract';

/** The county auditor, who writes one board's checks, and the bank that cashes every check. */
export class Bank {
  /** Each `{ payment, upi, amount, number, mistyped }`. One that was lost and written again counts once. */
  readonly checks = [];
  /** What the providers with no desk of their own paid back at the close, each `{ upi, amount }`. */
  readonly refunds = [];
  private numbers = 700_000;

  constructor(private readonly county) {}

  newNumber() {
    return String(++this.numbers);
  }

  /** Writes the checks that registers ask for, and says whether the board has any to post. */
  async writeChecks(desks) {
    const { api, now } = this.county;
    const typed = [];
    for (const desk of desks.values()) desk.isAwaited = false;
    for (const { payment, upi, board, amount, status, checkNumber } of await api.list('payments')) {
      const desk = desks.get(upi);
      const isWritten = this.checks.some((check) => check.payment === payment);
      if (isWritten || status === 'void' || cents(amount) === 0) continue;
      const check = { name: `check ${desk?.checks.length}`, payment, upi, amount: cents(amount), number: checkNumber };
      if (board === AUDITED_BOARD) {
        if (desk?.isSlow) {
          desk.isAwaited = true;
          continue;
        }
        Object.assign(check, { number: this.newNumber(), mistyped: desk?.mistypes });
        typed.push({ payment, check_number: check.mistyped ? `9${check.number}` : check.number, check_date: now.date });
        if (desk) desk.mistypes = false;
      }
      this.checks.push(check);
    }
    if (typed.length > 0) await api.upload('ap/checks', csv(typed));
    return typed.length > 0;
  }

  async collect() {
    const { api } = this.county;
    for (const { board, upi, owed } of (await api.list('balances')).filter((each) => cents(each.owed) > 0)) {
      await api.post(`balances/${board}/${upi}/refunds`, { amount: owed, checkNumber: this.newNumber() });
      this.refunds.push({ upi, amount: cents(owed) });
    }
  }
}
