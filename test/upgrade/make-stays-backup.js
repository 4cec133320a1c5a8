// Pays stays that a built checkout of 0.1.0 decides by their first day, and writes stays.backup.
// Usage: node test/upgrade/make-stays-backup.js CHECKOUT
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { checkout, withReleasedOffice } = require('./released-office');
const { claimFile } = require('./x12');

const stay = { from: '2026-09-26', to: '2026-10-06', days: 10 };
const MEMBERS = [
  { uci: '4100005', name: 'ENDED', born: '1968-01-09' },
  { uci: '4100007', name: 'LOCAL', born: '1984-04-04' },
  { uci: '4100099', name: 'LATE', born: '1990-01-01' },
];

void withReleasedOffice('2026-11-02', async (office, folder) => {
  const load = (kind, ...lines) => office.run('import', kind, office.write(`${kind}.csv`, lines.join('\n')));
  await office.run('import', join(checkout, 'example/reference'));
  await load(
    'procedures',
    'procedure,description,system,modifiers,medicaid_modifiers',
    'H0018,Residential day,AD,HF,HF',
  );
  await load('rates', 'contract,procedure,from,rate', 'N45,H0018,2025-07-01,100', 'M45,H0018,2025-07-01,100');
  await load('members', 'uci,last_name,first_name,birth_date,sex', '4100099,SAMPLE,LATE,1990-01-01,F');
  await load(
    'eligibility',
    'uci,plan,from,medicaid_id',
    '4100007,MHMCD25STD,2026-10-01,910000000007',
    '4100099,MHMCD25STD,2026-10-02,910000000099',
  );
  const submissions = MEMBERS.map((member) => ({ control: member.name, member, stay }));
  await office.run('submit', office.write('stays.837', claimFile('2026-11-02', 1, submissions)));
  await office.on('2026-11-09').run('cycle', '--out', folder);
  rmSync(join(__dirname, 'stays.backup'), { force: true });
  await office.run('backup', join(__dirname, 'stays.backup'));
});
