import { cents, groups, netOf, total } from '../figures';

const accountOf = ({ board, upi }) => `${upi} with ${board}`;

/** A short week's balance comes back whole on the very next 835, under the number that forwarded it. */
function* forwardingFindings(remittances) {
  let open = '';
  for (const { trace, balances } of remittances) {
    const forwards = balances.filter(({ reason }) => reason === 'FB');
    const words = (sign) =>
      forwards
        .filter(({ amount }) => sign * amount > 0)
        .map(({ reference, amount }) => `${reference} ${sign * amount}`)
        .join();
    const broughtBack = words(1);
    if (broughtBack !== open) yield `BALANCE: payment ${trace} brings back "${broughtBack}" of "${open}"`;
    open = words(-1);
    if (open && !open.startsWith(`${trace} `)) yield `BALANCE: payment ${trace} forwards under another number`;
  }
}

/** Each provider has had, from each board, exactly what the ledger owes it. */
export function* paymentFindings({ remittances, rows, balances, settlements, boards, providers }) {
  for (const [check, same] of groups(remittances, ({ board, trace }) => `${trace} of ${board}`)) {
    if (same.length > 1) yield `PAID_TWICE: check ${check} is on ${same.length} 835s`;
  }
  for (const { board, upi, trace, payerTaxId, payeeId } of remittances) {
    const isPayer = boards.some((each) => each.board === board && each.tax_id === payerTaxId);
    const isPayee = providers.some((each) => each.upi === upi && [each.npi, each.tax_id].includes(payeeId));
    if (!isPayer || !isPayee) yield `WRONG_BOARD: payment ${trace} names another payer or payee`;
  }
  for (const [account, own] of groups(rows, accountOf)) {
    const ofAccount = (items) => items.filter((item) => accountOf(item) === account);
    yield* forwardingFindings(ofAccount(remittances));
    const paid = total(ofAccount(remittances), ({ amount }) => amount);
    const settled = total(ofAccount(settlements), ({ amount }) => cents(amount));
    const owed = total(ofAccount(balances), (balance) => cents(balance.owed));
    if (paid - settled - owed !== netOf(own)) {
      yield `CASH: ${account} was paid ${paid} cents, settled ${settled} and owes ${owed}, against a net of ${netOf(own)}`;
    }
  }
}
