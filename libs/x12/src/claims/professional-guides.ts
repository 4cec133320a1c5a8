import { defineGuide } from '../guides/notation';
import * as shared from './claim-outline';
import { claimOutline, optionalSegments, loops, party, procedure } from './claim-outline';

const SV1 =
  `SV1! ${procedure('01')} 02!<line's charge> 03!=UN|MJ<unit of measure> 04!<number of units> ` +
  "05<line's place of service>";

const ADDRESS = 'N3~, N4~';

// A missing HI only warns: the procedure says whether a diagnosis is needed, and the rules deny it as BADDX.
const CLAIM_5010 = `
${shared.CLM}
${optionalSegments('DTP', '431 454 304 453 439 484 455 471 314|360|361 297 296 435 096 444 050')}, DTP*090|091 x2
PWK x10, CN1, AMT*F5
${shared.CLAIM_REFERENCES}, ${optionalSegments('REF', '4N F5 EW 9F X4 9A 9C LX D9 EA P4 1J')}
K3 x10, NTE, CR1, CR2, CRC*07 x3, CRC*E1|E2|E3 x3, CRC*75, CRC*ZZ, HI*BP, HI*BG x2, HI~, HCP${loops(
  0,
  party('[2310A] x2', 'referring provider', 'DN|P3', 'REF x3'),
  party('[2310B]', 'rendering provider', '82', 'PRV, REF x4'),
  party('[2310C]', 'service facility', '77', `${ADDRESS}, REF x3, PER`),
  party('[2310D]', 'supervising provider', 'DQ', 'REF x4'),
  party('[2310E]', 'ambulance pick-up', 'PW', ADDRESS),
  party('[2310F]', 'ambulance drop-off', '45', ADDRESS),
  shared.otherPayer5010('MOA'),
)}${loops(
  2,
  party('[2330C] x2', "other payer's referring provider", 'DN|P3', 'REF~ x3'),
  party('[2330D]', "other payer's rendering provider", '82', 'REF~ x3'),
  party('[2330E]', "other payer's service facility", '77', 'REF~ x3'),
  party('[2330F]', "other payer's supervising provider", 'DQ', 'REF~ x3'),
  party('[2330G]', "other payer's billing provider", '85', 'REF~ x2'),
)}
[2400]! x50: service line
  LX!, ${SV1}, SV5, PWK x11, CR1, CR3, CRC*07 x3, CRC*70, CRC*09
  DTP*472! ${shared.SERVICE_DATE}, ${optionalSegments('DTP', '471 607 463 461 304 011 455 454')}, DTP*738|739 x2
  QTY*PT, QTY*FL, MEA x5, CN1
  ${shared.LINE_CONTROL_NUMBER}, ${optionalSegments('REF', '9B 9D EW X4 F4 BT')}, REF*G1 x5, REF*9F x5
  AMT*T, AMT*F4, K3 x10, NTE*ADD|DCP, NTE*TPO, PS1, HCP
  [2410]: drug
    LIN!, CTP~, REF*VY|XZ${loops(
      2,
      party('[2420A]', 'rendering provider', '82', 'PRV, REF x20'),
      party('[2420B]', 'purchased service provider', 'QB', 'REF x20'),
      party('[2420C]', 'service facility', '77', `${ADDRESS}, REF x3`),
      party('[2420D]', 'supervising provider', 'DQ', 'REF x20'),
      party('[2420E]', 'ordering provider', 'DK', 'N3, N4, REF x20, PER'),
      party('[2420F] x2', 'referring provider', 'DN|P3', 'REF x20'),
      party('[2420G]', 'ambulance pick-up', 'PW', ADDRESS),
      party('[2420H]', 'ambulance drop-off', '45', ADDRESS),
      shared.LINE_PAYMENT_5010,
    )}
  [2440] many: form
    LQ!, FRM~ x99`;

const FACILITY = '77|FA|LI|TL';

const PAYER_4010 = loops(
  0,
  party('[2010BB]!', "payer's name", 'PR', 'N2, N3, N4, REF x3'),
  party('[2010BC]', 'responsible party', 'QD', 'N2, N3!, N4!'),
  party('[2010BD]', 'card holder', 'AO', 'N2, REF x2'),
);

const CLAIM_4010 = `
${shared.CLM}
${optionalSegments('DTP', '938 454 330 304 431 484 455 ABC 471 297 296 435 096')}, DTP*453|360|361 x15, DTP*438|439 x20
DTP*090|091 x2, PWK x10, CN1, ${optionalSegments('AMT', 'MA F5 NE')}
${shared.CLAIM_REFERENCES}, ${optionalSegments('REF', '4N F5 EW 9A 9C LX D9 EA P4')}, REF*9F x2, REF*X4 x3, REF*1S x4
K3 x10, NTE, CR1, CR2, CRC*07 x3, CRC*E1|E2|E3 x3, CRC*75, CRC*ZZ, HI, HCP
[2305] x6: home health plan
  CR7!, HSD x3${loops(
    0,
    party('[2310A] x2', 'referring provider', 'DN|P3', 'PRV, N2, REF x5'),
    party('[2310B]', 'rendering provider', '82', 'PRV, N2, REF x5'),
    party('[2310C]', 'purchased service provider', 'QB', 'REF x5'),
    party('[2310D]', 'service facility', FACILITY, `N2, ${ADDRESS}, REF x5`),
    party('[2310E]', 'supervising provider', 'DQ', 'N2, REF x5'),
  )}
[2320] x10: other insurance
  SBR!, CAS x5 01=CO|CR|OA|PI|PR, AMT*D ${shared.PAYER_PAID}, ${optionalSegments('AMT', 'AAE B6 F2 AU D8 DY F5 T T2')}
  DMG, OI~, MOA${loops(
    2,
    shared.OTHER_SUBSCRIBER_4010,
    party('[2330B]~', 'other payer', 'PR', 'N2, PER x2, DTP*573, REF x6'),
    party('[2330C]', "other payer's patient", 'QC', 'REF x3'),
    party('[2330D] x2', "other payer's referring provider", 'DN|P3', 'REF~ x3'),
    party('[2330E]', "other payer's rendering provider", '82', 'REF~ x3'),
    party('[2330F]', "other payer's purchased service provider", 'QB', 'REF~ x3'),
    party('[2330G]', "other payer's service facility", FACILITY, 'REF~ x3'),
    party('[2330H]', "other payer's supervising provider", 'DQ', 'REF~ x3'),
    party('[2330X]', "other payer's billing provider", '85', 'REF x3'),
  )}
[2400]! x50: service line
  LX!, ${SV1.replace('UN|MJ', 'UN|MJ|F2')}, SV4, SV5, PWK, CR1, CR2 x5, CR3, CR5, CRC*07 x3, CRC*70, CRC*09|11 x2
  DTP*472! ${shared.SERVICE_DATE}, ${optionalSegments('DTP', '607 330 463 461 938 304 011 431 455 453 454 438')}
  DTP*738|739 x2, DTP*119|480|481 x3, QTY x5, MEA x20, CN1
  ${shared.LINE_CONTROL_NUMBER}, ${optionalSegments('REF', '9B 9D EW X4 F4 BT TP OZ|VP')}, REF*9F|G1 x2, REF*1S x4
  ${optionalSegments('AMT', 'T AAE F4')}, K3 x10, NTE, PS1, HSD, HCP
  [2410] x25: drug
    LIN!, CTP, REF*XZ${loops(
      2,
      party('[2420A]', 'rendering provider', '82', 'PRV, N2, REF x5'),
      party('[2420B]', 'purchased service provider', 'QB', 'REF x5'),
      party('[2420C]', 'service facility', FACILITY, `N2, ${ADDRESS}, REF x5`),
      party('[2420D]', 'supervising provider', 'DQ', 'N2, REF x5'),
      party('[2420E]', 'ordering provider', 'DK', 'N2, N3, N4, REF x5, PER'),
      party('[2420F] x2', 'referring provider', 'DN|P3', 'PRV, N2, REF x5'),
      party('[2420G] x4', "other payer's authorization", 'PR', 'REF~ x2'),
      shared.LINE_PAYMENT_4010,
    )}
  [2440] x5: form
    LQ!, FRM~ x99`;

export const PROFESSIONAL_5010 = defineGuide({
  transaction: '837',
  release: '005010X222',
  outline: claimOutline({ version: '5010', payer: shared.PAYER_5010, claim: CLAIM_5010 }),
});

/** It takes the segments that the A1 addenda withdrew, such as N2, since `004010X098` is read too. */
export const PROFESSIONAL_4010 = defineGuide({
  transaction: '837',
  release: '004010X098',
  segments: { SV4: 'AN30!' },
  outline: claimOutline({ version: '4010', payer: PAYER_4010, claim: CLAIM_4010 }),
});
