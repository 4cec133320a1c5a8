import { Random } from '../random';
import { A_MONTH, CLOSE, nextWeek } from './calendar';
import { STAYS } from './contract';
import { OPENINGS } from './openings';
import { POLICIES } from './policies/policy';

// A step is a turn, and perhaps its `kind` and `how` it goes. What it leaves open is drawn when it is played.
// `how.lines` is the mistake on each line billed, `how.send` how a file goes out, and `how.on` which target is meant.
// After it, `how.thenRun` waits for the weekly run, and `how.thenWait` for a month.

const INSURERS = [
  ['by line'],
  ['by line'],
  ['by claim'],
  ['denies'],
  ['by line', 'by line'],
  ['by line', 'by claim'],
  ['by claim', 'by line'],
];

/** What an opening needs stays, and chance adds the rest, so that each kind of trouble meets the others. */
function settingOf(random, needed = {}) {
  const troubles = ['enrollment', 'state', 'desk'].filter(
    (each) => random.chance(35) || needed['troubles']?.includes(each),
  );
  return {
    insurers: random.chance(30) ? random.pick(INSURERS) : [],
    stay: random.chance(30) ? random.pick(Object.values(STAYS)) : undefined,
    funding: troubles.includes('state') ? 'MCD' : undefined,
    ...needed,
    troubles,
  };
}

/** Policies meet the mistakes of billers, staff and the check desk. A ceiling is reprocessed by provider, so it has no neighbour. */
function policySetting(random, needed) {
  const drawn = POLICIES.filter(
    (each) => needed.policies?.includes(each) || random.chance(each === 'conflicts' ? 60 : 40),
  );
  const dropped = needed.policies?.includes('neighbour') ? 'funds' : drawn.includes('funds') && 'neighbour';
  return { policies: drawn.filter((each) => each !== dropped), troubles: random.chance(25) ? ['desk'] : [] };
}

/** Gives each step its turn. `gap` is how many turns pass after a step that does not wait. */
export function timed(steps, first = 0, gap: (index) => number = () => 1) {
  let next = first;
  return steps.map((each, index) => {
    const turn = next;
    next += each.how?.thenWait ? A_MONTH : gap(index);
    if (each.how?.thenRun) next = Math.max(next, nextWeek(turn));
    return { ...each, turn };
  });
}

/** Past the openings, even seeds have policies. */
export function scriptOf(seed) {
  const random = new Random(`script ${seed}`);
  const bare = OPENINGS[seed - 1];
  const hasPolicies = seed % 2 === 0;
  const fitting = OPENINGS.filter(({ setting }) =>
    hasPolicies ? Object.keys(setting).every((key) => key === 'policies') : !('policies' in setting),
  );
  const opening = bare ?? (random.chance(60) ? random.pick(fitting) : { setting: {}, steps: [] });
  const isOpened = opening.steps.length > 0;
  const byChance = Array.from({ length: bare ? 0 : random.between(isOpened ? 2 : 5, 14) }, () => ({}));
  const pauseAfter = !isOpened && random.chance(50) ? random.between(1, 4) : null;
  const gap = (index) => (index === pauseAfter ? A_MONTH : random.pick([1, 1, 1, 2, 3]));
  const steps = bare ? timed(bare.steps) : timed([...opening.steps, ...byChance], random.between(0, 3), gap);
  const setting = bare ? bare.setting : (hasPolicies ? policySetting : settingOf)(random, opening.setting);
  return { seed, setting, steps: steps.filter(({ turn }) => turn < CLOSE) };
}
