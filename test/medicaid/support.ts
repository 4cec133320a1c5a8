import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { outFolder } from '../payments/support';
import { sendOne } from '../support/claims';
import { Office } from '../support/office';
import { expectPyx12ToAccept, X12VALID } from '../support/outside';

/** The example week, paid on 2026-11-09. The office then stands on the next day. */
export async function paidWeek(settings = {}) {
  const office = await Office.withExampleWeek(settings);
  await cycle(office, '2026-11-09');
  return office.on('2026-11-10');
}

export function cycle(office, date) {
  return office.on(date).run('cycle', '--out', outFolder(office));
}

/** The number of each line's original claim, by line control number. */
export async function numbersOf(office) {
  const claims = await office.run('claims', 'list');
  const originals = claims.filter((claim) => claim.claimNumber.endsWith('0'));
  return Object.fromEntries(originals.map((claim) => [claim.lineControlNumber, claim.claimNumber]));
}

export async function reversalsOf(office) {
  const claims = await office.run('claims', 'list');
  return claims.filter((claim) => claim.reversal).map((claim) => [claim.lineControlNumber, claim.net]);
}

/** Extracts, and adds the text of the 837s and the claims that they hold. */
export async function extract(office, folder = 'state') {
  const result = await office.run('medicaid', 'extract', '--out', join(office.folder, folder));
  const texts = result.written.filter((path) => path.endsWith('.837')).map((path) => readFileSync(path, 'latin1'));
  return { ...result, texts, sent: [...texts.join('').matchAll(/^CLM\*(\w+)/gm)].map((match) => match[1]) };
}

let envelopes = 0;

/**
 * An 835 as the state would send it. Each answer is its CLP's first four elements, then any further segments. The
 * state's own number is `S` and ours, unless ours is given as `OURS/THEIRS`.
 */
export function state835(answers, { usage = 'P', trailer = [] } = {}) {
  const control = String(++envelopes).padStart(9, '0');
  const cents = answers.reduce((total, [, , , paid]) => total + Math.round(paid * 100), 0);
  const set = [
    'ST*835*0001',
    `BPR*I*${cents / 100}*C*CHK************20261118`,
    `TRN*1*T${envelopes}*1999999999`,
    'N1*PR*STATE',
    'N1*PE*BOARD*XX*1999999018',
    'LX*1',
    ...answers.flatMap(([number, status, charge, paid, ...more]) => [
      `CLP*${number.split('/')[0]}*${status}*${charge}*${paid}**MC*${number.split('/')[1] ?? `S${number}`}`,
      ...more,
    ]),
    ...trailer,
  ];
  return [
    `ISA*00*          *00*          *ZZ*MEDICAID       *ZZ*CLAIMBOARD     *261118*1200*^*00501*${control}*0*${usage}*:`,
    'GS*HP*MEDICAID*CLAIMBOARD*20261118*1200*1*X*005010X221A1',
    ...set,
    `SE*${set.length + 1}*0001`,
    'GE*1*1',
    `IEA*1*${control}`,
    '',
  ].join('~\n');
}

export function post(office, answers, options = {}) {
  const text = state835(answers, options);
  return office.run('medicaid', 'post', office.write(`answer-${envelopes}.835`, text));
}

/** Extracts, and tells each claim in a few words: its number, `original`, `replaces` or `voids`, `REF*F8` and its charge. */
export async function sent(office) {
  const { texts, written } = await extract(office);
  if (X12VALID && texts.length > 0) expectPyx12ToAccept(written.filter((path) => path.endsWith('.837')));
  const claims = texts.join('').matchAll(/^CLM\*(\w+)\*([\d.]+)\*\*\*\d\d:B:(\d)[^~]*~\s*(?:REF\*F8\*(\w+))?/gm);
  const kinds = { 1: 'original', 7: 'replaces', 8: 'voids' };
  return [...claims].map(([, number, charge, kind, named]) =>
    [number, kinds[kind], named, charge].filter(Boolean).join(' '),
  );
}

export const pays = (number, amount = 90) => [number, 1, amount, amount];
export const takesBack = (number, amount = 90) => [number, 22, -amount, -amount];
export const rejects = (number, amount = 90, reason = 31) => [number, 4, amount, 0, `CAS*CO*${reason}*${amount}`];
export const pends = (number, amount = 90) => [number, 1, amount, 0, `CAS*OA*133*${amount}`];

/** A claim that the board paid on 2026-11-09 and sent to the state the next day: by default 4 units for 90.00. */
export async function claimAtState(office, submission = {}) {
  const number = await sendOne(office, submission);
  await cycle(office, '2026-11-09');
  await extract(office.on('2026-11-10'));
  return number;
}

export async function claimPaidByState(office, submission = {}, amount = 90) {
  const number = await claimAtState(office, submission);
  await post(office, [pays(number, amount)]);
  return number;
}

export const split = (number, letter = 'A') => number.slice(0, -1) + letter;

export const itemsOf = async (office) => (await office.run('medicaid', 'items')).map(({ kind }) => kind).sort();
export const problemsOf = async (office) => (await office.run('medicaid', 'errors')).map(({ problem }) => problem);

/** FFP received and owed. */
export const ffpOf = async (office) =>
  (await office.run('medicaid', 'ffp')).flatMap(({ received, owed }) => [received, owed]);

/** What the providers are owed for all claims, in dollars. */
export async function owedTo(office) {
  return (await office.run('claims', 'list')).reduce((cents, { net }) => cents + Math.round(net * 100), 0) / 100;
}

export async function resolve(office, kind, ...flags) {
  const { id } = (await office.run('medicaid', 'items')).find((item) => item.kind === kind);
  return office.run('medicaid', 'resolve', String(id), '--note', 'Checked', ...flags);
}

export const statusRows = async (office) => (await office.run('reports', 'run', 'medicaid-status')).rows;
