import type { CalendarDate } from '#kernel';
import type { FunctionalGroup, InterchangeHeader } from '../reading/envelopes';
import { type GroupOptions, InterchangeWriter, type X12Version } from '../writing/interchange-writer';
import { x12Text } from '../writing/segment-text';

/** What the replying side gives to each interchange that it writes. */
export interface ReplyStamp {
  controlNumber: number;
  date: CalendarDate;
  /** `HHMM`. */
  time?: string;
}

const QUALIFIERS = ['01', '14', '20', '27', '28', '29', '30', '33', 'ZZ'];

/** An interchange back to the sender of `header`. A test is answered as a test. */
export function replyTo(header: InterchangeHeader, version: X12Version, stamp: ReplyStamp): InterchangeWriter {
  const qualifier = (sent: string) => (QUALIFIERS.includes(sent) ? sent : 'ZZ');
  return new InterchangeWriter({
    ...stamp,
    version,
    sender: x12Text(header.receiver) || 'UNKNOWN',
    senderQualifier: qualifier(header.receiverQualifier),
    receiver: x12Text(header.sender) || 'UNKNOWN',
    receiverQualifier: qualifier(header.senderQualifier),
    test: header.test,
  });
}

/** A group back to the sender of `group`. */
export function replyGroup(
  group: Pick<FunctionalGroup, 'sender' | 'receiver'>,
  functionalId: string,
  guide: string,
): GroupOptions {
  return {
    functionalId,
    guide,
    sender: x12Text(group.receiver) || undefined,
    receiver: x12Text(group.sender) || undefined,
  };
}
