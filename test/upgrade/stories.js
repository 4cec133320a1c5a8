const { visit } = require('./player');

// Histories to play on 0.1.0, a step a day. `listed` is what the report must show for the story's members, with the
// dollars at stake. A story without it is sound. `pays` is what 0.1.0 left payable.

const bill = (units, more) => (s) => s.bill('A', visit('05', units), more);
const replace = (units, line, more) => (s) => s.replace('A', visit('05', units, line), more);
const cut = (units) => (s) => s.act('correct', 'A1', 'MCDUN', '--units', `${units}`);
const redate = (day) => (s) => s.act('reenter', 'A1', 'MCDWD', '--service-date', `2026-10-${day}`);
const toOther = (reason) => (s) => s.act('reenter', 'A1', reason, '--uci', s.other.uci);
const fold = (letter) => (s) => s.act('fold', `${letter}1`);
const voidA = (s) => s.void('A', visit('05'));
const voidB = (s) => s.void('B', visit('05', 2));
const three = () => [visit('05'), visit('06'), visit('07', 8)];
const stay = (s, days) => ({ stay: { from: s.daysAgo(370), to: s.daysAgo(370 - days), days } });
const all =
  (...steps) =>
  async (s) => {
    for (const step of steps) await step(s);
  };
const straggler = (letter, units) => (s) => s.bill(letter, visit('05', units));
const withStraggler = all(bill(4), straggler('B', 2));
const withTwo = all(withStraggler, straggler('C', 1));
/** Held by the rules, it is never finalized. */
const WRONG_BIRTH = { born: '1950-01-01' };

// prettier-ignore
const SOUND = [
  { name: 'plain', steps: [bill(4)], pays: 90 },
  { name: 'sent twice', steps: [bill(4), bill(4)], pays: 90 },
  { name: 'straggler not folded', steps: [withStraggler], pays: 90 },
  { name: 'replaced twice', steps: [bill(4), replace(6), replace(2)], pays: 45 },
  { name: 'voided', steps: [bill(4), voidA], pays: 0 },
  { name: 'voided and billed again', steps: [bill(4), voidA, bill(4)], pays: 90 },
  { name: 'sent twice and voided', steps: [bill(4), bill(4), (s) => s.bill('A', visit('05'), { voids: s.player.claims.find((row) => row.uci === s.member.uci).claimNumber })], pays: 0 },
  { name: 'whole submission voided', steps: [(s) => s.bill('A', three()), (s) => s.void('A', three())], pays: 0 },
  { name: 'last line dropped', steps: [(s) => s.bill('A', three()), (s) => s.replace('A', three().slice(0, 2))], pays: 180 },
  { name: 'date replaced', steps: [bill(4), (s) => s.replace('A', visit('06'))], pays: 90 },
  { name: 'client replaced', steps: [bill(4), (s) => s.replace('A', visit('05'), { member: s.other })], pays: 90 },
  { name: 'cut', steps: [bill(8), cut(2)], pays: 45 },
  { name: 'cut twice', steps: [bill(8), cut(4), cut(2)], pays: 45 },
  { name: 'cut, new diagnosis', steps: [bill(8), cut(2), replace(8, {}, { diagnosis: 'F411' })], pays: 45 },
  { name: 'cut, provider agrees', steps: [bill(8), cut(2), replace(2)], pays: 45 },
  { name: 'cut, voided', steps: [bill(8), cut(2), voidA], pays: 0 },
  { name: 'cut again after a replacement', steps: [bill(8), cut(2), replace(8, { billed: 208 }), cut(2)], pays: 45 },
  { name: 'held by staff, released, raised', only: 'open', steps: [bill(4), (s) => s.act('hold', 'A1', 'MCDUN'), (s) => s.act('release', 'A1'), replace(6)], pays: 135 },
  { name: 'denied for the client, billed for another', only: 'open', steps: [bill(4), (s) => s.act('deny', 'A1', 'MCDWC'), (s) => s.bill('B', visit('05'), { member: s.other })], pays: 90 },
  { name: 'fold', steps: [withStraggler, fold('B')], pays: 135 },
  { name: 'two folds', steps: [withTwo, fold('B'), fold('C')], pays: 157.5 },
  { name: 'fold, cut', steps: [withStraggler, fold('B'), cut(5)], pays: 112.5 },
  { name: 'cut, fold', steps: [all(bill(8), straggler('B', 2)), cut(2), fold('B')], pays: 90 },
  { name: 'fold, provider adds it', steps: [withStraggler, fold('B'), replace(6)], pays: 135 },
  { name: 'fold, new diagnosis', steps: [withStraggler, fold('B'), replace(4, {}, { diagnosis: 'F411' })], pays: 135 },
  { name: 'raised, then a straggler', steps: [bill(4), replace(6), straggler('B', 2), fold('B')], pays: 180 },
  { name: 'fold, both voided', steps: [withStraggler, fold('B'), voidB, voidA], pays: 0 },
  { name: 're-entered', steps: [bill(4), redate('06')], pays: 90 },
  { name: 're-entered twice', steps: [bill(4), redate('06'), toOther('MCDWC')], pays: 90 },
  { name: 'cut, re-entered', steps: [bill(8), cut(2), redate('06')], pays: 45 },
  { name: 're-entered, cut', steps: [bill(8), redate('06'), cut(2)], pays: 45 },
  { name: 're-entered, provider agrees', steps: [bill(4), redate('06'), (s) => s.replace('A', visit('06', 6))], pays: 135 },
  { name: 're-entered, sent again', steps: [bill(4), redate('06'), replace(4)], pays: 90 },
  { name: 're-entered twice, voided', steps: [bill(4), redate('06'), redate('07'), voidA], pays: 0 },
  { name: '834s in order', local: true, steps: [(s) => s.enroll('2026-09-01', { from: '2025-07-01' }), (s) => s.enroll('2026-10-12', { to: '2026-10-09' }), bill(4)], pays: 80 },
];

// prettier-ignore
const FAULTY = [
  { name: 'new charge undoes a cut', steps: [bill(8), cut(2), replace(8, { billed: 208 })], pays: 180, listed: ['Correction undone 135.00'] },
  { name: 'new charge undoes a raise', steps: [bill(4), (s) => s.act('correct', 'A1', 'MCDUN', '--units', '6', '--billed', '150'), replace(4, { billed: 104 })], pays: 90, listed: ['Correction undone 45.00'] },
  { name: 'hold never returns', steps: [bill(40), (s) => s.act('release', 'A1'), replace(80)], pays: 1800, listed: ['Hold skipped 900.00'] },
  { name: 'duplicate blocks a replacement', steps: [(s) => s.bill('A', [visit('05'), visit('05', 2)]), (s) => s.replace('A', [visit('05'), visit('05', 2)], { otherPaid: 100 })], pays: 90, listed: ['Replacement refused 45.00', 'Replacement refused 90.00'] },
  { name: 'orphaned duplicate', steps: [withStraggler, redate('06')], pays: 90, listed: ['Duplicate of nothing 45.00'] },
  { name: 'duplicate of a voided claim', steps: [withStraggler, voidA], pays: 0, listed: ['Duplicate of nothing 45.00'] },
  { name: 'fold, original voided', steps: [withStraggler, fold('B'), voidA], pays: 0, listed: ['Duplicate of nothing 45.00'] },
  { name: 'zero charge', steps: [(s) => s.bill('A', visit('05', 4, { billed: 0 })), straggler('B', 4)], pays: 0, listed: ['Duplicate of nothing 90.00'] },
  { name: 'extra modifier', steps: [bill(4), (s) => s.bill('A', visit('05', 4, { service: 'H0004:HE:GT' }))], pays: 180, listed: ['Line paid twice 90.00'] },
  { name: 'fold lifts a hold', steps: [all(bill(4, WRONG_BIRTH), straggler('B', 2)), fold('B')], pays: 135, listed: ['Hold lifted by a fold 135.00'] },
  { name: 'fold, new charge', steps: [withStraggler, fold('B'), replace(4, { billed: 104 })], pays: 90, listed: ['Straggler lost 45.00'] },
  { name: 'fold, new charge, fold', steps: [withStraggler, fold('B'), replace(4, { billed: 104 }), straggler('C', 3), fold('C')], pays: 157.5, listed: ['Straggler lost 45.00'] },
  { name: 'fold, straggler voided', steps: [withStraggler, fold('B'), voidB], pays: 135, listed: ['Voided straggler still paid 45.00'] },
  { name: 'fold, re-entered', steps: [withStraggler, fold('B'), redate('06')], pays: 135, listed: ['Straggler moved 45.00'] },
  { name: 'raised, then folded', steps: [withStraggler, replace(6), fold('B')], pays: 180, listed: ['Straggler paid twice 45.00'] },
  { name: 'correction folded', steps: [bill(4), bill(2), (s) => s.act('fold', 'A1')], pays: 135, listed: ['Straggler paid twice 45.00'] },
  { name: 'no response, then billed again', only: 'finalized', steps: [bill(4), (s) => s.act('notify', 'A1'), null, null, (s) => s.act('reverse', 'A1', 'NPR30'), straggler('B', 4)], pays: 0, listed: ['Answered too late 90.00'] },
  { name: 'replacement after a void', steps: [bill(4), voidA, replace(6, {}, { late: 1 })], pays: 135, listed: ['Voided claim revived 135.00'] },
  { name: 'old original after a void', steps: [bill(4), voidA, bill(4, { late: 1 })], pays: 90, listed: ['Voided claim revived 90.00'] },
  { name: 'replacements out of order', steps: [bill(4), replace(2), replace(8, {}, { late: 1 })], pays: 180, listed: ['Older replacement won 135.00'] },
  { name: 're-entered after a year', local: true, steps: [(s) => s.bill('A', visit(s.daysAgo(365))), toOther('NONWC')], pays: 0, listed: ['Wrongly denied as late 80.00'] },
  { name: 'stay shortened after a year', local: true, steps: [(s) => s.bill('A', [], stay(s, 6)), (s) => s.replace('A', [], stay(s, 5))], pays: 0, listed: ['Wrongly denied as late 500.00'] },
  { name: 'replacement misses a re-entry', only: 'open', steps: [bill(4), redate('06'), replace(2)], pays: 90, listed: ['Replacement missed a re-entry 90.00'] },
  { name: 'replacement splits a re-entered denial', only: 'finalized', steps: [bill(4, WRONG_BIRTH), toOther('MCDWC'), replace(2)], pays: 90, listed: ['Replacement missed a re-entry 90.00'] },
  { name: 'replacement of a reversed re-entry', only: 'finalized', steps: [bill(4), redate('06'), replace(2)], pays: 90, listed: ['Replacement refused 90.00'] },
  { name: 'renumbered lines', only: 'open', steps: [(s) => s.bill('A', three()), (s) => s.act('deny', 'A2', 'MCDDU'), (s) => s.act('correct', 'A3', 'MCDUN', '--units', '2'), (s) => s.replace('A', three().slice(1))], pays: 270, listed: ['Decision shed by a replacement 135.00', 'Decision shed by a replacement 90.00'] },
  { name: 'cut, date replaced', steps: [bill(8), cut(2), (s) => s.replace('A', visit('06', 8))], pays: 180, listed: ['Decision shed by a replacement 135.00'] },
  { name: 'denied, billed again', only: 'open', steps: [bill(4), (s) => s.act('deny', 'A1', 'MCDDU'), straggler('B', 4)], pays: 90, listed: ['Billed again after a decision 90.00'] },
  { name: 'cut, voided, billed again', steps: [bill(8), cut(2), voidA, straggler('B', 8)], pays: 180, listed: ['Billed again after a decision 135.00'] },
  { name: 'birth date put right', steps: [bill(4, WRONG_BIRTH), replace(4)], pays: 90, listed: ['Hold outlived its cause 90.00'] },
  { name: 'new control number', steps: [bill(4), (s) => s.bill('B', visit('05', 6), { replaces: s.claim('A1') })], pays: 135, listed: ['Old control number kept 0.00'] },
  { name: 'two UCIs', twin: true, steps: [bill(4), (s) => s.bill('B', visit('05'), { member: s.other })], pays: 180, listed: ['Paid under two UCIs 90.00'] },
  { name: 'void of one line', steps: [(s) => s.bill('A', three()), (s) => s.void('A', visit('06', 4, { number: 2 }))], pays: 0, listed: ['Withdrawn without being listed 180.00', 'Withdrawn without being listed 90.00'] },
  { name: 'replacement of one line', steps: [(s) => s.bill('A', three()), (s) => s.replace('A', visit('06', 2, { number: 2 }))], pays: 45, listed: ['Withdrawn without being listed 180.00', 'Withdrawn without being listed 90.00'] },
  { name: 'void names another claim', steps: [all(bill(4), (s) => s.bill('B', visit('06', 2), { member: s.other })), (s) => s.void('A', visit('05'), { voids: s.claim('B1') })], pays: 90, listed: ['Change went to another claim 90.00', 'Taken back by mistake 45.00'] },
  { name: 'replacement names another claim', steps: [all(bill(4), (s) => s.bill('B', visit('06', 2), { member: s.other })), (s) => s.replace('A', visit('05', 6), { replaces: s.claim('B1') })], pays: 90, listed: ['Change went to another claim 90.00', 'Taken back by mistake 45.00'] },
  { name: '834s out of order', local: true, steps: [(s) => s.enroll('2026-10-02', { to: '2026-09-30' }), (s) => s.enroll('2026-09-01', { from: '2025-07-01' }), bill(4)], pays: 80, listed: ['Older 834 won 80.00'] },
];

module.exports = { STORIES: [...SOUND, ...FAULTY] };
