import { liveClaims } from '../simulation/figures';
import { Random } from '../simulation/random';
import { Backlog, SEED } from './backlog';

const MEMBERS = 24;
const PAY_DAY = '2026-06-29';

async function outcomeOf(story) {
  const backlog = await Backlog.open(MEMBERS, { CLAIMBOARD_BATCH_LINES: '20' });
  try {
    await story(backlog);
    await backlog.office.on(PAY_DAY).run('cycle', '--out', backlog.out);
    return await backlog.outcome();
  } finally {
    await backlog.close();
  }
}

const submit = (backlog) => backlog.office.run('submit', backlog.file('week.837'));

/** Real processes, held at their first writes until all have started, and then let go together. */
async function race(backlog, ...commands) {
  const names = commands.map((_, index) => `racer${index}`);
  await backlog.tripwire.stopAtWrite(1);
  const racers = commands.map((words, index) => backlog.launch(words, names[index]));
  await backlog.tripwire.allWaiting(names, ...racers).finally(() => backlog.tripwire.release());
  for (const ending of await Promise.all(racers.map(({ ended }) => ended))) expect(ending).toMatchObject({ status: 0 });
}

const paidServices = ({ rows }) =>
  liveClaims(rows)
    .map((claim) => [claim.upi, claim.uci, claim.serviceDate, claim.procedure, claim.units, claim.net].join())
    .sort();

describe(`with SAFETY_SEED=${SEED}`, () => {
  let clean;
  beforeAll(async () => {
    clean = await outcomeOf(submit);
    expect(paidServices(clean).length).toBeGreaterThan(100);
  });

  it('the same file three times at once, and then two cycles at once, are one of each', async () => {
    const { ledger, payments } = await outcomeOf(async (backlog) => {
      const file = ['submit', backlog.file('week.837'), '--out', backlog.out];
      await race(backlog, file, file, file);
      backlog.office.on(PAY_DAY);
      const cycle = ['cycle', '--out', backlog.out];
      await race(backlog, cycle, cycle);
    });
    expect(ledger).toEqual(clean.ledger);
    // Two runs may divide a provider's week between them.
    const sumOf = (lines) => lines.reduce((sum, line) => sum + Number(line.split(' ')[2]), 0);
    expect(sumOf(payments)).toBe(sumOf(clean.payments));
  });

  it('two files at once that bill the same services, for the members in opposite orders, pay each once', async () => {
    const outcome = await outcomeOf((backlog) => {
      const renumbered = (submission) => ({ ...submission, control: `X${submission.control}` });
      const backwards = backlog.submissions.map((own) =>
        own.map(renumbered).sort((a, b) => b.member.uci - a.member.uci),
      );
      return race(
        backlog,
        ['submit', backlog.file('forwards.837')],
        ['submit', backlog.file('backwards.837', backwards)],
      );
    });
    expect(outcome.rows).toHaveLength(2 * clean.rows.length);
    expect(paidServices(outcome)).toEqual(paidServices(clean));
  });

  it('corrections during a cycle pay what they would have paid before it', async () => {
    /** Halves the bill of a claim of each member, side by side. */
    const correct = ({ staff }, rows) => {
      const recent = liveClaims(rows).filter(({ serviceDate }) => serviceDate > '2026');
      const oneEach = new Map(recent.map((claim) => [claim.uci, claim]));
      const corrections = [...oneEach.values()]
        .slice(0, 12)
        .map(({ claimNumber, funding, billed }) =>
          staff.post(`claims/${claimNumber}/correct`, { reason: `${funding}BA`, billed: (billed / 2).toFixed(2) }),
        );
      return Promise.all(corrections);
    };
    let writes;
    const before = await outcomeOf(async (backlog) => {
      await submit(backlog);
      await correct(backlog, await backlog.staff.list('claims'));
      writes = await backlog.tripwire.countWrites(() => backlog.office.on(PAY_DAY).run('ap', 'finalize'));
    });
    const during = await outcomeOf(async (backlog) => {
      const { office, staff, tripwire, out } = backlog;
      await submit(backlog);
      const rows = await staff.list('claims');
      office.on(PAY_DAY);
      // Within finalizing, so that some claims are in the run, some are not yet, and some are being taken.
      await tripwire.stopAtWrite(new Random(SEED).between(Math.ceil(writes / 2), writes));
      const cycle = backlog.launch(['cycle', '--out', out], 'cycle');
      await tripwire.tripped(cycle);
      const corrected = correct(backlog, rows);
      await tripwire.allWaiting(['cycle', 'claimboard'], cycle).finally(() => tripwire.release());
      await corrected;
      expect(await cycle.ended).toMatchObject({ status: 0 });
    });
    expect(paidServices(before)).not.toEqual(paidServices(clean));
    expect(paidServices(during)).toEqual(paidServices(before));
  });
});
