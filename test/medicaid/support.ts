import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Office } from '../support/office';

/** The example week, paid on 2026-11-09. The office then stands on the next day. */
export async function paidWeek(settings = {}) {
  const office = await Office.withExampleWeek(settings);
  await cycle(office, '2026-11-09');
  return office.on('2026-11-10');
}

export function cycle(office, date) {
  return office.on(date).run('cycle', '--out', join(office.folder, 'paid'));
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

/** An 835 as the state would send it. Each answer is its CLP's first four elements, then any further segments. */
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
      `CLP*${number}*${status}*${charge}*${paid}**MC*S${number}`,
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
