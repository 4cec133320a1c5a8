import { secret } from '#reference';
import { cell, column, optional } from '#tabular';

/** Whose money pays: Medicaid's or the board's own. */
export type Funding = 'MCD' | 'NON';

export const fundingCell = cell.oneOf<Funding>(['MCD', 'NON'], { medicaid: 'MCD', 'non-medicaid': 'NON' });
export const boardCell = cell.code(15);

/** What boards and providers both have. */
export const ORGANIZATION = {
  name: column(cell.text()),
  taxId: column(cell.taxId),
  address: column(cell.text()),
  city: column(cell.text(60)),
  state: column(cell.state),
  zip: column(cell.zip, 'zip_code'),
  bankRouting: optional(cell.routingNumber),
  bankAccount: optional(secret(cell.bankAccount)),
};
