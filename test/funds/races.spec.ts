import { DatabaseService } from '#database';
import { parseMoney } from '#kernel';
import { Tripwire } from '../safety/tripwire';
import { claimFile, claimsOf } from '../support/claims';
import { Office } from '../support/office';
import { launch } from '../support/processes';
import { allocate, visit, withFunds } from './support';

const UCIS = Array.from({ length: 60 }, (_, at) => String(4200001 + at));

let office;

beforeEach(async () => {
  office = await Office.withReference();
  await withFunds(office);
  const members = UCIS.map((uci) => `${uci},SAMPLE${uci},CLIENT,1990-01-01,F`);
  await office.load('members', 'uci,last_name,first_name,birth_date,sex', ...members);
  await office.load('eligibility', 'uci,plan,from', ...UCIS.map((uci) => `${uci},MHNON25STD,2026-01-01`));
});

afterEach(() => office.close());

/** A visit of 150.00 for each of the members on each of the days, day by day. */
const fileOf = (name, ucis, days) =>
  office.write(name, claimFile(days.flatMap((day) => ucis.map((uci) => visit(day, uci)))));
const nets = async () => (await claimsOf(office)).map(({ net }) => parseMoney(net));
const total = async () => (await nets()).reduce((a, b) => a + b, 0);
const inSmallBatches = (...words) => office.commandWith({ CLAIMBOARD_BATCH_LINES: '7' }, ...words);

async function expectSound(results = []) {
  expect(results.filter(({ status }) => status !== 0)).toEqual([]);
  expect((await office.run('verify')).findings).toEqual([]);
  const sql = 'SELECT deadlocks FROM pg_stat_database WHERE datname = current_database()';
  expect(await office.get(DatabaseService).one(sql)).toEqual({ deadlocks: 0 });
}

test('files of different members, taken at once beside other work, spend a ceiling exactly', async () => {
  await allocate(office, 'GRANT 1000', 'LEVY 9000 2');
  const files = [0, 1, 2].map((at) => fileOf(`${at}.837`, UCIS.slice(at * 20, at * 20 + 20), [1, 2]));
  const others = [
    ['reprocess', '--apply'],
    ['funds', 'optimize', '--apply'],
    ['ap', 'finalize'],
  ];
  const commands = [...files.map((file) => ['submit', file]), ...others];
  await expectSound(await Promise.all(commands.map((words) => inSmallBatches(...words))));
  expect(await total()).toBe(1_000_000);
}, 120_000);

test('a first allocation that is entered while a file is taken misses none of its claims', async () => {
  const taking = inSmallBatches('submit', fileOf('a.837', UCIS, [1, 2]));
  while ((await nets()).length === 0) await new Promise(setImmediate);
  await allocate(office, 'LEVY 20000');
  await expectSound([await taking]);
  expect(await office.run('funds', 'allocations')).toMatchObject([{ pending: '18000.00' }]);
}, 120_000);

test('intake and reprocessing that are killed and run again pay the oldest claims, up to the ceiling', async () => {
  const tripwire = await Tripwire.lay(office.environment.DATABASE_URL);
  const killedAt = async (write, ...words) => {
    await tripwire.stopAtWrite(write);
    const settings = { ...office.environment, CLAIMBOARD_BATCH_LINES: '100' };
    const command = launch([...words, '--as-of', office.clock.today()], settings);
    await tripwire.tripped(command);
    await command.stop('SIGKILL');
    await tripwire.release();
    await expectSound();
    await office.run(...words);
  };
  const oldest = (count) => Array.from({ length: 1200 }, (_, at) => (at < count ? 15000 : 0));
  try {
    await allocate(office, 'LEVY 22500');
    const days = Array.from({ length: 20 }, (_, at) => at + 1);
    await killedAt(22, 'submit', fileOf('a.837', UCIS, days));
    expect(await nets()).toEqual(oldest(150));
    // More claims wait than one batch of members holds.
    await allocate(office, 'LEVY 105000');
    await killedAt(14, 'reprocess', '--apply');
    expect(await total()).toBe(10_500_000);
    expect(await nets()).toEqual(oldest(700));
    await expectSound();
  } finally {
    await tripwire.close();
  }
}, 240_000);
