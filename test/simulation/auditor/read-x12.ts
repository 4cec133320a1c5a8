import { Readable } from 'node:stream';
import { X12parser } from 'x12-parser';
import { cents } from '../figures';

const segmentsOf = (text) =>
  Readable.from([Buffer.from(text)])
    .pipe(new X12parser())
    .toArray();

function adjustmentsIn(segment) {
  const places = [2, 5, 8, 11, 14, 17].filter((place) => segment[place]);
  return places.map((place) => ({ group: segment[1], reason: segment[place], amount: cents(segment[place + 1]) }));
}

export async function readRemittance(text) {
  const remittance = { amount: 0, trace: '', payerTaxId: '', payeeId: '', claims: [], balances: [] };
  for (const segment of await segmentsOf(text)) {
    const claim = remittance.claims.at(-1);
    switch (segment.name) {
      case 'BPR':
        remittance.amount = cents(segment[2]);
        break;
      case 'TRN':
        Object.assign(remittance, { trace: segment[2], payerTaxId: segment[3].slice(1) });
        break;
      case 'N1':
        if (segment[1] === 'PE') remittance.payeeId = segment[4];
        break;
      case 'CLP': {
        const amounts = { billed: cents(segment[3]), paid: cents(segment[4]) };
        remittance.claims.push({ number: segment[7], reversal: segment[2] === '22', ...amounts, adjustments: [] });
        break;
      }
      case 'NM1':
        if (segment[1] === 'QC') claim.uci = segment[9];
        break;
      case 'SVC':
        claim.line = { billed: cents(segment[2]), paid: cents(segment[3]), units: Number(segment[5] || 1) };
        claim.procedure = segment['1-1'];
        claim.modifier = [segment['1-2'], segment['1-3']].filter(Boolean).sort().join(' ');
        break;
      case 'DTM':
        if (segment[1] === '472' || segment[1] === '150') claim.date = segment[2];
        if (segment[1] === '151') claim.end = segment[2];
        break;
      case 'CAS':
        claim.adjustments.push(...adjustmentsIn(segment));
        break;
      case 'PLB':
        for (const place of [3, 5, 7, 9, 11, 13].filter((each) => segment[each])) {
          remittance.balances.push({
            reason: segment[place],
            reference: segment[`${place}-1`],
            amount: cents(segment[place + 1]),
          });
        }
    }
  }
  return remittance;
}

/** The submissions of an 837P. `lines` are their control numbers, and `services` what they bill. */
export async function readClaimsSent(text) {
  const submissions = [];
  let [subscriber, isOtherPayers] = ['', false];
  for (const segment of await segmentsOf(text)) {
    const submission = submissions.at(-1);
    const kind = `${segment.name} ${segment[1]}`;
    if (segment.name === 'HL') isOtherPayers = false;
    else if (kind === 'NM1 IL' && !isOtherPayers) subscriber = segment[9];
    else if (segment.name === 'CLM') {
      const heading = { control: segment[1], billed: cents(segment[2]), frequency: segment['5-2'] };
      submissions.push({ ...heading, subscriber, otherPaid: {}, lines: [], services: [] });
      isOtherPayers = true;
    } else if (kind === 'REF F8') submission.replaces ??= segment[2];
    else if (kind === 'NM1 82') submission.npi ??= segment[9];
    else if (kind === 'AMT D') submission.paidBefore = cents(segment[2]);
    else if (kind === 'NM1 PR' && isOtherPayers) submission.otherPaid[segment[9]] = submission.paidBefore;
    else if (kind === 'REF 6R') submission.lines.push(segment[2]);
    else if (segment.name === 'SV1') {
      submission.services.push({ procedure: segment['1-1'], modifier: segment['1-2'], units: Number(segment[4]) });
    } else if (kind === 'DTP 472') {
      const [from, to = from] = segment[3].split('-');
      Object.assign(submission.services.at(-1), { from, to });
    }
  }
  return submissions;
}
