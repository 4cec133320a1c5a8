import { Random } from '../random';
import { A_MONTH, CLOSE } from './calendar';

// A step is a turn, and perhaps its `kind` and `how` it goes. What it leaves open is drawn when it is played.
// `how.lines` is the mistake on each line billed, `how.send` how a file goes out, and `how.on` which target is meant.

const step = (kind, how = {}) => ({ kind, how: { send: 'now', ...how } });
const bill = (...lines) => step('bill', { lines });
const straggler = (mistake = 'none') => step('bill a straggler', { lines: [mistake] });
const [correct, fold, drop, mend] = ['correct', 'fold', 'drop a line', 'mend by replacement'].map((kind) => step(kind));
const raiseCharge = step('raise the charge', { on: 0 });

/** Sequences that chance alone seldom reaches. The first seeds play one each, in this order, and later seeds go on from them. */
const OPENINGS = Object.values({
  'a new charge after a cut': [bill('too many units'), correct, raiseCharge],
  'more units after a cut': [bill('too many units'), correct, step('replace with wrong units', { more: 3 })],
  'a duplicate line is replaced': [bill('none'), straggler('too many units'), mend],
  'a visit behind a wrong date': [bill('date'), straggler(), step('reenter')],
  'the same line with another modifier': [bill('modifier'), step('mend by another original', { names: false })],
  'an original with REF*F8': [bill('modifier'), step('mend by another original', { names: true })],
  'a fold into a held claim': [bill('none'), straggler(), step('hold'), fold],
  'a folded claim is replaced': [bill('none'), straggler(), fold, raiseCharge],
  'a folded straggler is voided': [bill('none'), straggler('never given'), fold, drop],
  'a straggler is added, then folded': [bill('none'), straggler(), step('add a straggler by replacement'), fold],
  'a chart comes after the reversal': [
    bill('none'),
    step('ask for the chart', { thenWait: true }),
    step('deny for no response'),
    step('reinstate'),
  ],
  'an old replacement after a void': [
    bill('never given'),
    raiseCharge,
    drop,
    step('transmit an old file again', { on: 1 }),
  ],
  'a line is dropped, and the rest renumbered': [
    step('bill', { lines: ['never given', 'too many units'], numbering: 'position' }),
    correct,
    drop,
  ],
  'replacements out of order': [bill('none'), step('replace with wrong units', { more: 3, send: 'late' }), mend],
  'a denied visit is billed again': [
    bill('never given'),
    step('deny a visit that never was'),
    step('bill again under new numbers'),
  ],
  'a mistyped REF*F8': [
    bill('none'),
    step('bill', { lines: ['never given'], client: 1 }),
    step('drop a line', { send: 'mistyped' }),
  ],
  'one line of several is voided': [bill('never given', 'none'), step('void one line of several')],
  'a line at 0.00, then its charge': [bill('no charge'), step('bill the charge that was left at 0.00')],
  'a folded total is corrected, then its straggler': [bill('none'), straggler('too few units'), fold, correct, mend],
  'a folded total is corrected, then its original': [bill('too many units'), straggler(), fold, correct, mend],
  'a wrong date is denied, then mended': [bill('date'), step('take back for a wrong client or date'), mend],
});

export function scriptOf(seed) {
  const random = new Random(`script ${seed}`);
  const bare = OPENINGS[seed - 1];
  const opening = bare ?? (random.chance(60) ? random.pick(OPENINGS) : []);
  const byChance = Array.from({ length: bare ? 0 : random.between(opening.length > 0 ? 1 : 4, 12) }, () => ({}));
  const pauseAfter = opening.length === 0 && random.chance(50) ? random.between(1, 4) : null;
  let next = bare ? 0 : random.between(0, 3);
  const steps = [...opening, ...byChance].map((each, index) => {
    const turn = next;
    const waits = index === pauseAfter || each['how']?.thenWait;
    next += waits ? A_MONTH : bare ? 1 : random.pick([1, 1, 1, 2, 3]);
    return { ...each, turn };
  });
  return { seed, steps: steps.filter(({ turn }) => turn < CLOSE) };
}
