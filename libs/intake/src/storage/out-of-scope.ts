import type { Scope } from '#access';
import type { Problem } from '#x12';
import type { FileInterchangeEntity } from '../entities';
import type { UnitFinding, UnitResult } from './unit-result';

/*
 * The same bytes can be sent by several people. What one of them may not send is rejected to them,
 * and stays so in their eyes even when someone who may send it has had it accepted.
 */

export const NOT_YOUR_PROVIDER: UnitFinding = {
  level: 'error',
  code: 'NOT_YOUR_PROVIDER',
  message: 'The provider named here is not the one that you send for. Check its NPI, or have that provider send it.',
  status: ['A7', '24', '41'],
};

export function notYourBoard(segment: number): Problem {
  const message = 'ISA08 does not name the board that you send for. Correct it, or send the file to that board.';
  return { level: 'interchange', segment, code: '009', message };
}

export function resultForSender<Detail>(sender: Scope, result: UnitResult<Detail>): UnitResult<Detail> {
  if (sender.upi === null || sender.upi === result.upi) return result;
  return { ...result, upi: null, accepted: false, findings: [NOT_YOUR_PROVIDER], claims: [] };
}

export function interchangeForSender(sender: Scope, interchange: FileInterchangeEntity): FileInterchangeEntity {
  const { board, segment, totals } = interchange;
  if (sender.board === null || board === null || board === sender.board) return interchange;
  const rejected = { accepted: false, problems: [notYourBoard(segment)], rejectedTotals: totals };
  return { ...interchange, ...rejected, board: null, reused: false };
}
