// Plays the stories on a built checkout of 0.1.0, and writes this folder's backup and rules.
// Usage: node test/upgrade/make-backup.js CHECKOUT
const { readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { castsOf, Player } = require('./player');
const { checkout, withReleasedOffice } = require('./released-office');
const { STORIES } = require('./stories');

const WEEKS = ['2026-10-19', '2026-10-27', '2026-11-04', '2026-11-12', '2026-11-28', '2026-12-06'];
const DAYS = ['2026-12-14', '2026-12-15', '2026-12-16', '2026-12-17', '2026-12-18', '2026-12-19'];

const weekAfter = (day) => new Date(Date.parse(day) + 7 * 86_400_000).toISOString().slice(0, 10);

const LARGE_CLAIMS = {
  name: 'large-claim',
  priority: 400,
  conditions: { all: [{ fact: 'allowed', operator: 'greaterThan', value: 800 }] },
  event: { type: 'hold', params: { reason: 'xxxUN' } },
};

async function loadReference(office, casts) {
  const load = (kind, ...lines) => office.run('import', kind, office.write(`${kind}.csv`, lines.flat().join('\n')));
  const members = casts.flatMap(({ member, other }) => [member, other]);
  const medicaidId = ({ uci, plan }) => (plan.includes('MCD') ? `92000${uci}` : '');
  await office.run('import', join(checkout, 'example/reference'));
  await office.run('import', join(checkout, 'example/residential-reference'));
  await load('rates', 'contract,procedure,from,rate', 'N45,H0018,2025-07-01,100');
  await load(
    'members',
    'uci,last_name,first_name,birth_date,sex',
    members.map(({ uci, name, born }) => `${uci},SAMPLE,${name},${born},F`),
  );
  await load(
    'eligibility',
    'uci,plan,from,medicaid_id',
    members.map((member) => `${member.uci},${member.plan},2025-07-01,${medicaidId(member)}`),
  );
  await office.run('rules', 'load', office.write('large.json', JSON.stringify(LARGE_CLAIMS)), '--board', '25B');
}

async function exportedRules(office, out, ...scope) {
  await office.run('rules', 'export', '--out', out, ...scope);
  return Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'utf8')]));
}

async function make(office, folder) {
  const casts = castsOf(STORIES);
  await loadReference(office, casts);
  const player = new Player(office, 1000);
  for (const [way, days] of Object.entries({ finalized: WEEKS, open: DAYS })) {
    player.began = days[0];
    for (const [at, day] of days.entries()) {
      const moves = casts.filter((cast) => cast.way === way).map((cast) => [cast, cast.story.steps[at]]);
      await player.play(day, moves);
      if (way === 'finalized') await office.on(weekAfter(day)).run('cycle', '--out', join(folder, 'paid'));
    }
  }
  const exported = {
    state: await exportedRules(office, join(folder, 'state')),
    board: await exportedRules(office, join(folder, 'board'), '--board', '25B'),
  };
  writeFileSync(join(__dirname, 'exported-rules.json.gz'), gzipSync(JSON.stringify(exported)));
  writeFileSync(join(__dirname, 'claims.json.gz'), gzipSync(JSON.stringify(await office.run('claims', 'list'))));
  rmSync(join(__dirname, 'database.backup'), { force: true });
  await office.run('backup', join(__dirname, 'database.backup'));
}

void withReleasedOffice(WEEKS[0], make);
