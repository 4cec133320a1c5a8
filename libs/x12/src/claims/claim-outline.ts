import { indented } from '../guides/notation';
import type { X12Version } from '../writing/interchange-writer';

/** The segments that we rely on in every 837, with what each element means. */
export const CLM =
  'CLM! 01<patient control number> 02<total charge> 05! 05-1<place of service or bill type> 05-3!<claim frequency> ' +
  '08!=Y|N|W 09!';
export const CLAIM_REFERENCES = 'REF*F8 02<original claim number>, REF*G1 02<authorization number>';
export const LINE_CONTROL_NUMBER = 'REF*6R 02<line control number>';
export const SERVICE_DATE = '02=D8|RD8 03<service date>';
export const PAYER_PAID = '02<amount that the other payer paid>';

export function procedure(element: string): string {
  const modifiers = [3, 4, 5, 6].map((component) => `${element}-${component}<modifier>`).join(' ');
  return `${element}-1=HC|ER|HP|IV|N4|WK|ZZ<kind of procedure code> ${element}-2<procedure code> ${modifiers}`;
}

/** A loop that names a party by NM1 and may give its identifiers. We rely on none of them. */
export function party(loop: string, name: string, qualifiers: string, segments: string): string {
  return `${loop}: ${name}\n  NM1*${qualifiers}! 02=1|2, ${segments}`;
}

const HEADER = 'BHT! 01=0019 02=00|18<purpose> 03! 04!<creation date> 05! 06!';

const PARTIES = `
[1000A]!: submitter
  NM1*41! 02=1|2 03! 09!, N2, PER*IC! x2
[1000B]!: receiver
  NM1*40! 03! 09!, N2`;

const BILLING_PROVIDER = "NM1*85! 02=1|2 03! 08=XX|24|34<kind of billing provider id> 09<billing provider's id>";
const PROVIDER_IDS = "02<billing provider's tax id>";
const UPI = "REF*1G 02<billing provider's UPI>";

const PROVIDER_LOOPS: Record<X12Version, string> = {
  '5010': `
[2010AA]!: billing provider's name and address
  ${BILLING_PROVIDER}, N3!, N4!, REF*EI|SY! x2 ${PROVIDER_IDS}, ${UPI}, REF*0B x2, PER*IC x2
[2010AB]: pay-to address
  NM1*87!, N3!, N4!
[2010AC]: pay-to plan
  NM1*PE!, N3!, N4!, REF*2U|FY|NF, REF*EI!`,
  '4010': `
[2010AA]!: billing provider's name and address
  ${BILLING_PROVIDER}, N2, N3!, N4!, REF*EI|SY x2 ${PROVIDER_IDS}, ${UPI}, REF x16, PER*IC x2
[2010AB]: pay-to provider
  NM1*87!, N2, N3!, N4!, REF x5`,
};

interface ClaimParts {
  version: X12Version;
  /** The loops after 2010BA: the payer, and in 4010 others. */
  payer: string;
  /** What loop 2300 holds. */
  claim: string;
}

/** What all 837s share: the header, and the levels of provider, subscriber and patient above the claims. */
export function claimOutline({ version, payer, claim }: ClaimParts): string {
  const old = version === '4010';
  const secondName = old ? ' N2,' : '';
  const identifiers = old ? 'REF*1W|23|IG|SY x5, REF*Y4' : 'REF*SY|1W, REF*Y4, PER*IC';
  return `
${HEADER}${old ? ', REF*87~' : ''}${PARTIES}
[2000A]! many: billing provider level
  HL*20!, PRV*BI|PT, CUR*85 02=USD<currency>${indented(2, PROVIDER_LOOPS[version])}
  [2000B]! many: subscriber level
    HL*22!, SBR! 01=P|S|T|A|B|C|D|E|F|G|H|U<payer order>, PAT
    [2010BA]!: subscriber's name
      NM1*IL! 02=1|2 03! 08!<kind of member id> 09!<member id>,${secondName} N3, N4
      DMG 01!=D8 02<birth date> 03!=F|M|U, ${identifiers}${indented(4, payer)}
    [2300] many unit: claim${indented(6, claim)}
    [2000C] many: patient level
      HL*23!, PAT! 01!
      [2010CA]!: patient's name
        NM1*QC! 03!,${secondName} N3!, N4!, DMG! 01!=D8 02! 03!=F|M|U, ${identifiers}
      [2300]! many unit: claim${indented(8, claim)}`;
}

export const PAYER_5010 = `
[2010BB]!: payer's name
  NM1*PR! 03! 09!, N3, N4, REF*2U|EI|FY|NF x3, REF*G2|LU x2`;

/** The start of loop 2320 in 5010, before the other payer's providers. */
export function otherPayer5010(remittance: string): string {
  return `[2320] x10: other insurance
  SBR!, CAS x5 01=CO|CR|OA|PI|PR, AMT*D ${PAYER_PAID}, AMT*A8, AMT*EAF, OI~, ${remittance}
  [2330A]~: other subscriber
    NM1*IL!, N3, N4, REF*SY x2, REF*IG 02<carrier indicator>
  [2330B]~: other payer
    NM1*PR!, N3, N4, DTP*573, REF*2U|EI|FY|NF x2, REF*G1, REF*9F, REF*T4, REF*F8`;
}

export const OTHER_SUBSCRIBER_4010 = `[2330A]~: other subscriber
  NM1*IL!, N2, N3, N4, REF*IG x3 02<carrier indicator>, REF*1W|23|SY x3`;

export const LINE_PAYMENT_5010 = `[2430] x15: other payer's line payment
  SVD! ${PAYER_PAID}, CAS x5 01=CO|CR|OA|PI|PR, DTP*573~, AMT*EAF`;

export const LINE_PAYMENT_4010 = `[2430] x25: other payer's line payment
  SVD!, CAS x99 01=CO|CR|OA|PI|PR, DTP*573`;

/** One optional segment for each qualifier: `optionalSegments('DTP', '431 454')`. */
export function optionalSegments(id: string, qualifiers: string): string {
  return qualifiers
    .split(' ')
    .map((qualifier) => `${id}*${qualifier}`)
    .join(', ');
}

/** Loops that stand side by side, at a depth in spaces. */
export function loops(spaces: number, ...outlines: string[]): string {
  return indented(spaces, `\n${outlines.join('\n')}`);
}
