import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { joinEmbeddedServer } from '../../libs/database/src/embedded/server';
import { Random } from '../simulation/random';
import { eventually } from '../support/eventually';
import { scratchFolder } from '../support/office';
import { launch } from '../support/processes';
import { Backlog, SEED } from './backlog';
import { STAGES } from './stages';

/** Enough claims for `reprocess` to need a second transaction. */
const MEMBERS = 190;
const SETTINGS = { CLAIMBOARD_BATCH_LINES: '200' };

const writesOf = {};
let clean;

/** Goes through the stages. `disturbances` says how some are run, and the others run cleanly. */
async function outcomeWith(disturbances, settings = {}) {
  const backlog = await Backlog.open(MEMBERS, { ...SETTINGS, ...settings });
  try {
    for (const [stage, prepare] of Object.entries(STAGES)) {
      const words = await prepare(backlog);
      await (disturbances[stage]?.(backlog, words, stage) ?? backlog.office.run(...words));
    }
    const { ledger, payments, claimedFromState } = await backlog.outcome();
    return { ledger, payments, claimedFromState };
  } finally {
    await backlog.close();
  }
}

const atEveryStage = (disturb) => Object.fromEntries(Object.keys(STAGES).map((stage) => [stage, disturb]));

/** One of the stage's writes, between those two shares of them. */
function momentIn(stage, purpose, from, to) {
  const writes = writesOf[stage];
  return new Random(`${SEED} ${purpose} ${stage}`).between(Math.ceil(writes * from), Math.ceil(writes * to));
}

/** Undefined while the folder's server is stopped. */
function postmasterOf(folder) {
  const pidFile = join(folder, 'postgres/postmaster.pid');
  return existsSync(pidFile) ? Number(readFileSync(pidFile, 'utf8').split('\n')[0]) : undefined;
}

beforeAll(async () => {
  const counted = async ({ tripwire, office }, words, stage) => {
    writesOf[stage] = await tripwire.countWrites(() => office.run(...words));
  };
  clean = await outcomeWith(atEveryStage(counted));
  expect(clean.ledger.filter((row) => row.includes('"reversal":true')).length).toBeGreaterThan(100);
}, 600_000);

describe(`with SAFETY_SEED=${SEED}, the books end as after one clean run`, () => {
  it('when every command is killed in mid-work and run again', async () => {
    const killed = async (backlog, words, stage) => {
      await backlog.tripwire.stopAtWrite(momentIn(stage, 'kill', 0.25, 1));
      const command = backlog.launch(words);
      await backlog.tripwire.tripped(command);
      expect(await command.stop('SIGKILL')).toMatchObject({ signal: 'SIGKILL' });
      await backlog.tripwire.release();
      await backlog.office.run(...words);
    };
    expect(await outcomeWith(atEveryStage(killed))).toEqual(clean);
  }, 600_000);

  it('when a worker is killed in the middle of each job, and nobody asks again', async () => {
    let worker;
    const killedAfter = (ask) => async (backlog, words, stage) => {
      const { staff, tripwire } = backlog;
      worker ??= backlog.launch(['worker']);
      // A job writes no files, so it ends a few writes before its command would.
      await tripwire.stopAtWrite(momentIn(stage, 'worker', 0.4, 0.7));
      const asked = ask(staff, words);
      await tripwire.tripped(worker);
      await worker.stop('SIGKILL');
      await tripwire.release();
      worker = backlog.launch(['worker']);
      await asked;
      const isOver = ({ state }) => state !== 'queued' && state !== 'running';
      const job = await eventually(async () => (await staff.list('jobs')).slice(0, 1).find(isOver));
      expect(job).toMatchObject({ state: 'done', attempts: 2 });
    };
    const jobs = {
      intake: killedAfter((staff, [, path]) => staff.upload('files?wait=0', readFileSync(path))),
      reprocess: killedAfter((staff) => staff.post('reprocess', { apply: true })),
      cycle: killedAfter((staff) => staff.post('cycle')),
    };
    expect(await outcomeWith(jobs).finally(() => worker?.stop('SIGKILL'))).toEqual(clean);
  }, 600_000);

  it('when PostgreSQL stops abruptly under intake, reprocessing and the cycle', async () => {
    const folder = join(scratchFolder(), 'data');
    const server = await joinEmbeddedServer(folder);
    const stopped = async (backlog, words, stage) => {
      const { tripwire, office } = backlog;
      await tripwire.stopAtWrite(momentIn(stage, 'outage', 0.25, 1));
      const command = backlog.launch(words);
      await tripwire.tripped(command);
      // An immediate shutdown writes nothing out, so the next start recovers from the log.
      const stoppedOne = postmasterOf(folder);
      process.kill(stoppedOne, 'SIGQUIT');
      const { status, stdout, stderr } = await command.ended;
      expect([status, stdout.slice(-1000) + stderr]).toEqual([1, expect.stringMatching(/try again|again is safe/)]);
      await eventually(() =>
        tripwire.connect().then(
          () => true,
          () => false,
        ),
      );
      expect(postmasterOf(folder)).not.toBe(stoppedOne);
      await office.run(...words);
    };
    try {
      const settings = { DATABASE_URL: server.url };
      expect(await outcomeWith({ intake: stopped, reprocess: stopped, cycle: stopped }, settings)).toEqual(clean);
    } finally {
      await server.leave();
    }
  }, 600_000);

  it('when a killed command leaves the embedded server behind, for the next to take over and stop', async () => {
    const folder = join(scratchFolder(), 'data');
    let server = await joinEmbeddedServer(folder);
    const leftBehind = async ({ tripwire, office }, words, stage) => {
      const start = () => launch([...words, '--as-of', office.clock.today()], { ...SETTINGS, CLAIMBOARD_DATA: folder });
      await tripwire.stopAtWrite(momentIn(stage, 'left behind', 0.25, 1));
      const command = start();
      await tripwire.tripped(command);
      // From here the command is the server's only user.
      await server.leave();
      const orphan = postmasterOf(folder);
      expect(await command.stop('SIGKILL')).toMatchObject({ signal: 'SIGKILL' });

      const next = start();
      await eventually(() => readdirSync(join(folder, 'users')).some((name) => name.startsWith(`${next.child.pid}_`)));
      expect(postmasterOf(folder)).toBe(orphan);
      await tripwire.close();
      expect(await next.ended).toMatchObject({ status: 0 });
      expect([postmasterOf(folder), readdirSync(join(folder, 'users'))]).toEqual([undefined, []]);

      server = await joinEmbeddedServer(folder);
      await tripwire.connect();
    };
    try {
      expect(await outcomeWith({ intake: leftBehind, cycle: leftBehind }, { DATABASE_URL: server.url })).toEqual(clean);
    } finally {
      await server.leave();
    }
  }, 600_000);
});
