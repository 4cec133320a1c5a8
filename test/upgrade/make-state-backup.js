// Leaves a claim in each position with the state on a built checkout of 0.1.0, and writes state.backup.
// Usage: node test/upgrade/make-state-backup.js CHECKOUT
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { visit } = require('./player');
const { checkout, withReleasedOffice } = require('./released-office');
const { claimFile } = require('./x12');

const NAMES = ['reversed', 'unsent', 'paidTwice', 'deniedSplit', 'inFlight', 'paidLate', 'takenBack'];
const member = { uci: '4100001', name: 'MEDICAID', born: '1980-03-14' };

function answerFile(trace, answers) {
  const total = answers.reduce((sum, [, , , paid]) => sum + paid, 0);
  const claims = answers.map(([number, ...amounts]) => `CLP*${number}*${amounts.join('*')}**MC*S${number}`);
  const set = [
    'ST*835*0001',
    `BPR*I*${total}*C*CHK`,
    `TRN*1*${trace}*1999999999`,
    'N1*PR*STATE',
    'N1*PE*BOARD*XX*1999999018',
    'LX*1',
    ...claims,
  ];
  const header =
    'ISA*00*          *00*          *ZZ*MEDICAID       *ZZ*CLAIMBOARD     *261118*1200*^*00501*000000001*0*P*:';
  const group = 'GS*HP*MEDICAID*CLAIMBOARD*20261118*1200*1*X*005010X221A1';
  return [header, group, ...set, `SE*${set.length + 1}*0001`, 'GE*1*1', 'IEA*1*000000001', ''].join('~\n');
}

void withReleasedOffice('2026-11-02', async (office, folder) => {
  const week = async (day) => {
    await office.on(day).run('cycle', '--out', folder);
    await office.run('medicaid', 'extract', '--out', folder);
  };
  const post = (trace, answers) =>
    office.run('medicaid', 'post', office.write(`${trace}.835`, answerFile(trace, answers)));
  const cut = (claim) => office.run('claims', 'correct', claim, '--reason', 'MCDUN', '--units', '2');
  const split = (claim) => claim.replace(/0$/, 'A');

  await office.run('import', join(checkout, 'example/reference'));
  const submissions = NAMES.map((control, at) => ({ control, member, lines: [visit(`1${at}`)] }));
  await office.run('submit', office.write('claims.837', claimFile('2026-11-02', 1, submissions)));
  const n = Object.fromEntries((await office.run('claims', 'list')).map((claim, at) => [NAMES[at], claim.claimNumber]));
  await week('2026-11-09');
  await post(
    'FIRST',
    NAMES.map((name) => (name === 'paidLate' ? [n[name], 4, 90, 0] : [n[name], 1, 90, 90])),
  );
  await office.run('claims', 'reverse', n.reversed, '--reason', 'MCDWC');
  for (const claim of [n.paidTwice, n.deniedSplit, n.inFlight]) await cut(claim);
  await week('2026-11-16');
  const { items } = await post('SECOND', [
    [split(n.paidTwice), 1, 45, 45],
    [split(n.deniedSplit), 4, 45, 0],
    [n.paidLate, 1, 90, 90],
    [n.takenBack, 22, -90, -90],
  ]);
  for (const { id, kind } of items)
    await office.run('medicaid', 'resolve', `${id}`, '--note', 'Seen', ...(kind === 'takeBack' ? ['--book'] : []));
  await cut(n.unsent);
  await office.on('2026-11-23').run('cycle', '--out', folder);
  rmSync(join(__dirname, 'state.backup'), { force: true });
  await office.run('backup', join(__dirname, 'state.backup'));
});
