import { expectCheck835ToAgree, expectPyx12ToAccept, X12VALID } from '../../support/outside';
import { seedsIn } from '../random';
import { saved } from '../saved';
import { play, STEPS } from './county';
import { accountOf, shortened } from './shorten';
import { scriptOf } from './script';

const SEEDS = process.env.STORY_SEEDS ?? '1-56';
/** Shortening plays a story dozens of times, so further failures are told in full. */
const MOST_SHORTENED = Number(process.env.STORY_SHORTEN ?? 3);
const AN_HOUR = 3_600_000;

let outcomes, remittances, extracts;
beforeAll(async () => ({ outcomes, remittances, extracts } = await play(seedsIn(SEEDS).map(scriptOf))), AN_HOUR);

it(
  `seeds ${SEEDS}: each provider holds what its services earned, the state pays once, and staff's decisions stand`,
  async () => {
    const failures = outcomes
      .filter(({ findings }) => findings.length > 0)
      .toSorted((a, b) => a.steps.length - b.steps.length);
    const told = [...(await shortened(failures.slice(0, MOST_SHORTENED))), ...failures.slice(MOST_SHORTENED)];
    if (told.length > 0)
      throw new Error([`${told.length} of ${outcomes.length} seeds fail.`, ...told.map(accountOf)].join('\n\n'));
    expect(outcomes.flatMap(({ steps }) => steps).length).toBeGreaterThan(0);
  },
  AN_HOUR,
);

(process.env.CHECK_835 ? it : it.skip)('check-835 accepts the history of 835s', () => {
  expect(remittances.length).toBeGreaterThan(0);
  expectCheck835ToAgree(saved(remittances, '835'));
});

(X12VALID ? it : it.skip)(
  'pyx12 accepts every 835, and every 837 to the state',
  () => {
    expectPyx12ToAccept([...saved(remittances, '835'), ...saved(extracts, '837')]);
  },
  AN_HOUR,
);

(process.env.STORY_SEEDS ? it.skip : it)('the usual seeds take every kind of step', () => {
  const taken = new Set(outcomes.flatMap(({ steps }) => steps.map(({ kind }) => kind)));
  expect(Object.keys(STEPS).filter((kind) => !taken.has(kind))).toEqual([]);
});
