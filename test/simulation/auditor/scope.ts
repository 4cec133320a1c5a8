import { nameOf } from './ledger';

/** A board or a provider sees all that is its own, and nothing else. */
export function* scopeFindings({ views, rows, remittances }) {
  for (const view of views) {
    const [[field, value]] = Object.entries(view.scope);
    const isOwn = (record) => record[field] === value;
    if (view.rows.map(nameOf).join() !== rows.filter(isOwn).map(nameOf).join()) {
      yield `WRONG_BOARD: ${value} is shown other claims than its own`;
    }
    if (!view.remittances.every(isOwn) || view.remittances.length !== remittances.filter(isOwn).length) {
      yield `WRONG_BOARD: ${value} is shown other remittances than its own`;
    }
  }
}
