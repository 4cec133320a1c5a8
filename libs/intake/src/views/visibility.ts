import type { Scope } from '#access';
import type { Where } from '#database';

/** The SQL for a row, known as `alias`, whose `board` and `upi` lie within the viewer's scope. */
export function within(viewer: Scope, where: Where, alias: string): string {
  const limits = (['board', 'upi'] as const).filter((owner) => viewer[owner] !== null);
  return limits.map((owner) => `${alias}.${owner} = ${where.bind(viewer[owner])}`).join(' AND ') || 'true';
}

/** Someone of the viewer's scope sent the file, and so knows its bytes. */
export function sentBy(viewer: Scope, where: Where): string {
  return `EXISTS (SELECT FROM file_deliveries own WHERE own.file_id = files.id AND ${within(viewer, where, 'own')})`;
}

/** The file is addressed to the viewer's board, or holds what the viewer's board or provider received or submitted. */
export function concerns(viewer: Scope, where: Where, board?: string): string {
  const tables = viewer.upi === null ? ['file_interchanges', 'file_totals'] : ['file_totals'];
  const parts = `${within(viewer, where, 'part')}${board === undefined ? '' : ` AND part.board = ${where.bind(board)}`}`;
  return tables
    .map((table) => `EXISTS (SELECT FROM ${table} part WHERE part.file_id = files.id AND ${parts})`)
    .join(' OR ');
}

export function visibleTo(viewer: Scope, where: Where): string {
  return `${sentBy(viewer, where)} OR ${concerns(viewer, where)}`;
}

/** How a file stands to a viewer. */
export interface FileAccess extends Scope {
  /** What lies outside the viewer's scope is shown as rejected to a sender, and not at all to anyone else. */
  isSender: boolean;
}

/** Its name, its sender and what lies outside its interchanges: for its senders and for staff. */
export function seesFileItself({ upi, isSender }: FileAccess): boolean {
  return isSender || upi === null;
}

/** An envelope may hold any provider's submissions, so a provider sees it only in a file that it sent. */
export function seesEnvelope({ board, upi, isSender }: FileAccess, envelopeBoard: string | null): boolean {
  return isSender || (upi === null && envelopeBoard === board);
}
