import { Random } from '../../random';
import { POLICY_DAYS } from '../calendar';

// The policies that one story's provider is paid under. The reference files and the model are both made from these.
// A story has three procedures of its own, A, B and C, so that its limits and conflicts bind no other story.

export const POLICIES = ['rates', 'tiers', 'programs', 'scale', 'limit', 'conflicts', 'funds', 'advance', 'neighbour'];
export const LETTERS = ['A', 'B', 'C'];
export const MINUTES = { A: 15, B: 30, C: 15 };
export const [OFFICE, HOME] = ['53', '12'];
/** The first is licensed in the midst of the days of visits. The board has not heard of the second. */
export const PRACTITIONERS = ['1234567893', '1245319599'];
export const LICENSED_ON = POLICY_DAYS[2];
export const FEE_SCALE = [
  { household: 1, upTo: 20000, percent: 10 },
  { household: 1, upTo: 40000, percent: 50, cap: 4500 },
  { household: 3, upTo: 30000, percent: 25, cap: 3000 },
  { household: 3, upTo: 60000, percent: 33, cap: 5500 },
];

/** What a rate may turn on. */
const CONDITIONS = [
  { modifiers: ['HE'] },
  { modifiers: ['HQ'] },
  { modifiers: ['GT'] },
  { modifiers: ['HE', 'GT'] },
  { modifiers: ['HE'], level: 'TRAINEE' },
  { modifiers: ['HE'], level: 'LICENSED', places: [HOME] },
  { modifiers: ['HE'], places: [HOME] },
  { modifiers: ['HE'], places: [HOME, OFFICE] },
  { modifiers: [], level: 'LICENSED' },
];

/** An owner is the `main` contract, the `youth` program's, or the `schedule` that the main one names. */
function ratesOf(random, has) {
  // The spec does not say how the part of a line that a limit covers is rounded, so those rates need no rounding.
  const step = has('limit') ? 40 : 1;
  const rowOf = (owner, letter, condition) => {
    const [least, most] = condition.modifiers.includes('HE') ? [1400, 2240] : [600, 1000];
    return { owner, letter, ...condition, rate: step * random.between(least / step, most / step) };
  };
  const rowsOf = (owner, letter, base) =>
    [...base, ...CONDITIONS.slice(1).filter(() => has('rates') && random.chance(45))].map((condition) =>
      rowOf(owner, letter, condition),
    );
  const everyLine = [{ modifiers: [] }, CONDITIONS[0]];
  const rows = LETTERS.flatMap((letter) => [
    ...(has('programs') ? rowsOf('youth', letter, everyLine) : []),
    ...(has('programs') && letter === 'C'
      ? []
      : [...rowsOf('schedule', letter, everyLine), ...(letter === 'A' ? rowsOf('main', letter, []) : [])]),
  ]);
  const after = random.between(2, 5);
  return [...rows, ...(has('tiers') ? rows.map((row) => ({ ...row, after, rate: Math.floor(row.rate / 2) })) : [])];
}

function limitOf(random, has) {
  // Nothing says how many units a line has used when a limit in dollars cuts it.
  const measures = ['units', 'minutes', 'minutes', 'days', ...(has('tiers') ? [] : ['dollars', 'dollars'])];
  const measure = random.pick(measures);
  const [least, most] = { units: [3, 9], minutes: [50, 170], days: [1, 1], dollars: [4000, 15000] }[measure];
  return {
    letters: random.pick([['A'], ['A', 'B'], LETTERS]),
    period: random.pick(['week', 'month']),
    per: random.pick(['member', 'provider']),
    measure,
    most: random.between(least, most),
  };
}

function conflictsOf(random) {
  const scope = () => random.pick(['provider', 'member']);
  return [
    { letter: 'B', kind: 'excludes', others: ['A'], scope: scope(), except: random.pick([undefined, 'GT']) },
    { letter: 'C', kind: 'requires', others: random.pick([['A'], ['B'], ['A', 'B']]), scope: scope() },
  ];
}

function allocationsOf(random) {
  return [
    { fund: 'GRANT', priority: 1, to: random.pick([POLICY_DAYS[1], undefined]), amount: random.between(1000, 7000) },
    { fund: 'LEVY', priority: 2, amount: random.between(3000, 12000) },
  ];
}

/** `names` are of `POLICIES`, and `fixed` stands in place of what is drawn. */
export function policyOf(seed, names, fixed = {}) {
  const random = new Random(`policy ${seed}`);
  const has = (name) => names.includes(name);
  const program = has('programs') && random.chance(35) ? 'youth' : undefined;
  return {
    has,
    particulars: { practitioner: PRACTITIONERS[0], place: random.pick([OFFICE, HOME]), program },
    /** The contract that has the ceiling and the advance. */
    contract: program ?? 'main',
    percent: has('rates') ? 85 : 100,
    withhold: random.pick([0, 0, 10]),
    reversesModifiers: random.chance(50),
    rates: ratesOf(random, has),
    means: has('scale') && {
      household: random.between(1, 4),
      income: random.pick([20000, 20001, 30000, 39000]),
      cap: random.pick([undefined, undefined, 2000]),
    },
    limits: has('limit') ? [limitOf(random, has)] : [],
    conflicts: has('conflicts') ? conflictsOf(random) : [],
    allocations: has('funds') ? allocationsOf(random) : [],
    ...structuredClone(fixed),
  };
}

/** What a biller may get wrong beside a line's values. An advance is judged by procedure, so its program stays right. */
export function misstatements({ has, particulars: { place, program } }) {
  return [
    { practitioner: PRACTITIONERS[1] },
    { place: place === HOME ? OFFICE : HOME },
    ...(has('programs') && !has('advance') ? [{ program: program ? undefined : 'youth' }] : []),
  ];
}
