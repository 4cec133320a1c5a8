import { STAYS } from './contract';

export const step = (kind, how = {}) => ({ kind, how: { send: 'now', ...how } });
export const bill = (...lines) => step('bill', { lines });
const straggler = (mistake = 'none') => step('bill a straggler', { lines: [mistake] });
const [correct, fold, drop, mend] = ['correct', 'fold', 'drop a line', 'mend by replacement'].map((kind) => step(kind));
const raiseCharge = step('raise the charge', { on: 0 });

const OF_CORRECTIONS = Object.values({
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
  'a bill is voided, and billed anew': [bill('none'), step('void'), step('bill what was voided')],
  'one line of several is voided': [bill('never given', 'none'), step('void one line of several')],
  'a line at 0.00, then its charge': [bill('no charge'), step('bill the charge that was left at 0.00')],
  'a folded total is corrected, then its straggler': [bill('none'), straggler('too few units'), fold, correct, mend],
  'a folded total is corrected, then its original': [bill('too many units'), straggler(), fold, correct, mend],
  'a birth date is mended, and a hold decided': [
    step('bill', { lines: ['none'], wrongBirthDate: true }),
    step('mend the birth date'),
    step('hold'),
    step('decide a held claim'),
  ],
  'a wrong date is denied, then mended': [bill('date'), step('take back for a wrong client or date'), mend],
});

export const thenRun = ({ kind, how }) => ({ kind, how: { ...how, thenRun: true } });
const stay = (how) => step('bill a stay', { bill: how, chargesDischarge: true });
const changePlan = (how = {}) => step('change the plan', { from: '2026-05-01', moves: false, ...how });
const atState = (fate, ...lines) => [bill(...lines), thenRun(step(`the state ${fate}`))];
const STATE = { funding: 'MCD', troubles: ['state'] };
const MOVING = { funding: 'MCD', troubles: ['state', 'enrollment'] };
const DESK = { troubles: ['desk'] };

const IN_SETTINGS = Object.values({
  'two payers by line, and a straggler': [{ insurers: ['by line', 'by line'] }, bill('none'), straggler(), fold],
  'a payer by claim pays more than a line allows': [
    { insurers: ['by line', 'by claim'] },
    step('bill', { lines: ['none', 'none'], modifiers: ['HE', 'HQ'], silent: true }),
    step('say what the primary paid'),
  ],
  'interim bills, and then the whole stay': [
    { stay: STAYS.nothing, insurers: ['by claim'], funding: 'NON', troubles: ['enrollment'] },
    stay('interim'),
    thenRun(step('bill the next days')),
    step('replace with other days', { whole: true, on: 0 }),
    changePlan({ moves: true }),
  ],
  'a stay runs into the next, and a new year': [
    { stay: STAYS.limit },
    stay('too long'),
    step('move to another facility', { bill: 'whole' }),
    thenRun(step('hold days')),
    step('bill days again'),
    step('void days'),
  ],
  'an authorization is issued again': [
    { stay: STAYS.authorization },
    thenRun(step('bill a stay', { bill: 'whole', short: true })),
    step('issue an authorization again'),
    step('raise the charge of a stay'),
    step('take days back, and think again'),
  ],
  'a replacement waits for the state': [
    STATE,
    ...atState('pends', 'date', 'none'),
    thenRun(mend),
    bill('none'),
    step('the state underpays'),
  ],
  'a void waits for a state that never answers': [
    STATE,
    ...atState('never answers', 'never given'),
    drop,
    bill('none'),
    step('the state pends for ever'),
  ],
  'the state pays after all': [STATE, ...atState('rejects, and later pays', 'none')],
  'a rejected claim goes again': [
    STATE,
    ...atState('rejects', 'too many units'),
    thenRun(step('resend')),
    step('refresh what the state rejected'),
    thenRun(step('the state is slow')),
    mend,
  ],
  'Medicaid ends after the state paid': [
    MOVING,
    thenRun(bill('too many units', 'none')),
    step('end the plan', { from: '2026-05-01' }),
    correct,
    step('reprocess'),
  ],
  'the state takes back a stay': [
    { ...MOVING, stay: STAYS.nothing },
    thenRun(stay('whole')),
    changePlan(),
    step('the state takes back', { paysAgain: false }),
  ],
  'a wrong payment is voided, and its check mistyped': [
    DESK,
    bill('too many units'),
    thenRun(step('the auditor is slow')),
    thenRun(correct),
    step('void a payment', { on: 0 }),
    step('mistype a check number', { thenWait: true }),
    step('renumber a check'),
  ],
  'a refund comes with a void, and bounces': [
    DESK,
    thenRun(bill('none')),
    thenRun(step('void with a refund check')),
    step('a refund bounces'),
    step('refund a balance'),
  ],
  'a claim is paid again after a write-off': [
    DESK,
    bill('none'),
    step('ask for the chart', { thenWait: true }),
    thenRun(step('deny for no response')),
    step('write a balance off'),
    step('undo a write-off'),
    step('write a balance off'),
    step('reinstate'),
  ],
});

const billOf = (letters, ...lines) => step('bill', { letters, lines, oneDay: true });
const workConflicts = step('work the conflicts');

const UNDER_POLICIES = Object.values({
  'a conflict comes after the payment, and goes': [
    ['conflicts', 'rates'],
    thenRun(billOf('BC', 'none', 'none')),
    step('bill a service that bears on a conflict', { lines: ['never given'], on: 0 }),
    thenRun(workConflicts),
    drop,
  ],
  'the neighbour takes a limit and a cap, and gives them back': [
    ['limit', 'scale', 'neighbour', 'conflicts'],
    billOf('B', 'too many units'),
    step('the neighbour bills', { letter: 'A' }),
    thenRun(step('bill a straggler', { letters: 'A', lines: ['none'] })),
    step('the neighbour voids'),
    correct,
  ],
  'tiers across modifiers, under the wrong particulars': [
    ['rates', 'tiers', 'programs', 'scale'],
    step('bill', { letters: 'AAC', lines: ['none', 'none', 'none'], modifiers: ['GT HE', 'HE', 'HE'], oneDay: true }),
    thenRun(step('misstate the particulars')),
    step('mend the particulars'),
  ],
  'a line at 0.00 uses up nothing': [
    ['limit', 'tiers'],
    bill('no charge'),
    step('bill the charge that was left at 0.00'),
  ],
  'funds run out and are raised, behind an advance': [
    ['funds', 'advance'],
    thenRun(step('pay an advance')),
    bill('too many units', 'none'),
    thenRun(step('bill', { lines: ['none', 'none'], client: 1 })),
    step('raise an allocation', { on: 0 }),
    step('optimize the funds'),
    correct,
  ],
});

/** Sequences that chance alone seldom reaches. The first seeds play one each, in this order, and later seeds go on from them. */
export const OPENINGS = [
  ...OF_CORRECTIONS.map((steps) => ({ setting: {}, steps })),
  ...IN_SETTINGS.map(([setting, ...steps]) => ({ setting, steps })),
  ...UNDER_POLICIES.map(([policies, ...steps]) => ({ setting: { policies }, steps })),
];
