import type { ImplementationGuide } from '../guides/guide';
import { defineGuide, indented } from '../guides/notation';

const PLB_ADJUSTMENT = '(ID2-2! AN50) MONEY';

const SEGMENTS = {
  BPR: 'ID2! MONEY! ID1! ID3-3! ID10 ID2-2 AN3-12 ID3 AN35 AN10-10 AN9-9 ID2-2 AN3-12 ID3 AN35 DT ID3 ID2-2 AN3-12 ID3 AN35',
  CLP: 'AN38! ID2! MONEY! MONEY! MONEY ID2 AN50 AN2 ID1 ID2 ID4 R15 R10 ID1',
  PLB: `AN50! DT! ${Array<string>(6).fill(PLB_ADJUSTMENT).join(' ')}`,
  RDM: 'ID2! AN60 AN256 AN99 AN99',
  SVC: '(ID2-2! AN48! AN2-2 AN2-2 AN2-2 AN2-2 AN80 AN48)! MONEY! MONEY AN48 R15 AN200 R15',
  TS2: 'R18 '.repeat(19),
  TS3: `AN50! AN2! DT! R15! ${'R18 '.repeat(20)}`,
};

// These say the same in any order, so each has a second place, after the others.
const OF_A_CLAIM = 'CAS many, NM1 many, MIA, MOA, REF many, DTM many, PER many, AMT many, QTY many, LQ many';
const OF_A_SERVICE = 'DTM many, CAS many, REF many, AMT many, QTY many, LQ many';

const CLAIMS = `
[2100] many unit: claim payment
  CLP! 01<claim number> 02<claim status> 03<total charge> 04<amount paid>
  ${OF_A_CLAIM}, ${OF_A_CLAIM}
  [2110] many: service payment
    SVC!, ${OF_A_SERVICE}, ${OF_A_SERVICE}`;

// We rely on little of a payer's 835, so what its guide requires beyond that only warns. An LX only groups claims.
const OUTLINE = `
BPR! 02<total paid>, NTE many, TRN~, CUR 02=USD<currency>, REF many, DTM many, REF many
[1000A]~: payer
  N1*PR!, N3, N4, REF many, PER many, REF many
[1000B]~: payee
  N1*PE!, N3, N4, REF many, RDM${CLAIMS}
[2000] many: header number
  LX!, TS3, TS2${indented(2, CLAIMS)}
PLB many`;

/** The 835 as another payer sends it, in 5010 and 4010. */
export const REMITTANCE_GUIDES: readonly ImplementationGuide[] = ['005010X221', '004010X091'].map((release) =>
  defineGuide({ transaction: '835', release, segments: SEGMENTS, outline: OUTLINE }),
);
