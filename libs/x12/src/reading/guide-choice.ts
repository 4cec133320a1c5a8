import type { ImplementationGuide } from '../guides/guide';
import { quoted } from './problem';

const TRANSACTIONS: Record<string, string> = {
  '270': 'a 270 eligibility inquiry',
  '271': 'a 271 eligibility response',
  '276': 'a 276 claim status request',
  '277': 'a 277 claim status response or acknowledgment',
  '278': 'a 278 authorization request or response',
  '820': 'an 820 premium payment',
  '824': 'an 824 application advice',
  '834': 'an 834 enrollment',
  '835': 'an 835 remittance advice',
  '837': 'an 837 claim file',
  '997': 'a 997 acknowledgment',
  '999': 'a 999 acknowledgment',
};

const DENTAL = /X(224|097)/;

/** Without its errata: `005010X222A1` is `005010X222`. */
function baseRelease(release: string): string {
  return release.replace(/([AE]\d)+$/, '');
}

/** The guide for a set, or else why there is none, with the code of an IK5. */
export function chooseGuide(
  guides: readonly ImplementationGuide[],
  transaction: string,
  gs08: string,
  st03: string,
): ImplementationGuide | { code: string; message: string } {
  const candidates = guides.filter((guide) => guide.transaction === transaction);
  if (candidates.length === 0) {
    const what = TRANSACTIONS[transaction] ?? `a transaction set of type ${quoted(transaction)}`;
    const taken = [...new Set(guides.map((guide) => guide.transaction))].join(', ');
    const hint = transaction === '835' ? " The state's 835 is posted with `medicaid post`." : '';
    return { code: '1', message: `This is ${what}, which is not taken here. Those taken are: ${taken}.${hint}` };
  }
  const release = baseRelease(st03 || gs08);
  const groupNamesGuide = gs08.length > 6;
  if (groupNamesGuide && baseRelease(gs08) !== release) {
    return { code: 'I6', message: `GS08 names version ${quoted(gs08)} but ST03 names ${quoted(st03)}.` };
  }
  const guide = candidates.find((candidate) => candidate.release === release);
  if (guide) return guide;
  const what = `Version ${quoted(st03 || gs08)}${DENTAL.test(release) ? ' (dental claims)' : ''}`;
  const supported = candidates.map((candidate) => candidate.release).join(', ');
  return { code: 'I6', message: `${what} of the ${transaction} is not supported. Send one of: ${supported}.` };
}
