import { isFinalized } from '../figures';
import { play } from './county';
import { accountOf, shortened } from './shorten';
import { scriptOf } from './script';
import { isHeld, isPayable } from './story';

/** Acts on claims before each weekly run and tells nobody, as a fault in the product would. */
function secretly(action, suits, bodyOf) {
  return async (story) => {
    await story.look();
    for (const claim of story.claims.filter(suits)) {
      await story.county.api.attempt(`claims/${claim.claimNumber}/${action}`, bodyOf(claim));
    }
  };
}

const isOpen = (claim) => isPayable(claim) && !isFinalized(claim) && !isHeld(claim);
const addingUnits = (more) =>
  secretly('correct', isOpen, ({ funding, units }) => ({ reason: `${funding}UN`, units: (units + more).toFixed(1) }));
const releasing = secretly('release', isHeld, () => ({}));
const reinstating = secretly(
  'reinstate',
  ({ closedFor }) => /DU$/.test(closedFor),
  () => ({ note: 'Planted.' }),
);

const billed = (mistake, ...kinds) =>
  ['bill', ...kinds].map((kind, turn) => ({ turn, kind, how: { lines: [mistake], send: 'now' } }));
const rulesBroken = ({ findings }) => findings.map((finding) => finding.split(':')[0]);

const SEEDS = [1, 2];
const FAULTS = [
  ['OVERPAID', billed('none'), addingUnits(0.1)],
  ['UNDERPAID', billed('none'), addingUnits(-0.1)],
  ['HOLD_LOST', billed('none', 'hold', 'raise the charge'), releasing],
  ['DENIAL_LOST', billed('never given', 'deny a visit that never was'), reinstating],
] as const;

const plantedIn = (seed) =>
  FAULTS.flatMap(([, steps, meddle]) => [
    { seed, steps, meddle },
    { seed, steps },
  ]);
const ALONE = 22;

let outcomes;
beforeAll(async () => (outcomes = await play([...SEEDS.flatMap(plantedIn), scriptOf(ALONE)])));

it.each(FAULTS)('a planted fault is found as %s', (rule, _, meddle) => {
  expect([...new Set(outcomes.filter((each) => each.meddle === meddle).flatMap(rulesBroken))]).toEqual([rule]);
});

it('the same stories are right when no fault is planted', () => {
  expect(outcomes.filter(({ meddle }) => !meddle).flatMap(rulesBroken)).toEqual([]);
});

it('a failure is told with its seed, and with only the steps that it needs', async () => {
  const failure = outcomes.find(
    ({ meddle, steps, findings }) => meddle === releasing && steps.length === 3 && findings.length > 0,
  );
  const [short] = await shortened([failure]);
  expect(short.steps).toEqual(billed('none', 'hold'));
  expect(accountOf(short)).toMatch(
    new RegExp(`^Seed ${failure.seed} fails, in 2 steps[^]*Staff hold [^]*\\nHOLD_LOST: `),
  );
});

it('a seed plays alone as it does beside others, but for its claim numbers', async () => {
  const told = ({ journal }) => journal.join('\n').replace(/\b\d{10}(?=[0-9A-Z]\b)/g, '#');
  const [alone] = await play([scriptOf(ALONE)]);
  expect(alone.steps.length).toBeGreaterThan(3);
  expect(told(alone)).toBe(told(outcomes.at(-1)));
});
