import { defineGuide } from '../guides/notation';
import * as shared from './claim-outline';
import { claimOutline, optionalSegments, loops, party, procedure } from './claim-outline';

const SV2 = `SV2! 01!<revenue code> ${procedure('02')} 03!<line's charge> 04!=DA|UN<unit of measure> 05!<number of units>`;
const DATES = 'DTP*096, DTP*434! 02=D8|RD8 03<statement period>, DTP*435';
const OTHER_CODES = 'HI*DR, HI*ABF|BF x2, HI*BBQ|BQ|BO x2, HI*BI x2, HI*BH x2, HI*BE x2, HI*BG x2, HI*TC x2';

const CLAIM_5010 = `
${shared.CLM}
${DATES}, DTP*050, CL1~, PWK x10, CN1, AMT*F3
${shared.CLAIM_REFERENCES}, ${optionalSegments('REF', '4N 9F 9A 9C D9 LU EA P4 G4')}, REF*LX x5
K3 x10, NTE x11, CRC*ZZ
HI*ABK|BK~, ${optionalSegments('HI', 'ABJ|BJ APR|PR ABN|BN BBR|BR|CAH')}, ${OTHER_CODES}, HCP${loops(
  0,
  party('[2310A]', 'attending provider', '71', 'PRV, REF x4'),
  party('[2310B]', 'operating physician', '72', 'REF x4'),
  party('[2310C]', 'other operating physician', 'ZZ', 'REF x4'),
  party('[2310D]', 'rendering provider', '82', 'REF x4'),
  party('[2310E]', 'service facility', '77', 'N3~, N4~, REF x3'),
  party('[2310F]', 'referring provider', 'DN', 'REF x3'),
  shared.otherPayer5010('MIA, MOA'),
)}${loops(
  2,
  party('[2330C]', "other payer's attending provider", '71', 'REF~ x4'),
  party('[2330D]', "other payer's operating physician", '72', 'REF~ x4'),
  party('[2330E]', "other payer's other operating physician", 'ZZ', 'REF~ x4'),
  party('[2330F]', "other payer's service facility", '77', 'REF~ x3'),
  party('[2330G]', "other payer's rendering provider", '82', 'REF~ x4'),
  party('[2330H]', "other payer's referring provider", 'DN', 'REF~ x3'),
  party('[2330I]', "other payer's billing provider", '85', 'REF~ x2'),
)}
[2400]! x999: service line
  LX!, ${SV2}, PWK x10, DTP*472 ${shared.SERVICE_DATE}
  ${shared.LINE_CONTROL_NUMBER}, REF*9B, REF*9D, AMT*GT, AMT*N8, NTE, HCP
  [2410]: drug
    LIN!, CTP~, REF*VY|XZ${loops(
      2,
      party('[2420A]', 'operating physician', '72', 'REF x20'),
      party('[2420B]', 'other operating physician', 'ZZ', 'REF x20'),
      party('[2420C]', 'rendering provider', '82', 'REF x20'),
      party('[2420D]', 'referring provider', 'DN', 'REF x20'),
      shared.LINE_PAYMENT_5010,
    )}`;

const PAYER_4010 = loops(
  0,
  party('[2010BB]', 'card holder', 'AO', 'REF x2'),
  party('[2010BC]!', "payer's name", 'PR', 'N3, N4, REF x3'),
  party('[2010BD]', 'responsible party', 'QD', 'N3!, N4!'),
);

// The guide has no line control number, but senders give one and the 835 returns it.
const CLAIM_4010 = `
${shared.CLM}
${DATES}, CL1, PWK x10, CN1, ${optionalSegments('AMT', 'C5 F3 F5 MA')}
${shared.CLAIM_REFERENCES}, ${optionalSegments('REF', '9C 9A D9 LX 4N G4 EA P4')}, REF*DD x2, REF*9F x2
K3 x10, NTE x11, CR6, CRC*75 x3, CRC*76 x3, CRC*77 x2
HI*BK|ABK, HI*BP|BR, ${OTHER_CODES}, QTY x4, HCP
[2305] x6: home health plan
  CR7!, HSD x12${loops(
    0,
    party('[2310A]', 'attending physician', '71', 'PRV, REF x5'),
    party('[2310B]', 'operating physician', '72', 'PRV, REF x5'),
    party('[2310C]', 'other provider', '73', 'PRV, REF x5'),
    party('[2310D] x2', 'referring provider', 'DN|P3', 'PRV, REF x5'),
    party('[2310E]', 'service facility', 'FA', 'PRV, N3~, N4~, REF x5'),
  )}
[2320] x10: other insurance
  SBR!, CAS x5 01=CO|CR|OA|PI|PR, AMT*C4|D ${shared.PAYER_PAID}, ${optionalSegments('AMT', 'B6 T3 ZZ N1 KF PG AA B1 A8 YT')}
  DMG, OI~, MIA, MOA${loops(
    2,
    shared.OTHER_SUBSCRIBER_4010,
    party('[2330B]~', 'other payer', 'PR', 'N3, N4, DTP*573, REF x3'),
    party('[2330C]', "other payer's patient", 'QC', 'REF x3'),
    party('[2330D]', "other payer's attending provider", '71', 'REF~ x3'),
    party('[2330E]', "other payer's operating provider", '72', 'REF~ x3'),
    party('[2330F]', "other payer's other provider", '73', 'REF~ x3'),
    party('[2330G] x2', "other payer's referring provider", 'DN|P3', 'REF~ x3'),
    party('[2330H]', "other payer's service facility", 'FA', 'REF~ x3'),
  )}
[2400]! x999: service line
  LX!, ${SV2.replace('DA|UN', 'DA|UN|F2')}, SV4, PWK x5, DTP*472 ${shared.SERVICE_DATE}, DTP*866
  ${shared.LINE_CONTROL_NUMBER}, AMT*GT, AMT*N8, HCP
  [2410] x25: drug
    LIN!, CTP, REF*XZ${loops(
      2,
      party('[2420A]', 'attending physician', '71', 'PRV, REF'),
      party('[2420B]', 'operating physician', '72', 'PRV, REF'),
      party('[2420C]', 'other provider', '73', 'PRV, REF'),
      party('[2420D]', 'referring provider', 'DN|P3', 'PRV, REF'),
      shared.LINE_PAYMENT_4010,
    )}`;

export const INSTITUTIONAL_5010 = defineGuide({
  transaction: '837',
  release: '005010X223',
  outline: claimOutline({ version: '5010', payer: shared.PAYER_5010, claim: CLAIM_5010 }),
});

export const INSTITUTIONAL_4010 = defineGuide({
  transaction: '837',
  release: '004010X096',
  segments: { SV4: 'AN30!' },
  outline: claimOutline({ version: '4010', payer: PAYER_4010, claim: CLAIM_4010 }),
});
