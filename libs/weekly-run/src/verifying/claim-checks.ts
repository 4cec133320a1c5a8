import { CLAIM_ROWS } from '#claims';
import { isMirroredSql, isRemittedSql } from '#remittance';
import type { LedgerCheck } from './findings';

/** A query for the rows `c` that are wrong. `$1` is the board, or null for all. */
export interface ClaimCheck {
  check: LedgerCheck;
  message: string;
  sql: string;
}

const STEPS = CLAIM_ROWS.pick('notCovered', 'otherCarrier', 'deductible', 'copay', 'withhold', 'net').names;
const NEGATED = [
  ...CLAIM_ROWS.pick('billed', 'units', 'coveredUnits', 'allowed', 'notOwed', 'writtenOff').names,
  ...STEPS,
];
// prettier-ignore
const REPEATED = CLAIM_ROWS.pick(
  'board', 'upi', 'uci', 'serviceDate', 'procedure', 'modifiers', 'funding', 'ledgerReference', 'status',
).names;

const of = (row: string, columns: string[]) => columns.map((column) => `${row}.${column}`).join(', ');

const IS_SPLIT = `NOT c.reversal AND right(c.claim_number, 1) <> '0'`;

/** The claim of the same family that comes next before or after `c`. A family shares ten digits. */
const neighbor = (side: 'before' | 'after') => `LEFT JOIN LATERAL (
  SELECT * FROM claim_rows n WHERE NOT n.reversal AND ${
    side === 'before'
      ? 'n.claim_number < c.claim_number AND n.claim_number > left(c.claim_number, 10) ORDER BY n.claim_number DESC'
      : `n.claim_number > c.claim_number AND n.claim_number < left(c.claim_number, 10) || '~' ORDER BY n.claim_number`
  } LIMIT 1) other ON true`;

const sameNumber = (reversal: boolean) =>
  `LEFT JOIN claim_rows other ON other.claim_number = c.claim_number AND other.reversal = ${reversal}`;

export function wrongWhen(check: LedgerCheck, message: string, condition: string, join = ''): ClaimCheck {
  const sql = `SELECT c.claim_number, c.board FROM claim_rows c ${join}
    WHERE ($1::text IS NULL OR c.board = $1) AND (${condition})`;
  return { check, message, sql };
}

export const CLAIM_CHECKS: ClaimCheck[] = [
  wrongWhen(
    'amounts',
    'Its amounts do not balance.',
    `c.allowed <> ${STEPS.map((step) => `c.${step}`).join(' + ')} OR abs(c.allowed) > abs(c.billed)
     OR abs(c.covered_units) > abs(c.units) OR (c.status = 'denied' AND c.not_covered <> c.allowed)
     OR CASE WHEN c.reversal THEN greatest(${of('c', NEGATED)}) > 0 ELSE least(${of('c', NEGATED)}) < 0 END`,
  ),
  wrongWhen(
    'amounts',
    'More is put down to other payers than was cut from its charge.',
    `abs(c.not_owed) > abs(c.not_covered) OR abs(c.not_owed + c.written_off) > abs(c.billed - c.allowed + c.not_covered)`,
  ),
  wrongWhen(
    'amounts',
    'Its paid days are not within its dates, or do not come to its covered units.',
    `c.paid_days IS NOT NULL AND abs(c.covered_units) IS DISTINCT FROM (
       SELECT sum(units) FROM jsonb_to_recordset(c.paid_days) AS day (date date, units bigint)
       WHERE day.date BETWEEN c.service_date AND coalesce(c.service_end, c.service_date))`,
  ),
  wrongWhen(
    'reversal',
    'Its reversal does not mirror a finalized, payable claim.',
    `c.reversal AND (other.posting_id IS NULL OR other.status <> 'payable' OR c.posting_id <= other.posting_id
     OR (${of('c', [...NEGATED, ...REPEATED])}) IS DISTINCT FROM (${of('-other', NEGATED)}, ${of('other', REPEATED)}))`,
    sameNumber(false),
  ),
  wrongWhen(
    'flags',
    'It is marked as reversed, but has no reversal.',
    'NOT c.reversal AND c.reversal_reason IS NOT NULL AND other.claim_number IS NULL',
    sameNumber(true),
  ),
  wrongWhen(
    'flags',
    'It has a reversal, but is not marked with the same reason.',
    'c.reversal AND (other.reversal_reason IS NULL OR other.reversal_reason IS DISTINCT FROM c.adjustment_reason)',
    sameNumber(false),
  ),
  wrongWhen(
    'flags',
    'It is marked as split, but has no split.',
    'NOT c.reversal AND c.has_split AND other.claim_number IS NULL',
    neighbor('after'),
  ),
  wrongWhen(
    'flags',
    'It is a split, but no finalized claim before it is marked as split.',
    `${IS_SPLIT} AND (other.has_split IS NOT TRUE OR other.posting_id IS NULL)`,
    neighbor('before'),
  ),
  wrongWhen(
    'split',
    'It replaces a payable claim that has no reversal, so the service is paid twice.',
    `${IS_SPLIT} AND other.status = 'payable'
     AND NOT EXISTS (SELECT FROM claim_rows r WHERE r.claim_number = other.claim_number AND r.reversal)`,
    neighbor('before'),
  ),
  wrongWhen(
    'posting',
    'It is finalized, but is held or belongs to no posting.',
    `c.posting_id IS NOT NULL AND (c.post_date IS NULL OR c.hold_reasons <> '{}')`,
  ),
  wrongWhen(
    'remittance',
    'This denial and its split were both remitted, but no 835 mirrors the denial.',
    `c.status = 'denied' AND c.has_split AND ${isRemittedSql('c')} AND ${isRemittedSql('other')}
     AND NOT ${isMirroredSql('c')}`,
    neighbor('after'),
  ),
  wrongWhen(
    'remittance',
    'An 835 mirrors it, but it is not a remitted denial with a split.',
    `${isMirroredSql('c')} AND NOT c.reversal
     AND NOT (c.status = 'denied' AND c.has_split AND ${isRemittedSql('c')})`,
  ),
];
