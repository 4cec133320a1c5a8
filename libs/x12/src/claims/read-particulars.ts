import type { Loop } from '../guides/loop';
import type { Particulars } from './submission';

/** No contract's code is longer, so a longer note is about something else, such as the client. */
const LONGEST_CONTRACT = 48;

// Loop ids differ between the guides, but the qualifier that opens a party's loop does not.
const RENDERING = ['82'];
const ATTENDING = ['71'];
const SUPERVISING = ['DQ'];
const FACILITY = ['77', 'FA', 'LI', 'TL'];

/** Gives the reader of each line's particulars: what the line says itself, else what its claim says. */
export function particularsOfLines(claim: Loop): (line: Loop) => Particulars {
  const payerId = payerLoop(claim)?.segment('NM1')?.code(9).slice(0, 80) || null;
  const delayReason = claim.segment('CLM')?.code(20).slice(0, 2).replace(/^0/, '') || null;
  const [contract, note] = [contractIn(claim), noteIn(claim)];
  return (line) => {
    const party = (qualifiers: string[]) => partyIn(line, qualifiers) ?? partyIn(claim, qualifiers);
    const facility = party(FACILITY);
    return {
      // An institutional claim names a rendering provider only where that is not the attending one.
      practitioner: npiOf(party(RENDERING) ?? party(ATTENDING)),
      supervisor: npiOf(party(SUPERVISING)),
      facility: npiOf(facility) ?? (facility?.segment('NM1')?.code(3).slice(0, 60) || null),
      delayReason,
      namedContract: contractIn(line) ?? contract,
      contractNote: note ?? noteIn(line),
      payerId,
    };
  };
}

export function payerLoop(claim: Loop): Loop | undefined {
  return claim.ancestor('2000B')?.children.find((child) => child.segment('NM1', 'PR'));
}

function partyIn(loop: Loop, qualifiers: string[]): Loop | undefined {
  for (const child of loop.children) {
    const [opener] = child.segments;
    if (opener?.id === 'NM1' && qualifiers.includes(opener.code(1))) return child;
  }
  return undefined;
}

/** 4010 may name a person by SSN, which is not kept. */
function npiOf(party: Loop | undefined): string | null {
  const name = party?.segment('NM1');
  return (name?.code(8) === 'XX' && name.code(9).slice(0, 80)) || null;
}

function contractIn(loop: Loop): string | null {
  return loop.segment('CN1')?.code(4).slice(0, 50) || null;
}

function noteIn(loop: Loop): string | null {
  const note = loop.segment('NTE', 'ADD');
  return (note && note.lengthOf(2) <= LONGEST_CONTRACT && note.code(2)) || null;
}
