import { composed, LedgerService } from '#claims';
import { Where } from '#database';
import { claimsOf, send } from '../support/claims';
import { Office } from '../support/office';
import { castsOf, Player, visit } from './player';
import { STORIES } from './stories';
import { fixture, upgradedOffice } from './support';

const CASTS = castsOf(STORIES);
const WAYS = ['finalized', 'open'];

let office;
let player;
beforeAll(async () => {
  office = await upgradedOffice();
  player = new Player(office, 5000);
  player.began = '2026-10-19';
});
afterAll(() => office.close());

const review = () => office.run('reports', 'run', 'upgrade-review');
const labelOf = ({ story, way }) => `${story.name}, ${way}`;
const byStory = (casts, value) => Object.fromEntries(casts.map((cast) => [labelOf(cast), value(cast)]));
const rowsOf = ({ member, other }, rows) => rows.filter(({ uci }) => uci === member.uci || uci === other.uci);
const netOf = (rows) => rows.reduce((cents, { net }) => cents + Math.round(net * 100), 0) / 100;
const faultsOf = (rows) => rows.map(({ fault, atStake }) => `${fault} ${atStake}`).sort();

describe('as it is restored', () => {
  test('no amount has changed, and the books agree', async () => {
    const claims = await office.run('claims', 'list');
    expect(claims).toMatchObject(fixture('claims'));
    expect(byStory(CASTS, (cast) => netOf(rowsOf(cast, claims)))).toEqual(byStory(CASTS, ({ story }) => story.pays));
    expect((await office.run('verify')).findings).toEqual([]);
    const finalized = CASTS.filter(({ way }) => way === 'finalized').flatMap((cast) => rowsOf(cast, claims));
    expect(finalized.filter(({ processing }) => processing === 'U')).toEqual([]);
  });

  test("each claim's values follow from what was sent and what staff decided", async () => {
    const claims = await office.get(LedgerService).find(new Where().and('NOT reversal'));
    const serviceOf = (claim) => [claim.claimNumber, claim.service];
    expect(claims.length).toBeGreaterThan(CASTS.length);
    expect(claims.map(composed).map(serviceOf)).toEqual(claims.map(serviceOf));
  });

  test('the report lists each faulty claim, and no sound one', async () => {
    const { rows } = await review();
    const listed = byStory(CASTS, (cast) => faultsOf(rowsOf(cast, rows)));
    expect(listed).toEqual(byStory(CASTS, ({ story }) => story.listed ?? []));
  });

  test('reprocessing would change only claims that the report lists', async () => {
    const listed = new Set((await review()).rows.map((row) => row.claimNumber));
    const { changes } = await office.run('reprocess');
    expect(changes.length).toBeGreaterThan(0);
    expect(changes.filter((change) => !listed.has(change.claimNumber))).toEqual([]);
  });

  test("the report keeps to the caller's scope", async () => {
    const count = async (board) =>
      (await (await office.as('auditor', { board })).get('/v1/reports/upgrade-review').expect(200)).body.rowCount;
    expect([await count('25B'), await count('48B')]).toEqual([
      CASTS.flatMap(({ story }) => story.listed ?? []).length,
      0,
    ]);
  });
});

const voidB = (s) => s.void('B', visit('05', 2));
const replace = (day, units, more) => (s) => s.replace('A', visit(day, units, more));
const units = (count) => (s) => s.act('correct', 'A1', 'MCDUN', '--units', `${count}`, '--billed', `${count * 25 + 1}`);
const refresh = (line) => (s) => s.act('refresh', line);
const takeBack = (line, way) => (s) => s.act(way === 'open' ? 'deny' : 'reverse', line, 'MCDDU');

/** A story, what happens next, and what its members' claims then pay. None is on the report afterwards. */
// prettier-ignore
const sequels = (way) => [
  // Work goes on.
  ['cut', replace('05', 8, { billed: 208 }), 45],
  ['cut twice', replace('05', 8, { billed: 208 }), 45],
  ['fold', voidB, 90],
  ['two folds', voidB, 112.5],
  ['fold, cut', voidB, 90],
  ['cut, fold', voidB, 45],
  ['fold, provider adds it', voidB, 135],
  ['fold, new diagnosis', replace('05', 4, { billed: 104 }), 135],
  ['raised, then a straggler', (s) => s.void('A', visit('05', 6)), 0],
  ['re-entered', replace('05', 2), 45],
  ['re-entered twice', replace('05', 2), 45],
  ['cut, re-entered', replace('05', 8, { billed: 208 }), 45],
  ['re-entered, cut', (s) => s.void('A', visit('05', 8)), 0],
  ['re-entered, provider agrees', replace('06', 2), 45],
  ['re-entered, sent again', replace('06', 2), 45],
  ['replaced twice', (s) => s.replace('A', visit('05', 8), { late: 1 }), 45],
  // The new code's own cases are not the report's.
  ['straggler not folded', (s) => s.void('A', visit('05')), 0],
  ['sent twice', (s) => s.bill('A', visit('05', 4, { billed: 0, service: 'H0036:HE' })), 90],
  // Staff follow the report's advice.
  ['new charge undoes a cut', units(2), 45],
  ['hold never returns', units(4), 90],
  ['duplicate blocks a replacement', (s) => s.replace('A', [visit('05', 3), visit('05', 2)]), 67.5],
  ['orphaned duplicate', refresh('B1'), 135],
  ['fold, original voided', refresh('B1'), 45],
  ['zero charge', refresh('B1'), 90],
  ['fold, new charge', units(6), 135],
  ['fold, new charge, fold', voidB, 157.5],
  ['fold, straggler voided', units(4), 90],
  ['raised, then folded', units(6), 135],
  ['no response, then billed again', (s) => s.act('reinstate', 'A1', null, '--note', 'Chart received'), 90],
  ['replacement after a void', takeBack('A1', way), 0],
  ['replacements out of order', replace('05', 2), 45],
  ['re-entered after a year', refresh('A1'), 80],
  ['stay shortened after a year', refresh('A1'), 500],
  ['replacement misses a re-entry', replace('05', 2), 45],
  ['replacement splits a re-entered denial', replace('05', 2), 45],
  ['replacement of a reversed re-entry', replace('05', 2), 45],
  ['birth date put right', (s) => s.act('release', 'A1'), 90],
  ['two UCIs', takeBack('B1', way), 90],
  ['void of one line', (s) => s.bill('C', [visit('05'), visit('07', 8)]), 270],
];

test.each(WAYS)('work goes on with old claims that are %s, and a mended one leaves the report', async (way) => {
  const moves = sequels(way).flatMap(([name, step, pays]) => {
    expect(STORIES.map((story) => story.name)).toContain(name);
    const cast = CASTS.find((each) => each.way === way && each.story.name === name);
    return cast ? [[{ ...cast, pays }, step]] : [];
  });
  await player.play('2026-12-21', moves);

  const [casts, claims, { rows }] = [moves.map(([cast]) => cast), await claimsOf(office), await review()];
  const found = (cast) => [netOf(rowsOf(cast, claims)), ...faultsOf(rowsOf(cast, rows))];
  expect(byStory(casts, found)).toEqual(byStory(casts, ({ pays }) => [pays]));
  expect((await office.run('verify')).findings).toEqual([]);
});

test('a board that never ran 0.1.0 has nothing to review', async () => {
  const fresh = await Office.withReference();
  try {
    await send(fresh, { id: 'A', billed: 0 });
    await send(fresh, { id: 'A', service: 'H0004:HE:GT' }, { id: 'A', service: 'H0004:HQ' });
    expect((await fresh.run('reports', 'run', 'upgrade-review')).rows).toEqual([]);
  } finally {
    await fresh.close();
  }
});
