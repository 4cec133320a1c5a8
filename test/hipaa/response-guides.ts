import { defineGuide, indented, inspect } from '#x12';
import { bufferSource } from '#bytes';

/* The responses as a provider's system would read them. pyx12 has no 5010 map for the 271 or the 278. */

const segments = {
  AAA: 'ID1! ID2-2 ID2-2! ID1!',
  EB: 'ID2! ID3-3 ID2^ ID3 AN50 ID2 MONEY R10 ID2-2 R15 ID1 ID1 (ID2-2! AN48! AN2-2 AN2-2 AN2-2 AN2-2)',
  HCR: 'ID2! AN50 ID30^ ID1',
  MSG: 'AN264!',
  STC: '(ID30! ID30! ID2-3) DT! ID2 MONEY MONEY DT ID3-3 DT AN16 (ID30! ID30! ID2-3) (ID30! ID30! ID2-3) AN264',
  SVC: '(ID2-2! AN48! AN2-2 AN2-2 AN2-2 AN2-2)! MONEY! MONEY! AN48 R15 AN99 R15',
  UM: 'ID2! ID1! ID2 (AN2! ID2)',
};

/** Levels nested in turn: each is a loop, its HL code, and what follows the HL. */
const levels = (...all) =>
  all.reduceRight((inner, [loop, code, body]) => `\n${loop}: level${indented(2, `\nHL*${code}!${body}${inner}`)}`, '');

const eligibility = (level) => `, TRN*2 x3
[2100${level}]!: name
  NM1!, REF x9, N3, N4, AAA x9, DMG, DTP x9
  [2110${level}] many: benefit
    EB!, DTP x20, MSG x10
    [2120${level}]: related entities
      LS!, NM1!, LE!`;

const status = (level) => `, NM1!
[2200${level}] many: claim
  TRN*2!, STC! many, REF*1K, REF*BLT, REF*EJ, REF*D9, DTP*472
  [2220${level}] many: line
    SVC!, STC! many, REF*FJ, DTP*472!`;

const DECISION = ', TRN x3, AAA x9, UM, HCR 01=A1|A2|A3|A4|A6|C, REF*BB|NT x2, DTP x4';
const PROVIDER = '\n[2010] many: provider\n  NM1!, N3, N4, PER, PRV';

export const RESPONSE_GUIDES = [
  defineGuide({
    transaction: '271',
    release: '005010X279',
    segments,
    outline: `BHT! 01=0022 02=11${levels(
      ['[2000A]!', '20', ', NM1!'],
      ['[2000B]! many', '21', ', NM1!, AAA x9'],
      ['[2000C] many unit', '22', eligibility('C')],
      ['[2000D] many', '23', eligibility('D')],
    )}`,
  }),
  defineGuide({
    transaction: '277',
    release: '005010X212',
    segments,
    outline: `BHT! 01=0010 02=08 06=DG${levels(
      ['[2000A]! many', '20', ', NM1*PR!'],
      ['[2000B]! many', '21', ', NM1*41!'],
      ['[2000C]! many', '19', ', NM1*1P!'],
      ['[2000D]! many unit', '22', status('D')],
      ['[2000E] many', '23', status('E')],
    )}`,
  }),
  defineGuide({
    transaction: '278',
    release: '005010X217',
    segments,
    outline: `BHT! 01=0007 02=11 06=18|19${levels(
      ['[2000A]!', '20', ', NM1*X3!'],
      ['[2000B]! many', '21', ', NM1!, AAA x9'],
      ['[2000C]! many unit', '22', ', NM1*IL!, AAA x9, DMG'],
      ['[2000E]!', 'EV', `${DECISION}, HI, HSD, MSG${PROVIDER}`],
      ['[2000F] many', 'SS', `${DECISION}, SV1, SV2, MSG${PROVIDER}`],
    )}`,
  }),
];

export function readBack(content) {
  return inspect(bufferSource(content), { guides: RESPONSE_GUIDES });
}
