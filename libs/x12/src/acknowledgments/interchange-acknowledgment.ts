import { compactDate, parseCompactDate } from '#kernel';
import type { InterchangeHeader } from '../reading/envelopes';
import { isFault, type Problem } from '../reading/problem';
import { type ReplyStamp, replyTo } from './reply';

/** A whole interchange with one TA1. A field of the ISA that is not fit to echo is replaced. */
export function interchangeAcknowledgment(
  header: InterchangeHeader,
  problems: readonly Problem[],
  stamp: ReplyStamp,
): string {
  const fault = problems.find(isFault);
  const controlNumber = (/^\d{1,9}$/.test(header.controlNumber) ? header.controlNumber : '').padStart(9, '0');
  const date = parseCompactDate(`20${header.date}`) ? header.date : compactDate(stamp.date).slice(2);
  const time = /^([01]\d|2[0-3])[0-5]\d$/.test(header.time) ? header.time : '0000';
  return replyTo(header, header.version, stamp)
    .add('TA1', controlNumber, date, time, fault ? 'R' : 'A', fault ? (fault.code ?? '024') : '000')
    .end();
}
