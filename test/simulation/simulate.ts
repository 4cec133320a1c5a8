import { Office } from '../support/office';
import { familyOf } from './figures';
import { Billing } from './parts/billing';
import { Examiner } from './parts/examiner';
import { Finance } from './parts/finance';
import { State } from './parts/state';
import { Upkeep } from './parts/upkeep';
import { World } from './world';

const STEPS_A_DAY = 3;

function expectNone(findings) {
  if (findings.length > 0) throw new Error(findings.slice(0, 10).join('\n'));
}

async function play(world, weeks) {
  const [billing, examiner, upkeep] = [new Billing(world), new Examiner(world), new Upkeep(world)];
  const [finance, state] = [new Finance(world), new State(world)];
  const doings = [
    [7, () => billing.sendFile()],
    [1, () => billing.sendSameFileAgain()],
    [18, () => examiner.act()],
    [3, () => upkeep.changeEligibility()],
    [2, () => upkeep.changeRate()],
    [2, () => upkeep.reprocessSome()],
    [1, () => finance.cycleOneBoard()],
    [2, () => finance.takeOneStep()],
    [2, () => finance.returnChecks()],
    [3, () => finance.settleBalance()],
    [2, () => state.extract()],
    [3, () => state.answer()],
    [1, () => state.answerAgain()],
    [1, () => state.loseExtract()],
  ];
  const step = async (doing) => {
    const seen = world.rows;
    await doing();
    if (world.rows === seen) await world.look();
    expectNone(await world.auditor.review(world.rows));
  };

  for (let week = 0; week < weeks; week++) {
    await step(() => billing.sendFile());
    for (let day = 0; day < 5; day++) {
      for (let count = 0; count < STEPS_A_DAY; count++) await step(world.random.weighted(doings));
      world.wait(1);
    }
    await step(() => finance.cycle());
    world.wait(2);
  }

  // The books are closed: whatever is held, waiting or unanswered goes through.
  await step(() => state.answer(100));
  await step(() => upkeep.reprocess());
  await step(() => examiner.releaseAll());
  world.wait(14);
  await step(() => finance.cycle());
  await step(() => finance.returnChecks(100));
  await step(() => finance.cycle());
  await step(() => state.extract());
}

/** The last steps, and all the earlier ones that touched a claim that the failure names. */
function storyOf({ journal }, failure) {
  const families = (failure.match(/\b\d{10}[0-9A-Z]\b/g) ?? []).slice(0, 6).map(familyOf);
  const isTold = ({ text }, index) => index >= journal.length - 3 || families.some((family) => text.includes(family));
  return journal
    .filter(isTold)
    .map(({ text }) => text)
    .join('\n');
}

/** Plays the weeks, with the auditor reading the ledger after every step and everything at the end. */
export async function simulate(seed, weeks) {
  const office = await Office.open({ CLAIMBOARD_BATCH_LINES: seed % 2 ? '4' : undefined });
  let world;
  try {
    world = await World.open(office, seed);
    await play(world, weeks);
    const { books, findings } = await world.auditor.close();
    expectNone(findings);
    expect((await world.staff.job('verify')).findings).toEqual([]);
    return { books, played: new Set(world.journal.map(({ kind }) => kind)) };
  } catch (error) {
    const story = world ? storyOf(world, error.message) : '';
    const again = `SIMULATION_SEEDS=${seed} SIMULATION_WEEKS=${weeks} npx jest test/simulation/seeds`;
    const failure = new Error(`Seed ${seed} failed. To play it again: ${again}\n\n${error.message}\n\n${story}`);
    failure.stack = `${failure.message}\n${error.stack.slice(error.stack.indexOf('\n    at '))}`;
    throw failure;
  } finally {
    await office.close();
  }
}
