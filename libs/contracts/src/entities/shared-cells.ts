import { secret } from '#reference';
import { BadCell, cell, type CellType, column, optional } from '#tabular';

/** Whose money pays: Medicaid's or the board's own. */
export type Funding = 'MCD' | 'NON';

export const fundingCell = cell.oneOf<Funding>(['MCD', 'NON'], { medicaid: 'MCD', 'non-medicaid': 'NON' });
export const boardCell = cell.code(15);
export const levelCell = cell.label(30);
export const setNameCell = cell.code(48);

const SET_MARK = 'set:';

/** The set that a column's `set:NAME` names, and undefined for a procedure. */
export function setNamedBy(procedureOrSet: string): string | undefined {
  return procedureOrSet.startsWith(SET_MARK) ? procedureOrSet.slice(SET_MARK.length) : undefined;
}

/** A procedure, or `set:NAME` for every procedure in a code set. */
export const procedureOrSetCell: CellType<string> = {
  read(text, context) {
    const [, named] = /^set\s*:\s*(.*)$/i.exec(text) ?? [];
    if (named === undefined) return cell.procedureCode.read(text, context);
    const name = setNameCell.read(named, context);
    return name instanceof BadCell ? new BadCell('does not name a set, as set:THERAPY does') : SET_MARK + name;
  },
  write: (value) => value,
};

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

/** The national file that a row came from. Its rows stand beside those that staff wrote, and never replace them. */
export const SOURCE = optional(cell.oneOf(['ncci', 'mue']));
