import { parseCompactDate } from '#kernel';
import type { InterchangeHeader } from './envelopes';
import type { InterchangeStart } from './interchange-start';
import { type Problem, quoted } from './problem';
import type { Segment } from './segment';

export function readHeader(isa: Segment): InterchangeHeader {
  return {
    senderQualifier: isa.code(5),
    sender: isa.text(6),
    receiverQualifier: isa.code(7),
    receiver: isa.text(8),
    date: isa.text(9).slice(-6),
    time: isa.text(10),
    version: isa.text(12).startsWith('004') ? '4010' : '5010',
    controlNumber: isa.text(13),
    acknowledgmentRequested: isa.text(14) === '1',
    test: isa.code(15) === 'T',
  };
}

export function checkIsa(isa: Segment, irregular: InterchangeStart['irregular']): Problem[] {
  const problems: Problem[] = [];
  const fault = (code: string, message: string) =>
    problems.push({ level: 'interchange', segment: isa.number, code, message });
  const warn = (message: string) => problems.push({ level: 'warning', segment: isa.number, message });

  if (isa.text(6) === '') fault('006', 'ISA06, the sender, is empty.');
  if (isa.text(8) === '') fault('008', 'ISA08, the receiver, is empty. It must name the board.');
  if (!/^\d{1,9}$/.test(isa.text(13))) {
    fault('018', `ISA13, the control number, is ${quoted(isa.text(13))}. It must be nine digits.`);
  }
  // A guess here would pay a test or drop real claims.
  if (!['P', 'T'].includes(isa.code(15))) {
    fault('020', `ISA15 is ${quoted(isa.text(15))}. It must be P for production or T for a test.`);
  }

  if (irregular === 'wrapped') warn('The text is wrapped into lines. The line breaks were ignored.');
  if (irregular === 'unpadded') {
    warn('The fields of the ISA do not have their fixed widths. They were read by their separators.');
  }
  if (!parseCompactDate(`20${isa.text(9).slice(-6)}`)) warn(`ISA09 is ${quoted(isa.text(9))}, which is no date.`);
  if (isa.text(12) === '00501' && !isa.delimiters.repetition) {
    warn(`ISA11 is ${quoted(isa.text(11))}. In 5010 it should be the repetition separator, such as ^.`);
  }
  return problems;
}

/** Control numbers are the same with or without leading zeros. */
export function sameControlNumber(one: string, other: string): boolean {
  return one.replace(/^0+(?=.)/, '') === other.replace(/^0+(?=.)/, '');
}
