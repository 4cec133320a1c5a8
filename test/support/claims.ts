import { ClaimQueryService } from '#claims';
import { COUNSELING, edited, withBody } from './x12-files';

const MEMBERS = {
  4100001: ['MEDICAID', '19800314'],
  4100002: ['SLIDING', '19750702'],
  4100003: ['DEDUCTIBLE', '19921130'],
  4100004: ['CHILD', '20120521'],
  4100005: ['ENDED', '19680109'],
  4100006: ['NEIGHBOR', '19880917'],
  4100007: ['LOCAL', '19840404'],
  4100008: ['VISITOR', '19791212'],
  4199999: ['PREVENTION', '19700101'],
};

/** The example's members, by what sets each apart. */
export const [MEDICAID, SLIDING, DEDUCTIBLE, CHILD, ENDED, NEIGHBOR, LOCAL, VISITOR, PSEUDO] = Object.keys(MEMBERS);

let controlNumber = 100;

function lineText(
  {
    id,
    date = '2026-10-05',
    service = 'H0004:HE',
    units = 4,
    billed = 100,
    measure = 'UN',
    place = '',
    pointers = '1',
    answers = [],
    by,
  },
  index,
) {
  const dates = date.includes(' ')
    ? `RD8*${date.replaceAll('-', '').replace(' ', '-')}`
    : `D8*${date.replaceAll('-', '')}`;
  return [
    `LX*${index + 1}`,
    `SV1*HC:${service}*${billed}*${measure}*${units}*${place}**${pointers}`,
    `DTP*472*${dates}`,
    id && `REF*6R*${id}`,
    by && `NM1*82*1*SAMPLE*STAFF****XX*${by}`,
    ...answers.flatMap(({ by = 'P', paid, cas = [], bundledInto = '' }) => [
      `SVD*PAYER${by}*${paid}*HC:${service}**${units}*${bundledInto}`.replace(/\*$/, ''),
      ...casText(cas),
      'DTP*573*D8*20261020',
    ]),
  ];
}

/** Each is `GROUP CODE AMOUNT`. */
const casText = (adjustments) => adjustments.map((words) => `CAS*${words.replaceAll(' ', '*')}`);

/** Loop 2320. A payer is known by its order, which is what a line's `answers` give as `by`. */
export function payerText({ order = 'P', paid, cas = [] }) {
  return [
    `SBR*${order}*01*******CI`,
    ...casText(cas),
    paid !== undefined && `AMT*D*${paid}`,
    'OI***Y***Y',
    'NM1*IL*1*HOLDER*OTHER****MI*X1',
    `NM1*PR*2*CARRIER ${order}*****PI*PAYER${order}`,
  ];
}

function submissionText(submission, index) {
  const { uci = MEDICAID, diagnosis = 'F329', replaces, voids, names, otherPaid, lines = [submission] } = submission;
  const { payers = otherPaid ? [{ paid: otherPaid }] : [], order = 'PST'[submission.payers?.length ?? 0] } = submission;
  const [firstName, birthDate] = MEMBERS[uci] ?? ['CLIENT', '19900101'];
  const total = lines.reduce((cents, { billed = 100 }) => cents + Math.round(billed * 100), 0) / 100;
  return [
    `HL*${index + 2}*1*22*0`,
    `SBR*${order}*18*******ZZ`,
    `NM1*IL*1*SAMPLE*${submission.firstName ?? firstName}****MI*${uci}`,
    `DMG*D8*${submission.born ?? birthDate}*U`,
    'NM1*PR*2*MACSIS*****PI*MACSIS',
    `CLM*${submission.control ?? lines[0].id ?? (uci === MEDICAID ? 'P1' : `P${uci}`)}*${total}***11:B:${voids ? 8 : replaces ? 7 : 1}*Y*A*Y*Y${submission.delay ? `***********${submission.delay}` : ''}`,
    (replaces ?? voids ?? names) && `REF*F8*${replaces ?? voids ?? names}`,
    `HI*ABK:${diagnosis}`,
    payers.map(payerText),
    lines.map(lineText),
  ];
}

/**
 * An 837P from the example's counseling center. A submission is one line, or has `lines`. `by` is a practitioner's NPI. A line is by
 * default 4 units of H0004 HE on 2026-10-05, billed at 100.00: 90.00 from Medicaid, at 22.50 a unit.
 */
export function claimFile(submissions, made = '2026-11-02 09:00') {
  const number = String(++controlNumber).padStart(9, '0');
  const envelope = edited(COUNSELING, [/000000001(?=\*0\*P|~)/g, number]).replace(
    '20261102*0900*CH',
    `${made.replace(/[-:]/g, '').replace(' ', '*')}*CH`,
  );
  return withBody(submissions.map(submissionText).flat(3).filter(Boolean).join('\n'), envelope);
}

export async function claimsOf(office, filter = {}) {
  const rows = [];
  for await (const batch of office.get(ClaimQueryService).stream(office.actor, filter)) rows.push(...batch);
  return rows;
}

/** Takes a file in on the office's date. Gives the rows that it added, with the codes of its errors and warnings as `problems`. */
export function send(office, ...submissions) {
  return sendMade(office, undefined, ...submissions);
}

/** The same, for a set that its sender made at `YYYY-MM-DD HH:MM`. */
export async function sendMade(office, made, ...submissions) {
  const key = (row) => `${row.claimNumber} ${row.reversal}`;
  const known = new Set((await claimsOf(office)).map(key));
  const { files } = await office.run('submit', office.write('sent.837', claimFile(submissions, made)));
  const rows = (await claimsOf(office)).filter((row) => !known.has(key(row)));
  return Object.defineProperties(rows, {
    report: { value: () => office.run('files', 'report', String(files[0].id)) },
    problems: { value: files[0].problems.map(({ code }) => code) },
  });
}

export async function sendOne(office, submission = {}) {
  return (await send(office, submission))[0].claimNumber;
}

/** A row in a few words: `payable 90.00`, `denied DUPLC`, `reversal MCDUN -90.00`, `held MCDWC 90.00`. */
export function told({ reversal, status, notCoveredReason, holdReasons, adjustmentReason, net }) {
  if (reversal) return `reversal ${adjustmentReason} ${net}`;
  if (status === 'denied') return `denied ${notCoveredReason}`;
  return [holdReasons.length > 0 ? `held ${holdReasons.join(' ')}` : 'payable', notCoveredReason, net]
    .filter(Boolean)
    .join(' ');
}

/** A claim, its reversals and its splits, in order. */
export async function family(office, claimNumber) {
  return (await claimsOf(office, { number: claimNumber })).map(told);
}
