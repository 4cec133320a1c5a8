import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Actor, AuditService, type Scope, whereInScope } from '#access';
import { cursorKey, DatabaseService, type Page, pageOf, type PageRequest, pageSize, type RowOf } from '#database';
import {
  type CalendarDate,
  type Cents,
  Clock,
  formatDollars,
  formatMoney,
  least,
  minus,
  negate,
  notFound,
  percentOf,
  plus,
  Refusal,
  required,
} from '#kernel';
import { StateClaimRowEntity } from '../entities/state-claim-row.entity';
import { STATE_ITEMS, StateItemEntity } from '../entities/state-item.entity';
import { jsonRecords } from './json-records';
import { storable } from './storable-text';
import { ITEM_MESSAGES, type ItemKind } from './answer-effect';

/** Something in the state's answer that a person must look at. */
export interface StateItem {
  id: number;
  kind: ItemKind;
  /** Null when it is about no claim of ours, and the state's own staff posted the answer. */
  board: string | null;
  upi: string | null;
  /** As the state gave it. */
  claimNumber: string | null;
  amount: string;
  codes: string[];
  traceNumber: string;
  file: string;
  listedDate: CalendarDate;
  message: string;
  resolvedDate: CalendarDate | null;
  resolvedBy: string | null;
  note: string | null;
  /** It was resolved into its claim's payment and FFP. */
  booked: boolean;
}

export interface NewStateItem extends Pick<
  StateItemEntity,
  'kind' | 'board' | 'upi' | 'claimNumber' | 'amount' | 'codes' | 'traceNumber'
> {
  /** What else tells it from another of its kind. It leaves out the envelope, so that no answer is listed twice. */
  identity: unknown[];
  detail?: string | null;
}

export interface StateItemFilter extends PageRequest {
  board?: string | undefined;
  /** Open ones by default. */
  resolved?: boolean | undefined;
}

/** The rest wait until it is resolved. */
const LISTED = STATE_ITEMS.omit('id', 'resolvedDate', 'resolvedBy', 'note', 'bookedPaid', 'bookedFfp');

// prettier-ignore
const SHOWN = STATE_ITEMS.pick(
  'id', 'kind', 'board', 'upi', 'claimNumber', 'amount', 'codes', 'traceNumber', 'file', 'listedDate', 'message',
  'resolvedDate', 'resolvedBy', 'note',
);
const COLUMNS = `${SHOWN.sql}, booked_paid IS NOT NULL AS booked`;

type ItemRow = RowOf<typeof SHOWN> & { booked: boolean };

const viewOf = (row: ItemRow): StateItem => ({ ...row, amount: formatMoney(row.amount) });

@Injectable()
export class StateItemService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
  ) {}

  /** Gives those that were not listed before. */
  async add(file: string, items: readonly NewStateItem[]): Promise<StateItem[]> {
    if (items.length === 0) return [];
    const listedDate = this.clock.today();
    const rows = items.map(({ kind, board, upi, claimNumber, amount, codes, traceNumber, identity, detail }) => ({
      fingerprint: createHash('sha256')
        .update(JSON.stringify([kind, board, claimNumber, amount, codes, identity]))
        .digest('base64'),
      kind,
      board,
      upi,
      amount,
      codes: codes.map(storable),
      file: storable(file),
      claimNumber: claimNumber && storable(claimNumber),
      traceNumber: storable(traceNumber),
      listedDate,
      message: detail ? `${ITEM_MESSAGES[kind]} ${detail}` : ITEM_MESSAGES[kind],
    }));
    const given = LISTED.names.join(', ');
    // In the order of the unique index, so that two posts at once cannot deadlock on it.
    const added = await this.database.query<ItemRow>(
      `INSERT INTO state_items (${given})
       SELECT ${given} FROM json_populate_recordset(NULL::state_items, $1) ORDER BY claim_number, fingerprint
       ON CONFLICT (fingerprint) DO NOTHING RETURNING ${COLUMNS}`,
      [jsonRecords(LISTED, rows)],
    );
    return added.map(viewOf);
  }

  /** Oldest first. */
  async list(scope: Scope, filter: StateItemFilter = {}): Promise<Page<StateItem>> {
    const where = whereInScope(scope)
      .andIfGiven('board = ?', filter.board)
      .and('(resolved_date IS NOT NULL) = ?', filter.resolved ?? false)
      .andIfGiven('id > ?', cursorKey(filter, 'number')[0]);
    const sql = `SELECT ${COLUMNS} FROM state_items WHERE ${where.sql} ORDER BY id LIMIT ${pageSize(filter) + 1}`;
    return pageOf(await this.database.query<ItemRow>(sql, where.values), filter, (row) => [row.id], viewOf);
  }

  async countOpen(scope: Scope, board?: string): Promise<number> {
    const where = whereInScope(scope).andIfGiven('board = ?', board);
    const sql = `SELECT count(*) FROM state_items WHERE resolved_date IS NULL AND ${where.sql}`;
    return (await this.database.one<{ count: number }>(sql, where.values)).count;
  }

  /** Takes it off the list. With `book`, its amount also counts toward the claim's FFP. No provider's money moves. */
  resolve(actor: Actor, id: number, note: string, { book = false } = {}): Promise<StateItem> {
    return this.database.transaction(async () => {
      const where = whereInScope(actor).and('id = ?', id);
      const sql = `SELECT ${COLUMNS} FROM state_items WHERE ${where.sql} FOR UPDATE`;
      const item = await this.database.first<ItemRow>(sql, where.values);
      if (!item) throw notFound(`item ${id}`);
      if (item.resolvedDate) throw new Refusal('ALREADY_RESOLVED', `Item ${id} was resolved on ${item.resolvedDate}.`);
      const booking = book ? await this.bookingOf(item) : {};
      const details = { booked: book };
      await this.audit.record(actor, { action: 'medicaid.resolve', subject: String(id), board: item.board, details });
      const resolution = { resolvedDate: this.clock.today(), resolvedBy: actor.name, note };
      await this.database.repository(StateItemEntity).update(id, { ...resolution, ...booking });
      return viewOf({ ...item, ...resolution, booked: book });
    });
  }

  /** FFP is figured again on the claim's new total, so that taking all of it back leaves no cent of rounding. */
  private async bookingOf({
    id,
    kind,
    claimNumber,
    amount,
  }: ItemRow): Promise<{ bookedPaid: Cents; bookedFfp: Cents }> {
    const refusal = (why: string) => new Refusal('NOT_BOOKABLE', `Item ${id} cannot be booked: ${why}.`);
    if (kind !== 'takeBack' && kind !== 'paidAgain') throw refusal('only a take-back or a further payment can');
    await this.database.execute('SELECT FROM state_claims WHERE claim_number = $1 FOR UPDATE', [claimNumber]);
    const claim = await this.database
      .repository(StateClaimRowEntity)
      .findOneBy({ claimNumber: required(claimNumber, 'its claim'), standing: 'paid' });
    if (!claim) throw refusal('no payment by the state is recorded for its claim');
    const statePaid = required(claim.statePaid, "the state's payment");
    const bookedPaid = kind === 'takeBack' ? least(amount, negate(amount)) : amount;
    const total = plus(statePaid, bookedPaid);
    if (total < 0) throw refusal(`only ${formatDollars(statePaid)} is recorded as paid`);
    const ffp = percentOf(total, required(claim.ffpPercent, 'its FFP percentage'));
    return { bookedPaid, bookedFfp: minus(ffp, required(claim.ffp, 'its FFP')) };
  }
}
