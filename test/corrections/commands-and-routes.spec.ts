import { cycle, splitOf } from '../payments/support';
import { family, send, sendOne } from '../support/claims';
import { Office } from '../support/office';

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

const act = (...words) => office.run('claims', ...words);
const printed = async (...words) => (await office.command('claims', ...words)).stdout;

describe('reinstating', () => {
  const note = 'Chart received';
  let reversed, standing;
  beforeEach(async () => {
    reversed = await sendOne(office, { id: 'A' });
    standing = await sendOne(office, { id: 'B', date: '2026-10-06' });
    await cycle(office, '2026-11-09');
    await act('reverse', reversed, '--reason', 'MCDWC');
  });
  const TAKEN_BACK = ['payable 90.00', 'reversal MCDWC -90.00'];

  test('by the command needs a note, has a preview, and is kept in the history and the audit trail', async () => {
    await expect(act('reinstate', reversed)).rejects.toMatchObject({ code: 'INVALID' });
    expect(await act('reinstate', reversed, '--note', note, '--preview')).toMatchObject({ netChange: '90.00' });
    expect(await family(office, reversed)).toEqual(TAKEN_BACK);

    await act('reinstate', reversed, '--note', note);
    expect(await family(office, reversed)).toEqual([...TAKEN_BACK, 'payable 90.00']);
    expect(await printed('show', splitOf(reversed))).toContain(`Note: ${note}`);
    expect(await office.run('audit', 'trail')).toContainEqual(
      expect.objectContaining({ action: 'claim.reinstate', subject: reversed }),
    );
  });

  test("by the route is for the claim's own board, and pays once", async () => {
    const post = async (board) =>
      (await office.as('claims', { board })).post(`/v1/claims/${reversed}/reinstate`).send({ note });
    expect((await post('48B')).status).toBe(404);
    expect((await post('25B')).body).toMatchObject({ netChange: '90.00', after: { claimNumber: splitOf(reversed) } });
    expect((await post('25B')).status).toBe(409);
    expect(await family(office, reversed)).toEqual([...TAKEN_BACK, 'payable 90.00']);
  });

  test('many at once skips those that staff did not close', async () => {
    const post = async (body) =>
      (await office.as('claims'))
        .post('/v1/claim-actions')
        .send({ action: 'reinstate', claimNumbers: [standing, reversed], ...body });
    expect((await post({})).status).toBe(400);
    expect((await post({ note })).body).toMatchObject({
      netChange: '90.00',
      results: [{ code: 'NOT_CLOSED_BY_STAFF' }, { outcome: 'changed' }],
    });
  });
});

test("the worklist of freed duplicates is given by the command and the route, within the caller's board", async () => {
  const wrong = await sendOne(office, { id: 'A' });
  const real = await sendOne(office, { id: 'B' });
  const listed = async (board) => {
    const { body } = await (await office.as('claims', { board })).get('/v1/worklists/freedDuplicates').expect(200);
    return body.items.map(({ claimNumber }) => claimNumber);
  };
  expect(await listed('25B')).toEqual([]);

  await send(office, { id: 'A', voids: wrong });
  expect([await listed('25B'), await listed('48B')]).toEqual([[real], []]);
  expect(await printed('worklist', 'freedDuplicates')).toContain(real);
  await act('refresh', real);
  expect(await printed('worklist', 'freedDuplicates')).toContain('The worklist is empty.');
});

test("`claims show` tells staff's values from the provider's, and names the claim that one may repeat", async () => {
  const first = await sendOne(office, { id: 'A' });
  await act('correct', first, '--reason', 'MCDUN', '--units', '2');
  const suspect = await sendOne(office, { id: 'A', service: 'H0004:HQ' });

  expect(await printed('show', first)).toContain('Staff set units 2 (the provider sent 4).');
  expect(await printed('show', first)).not.toContain('may repeat');
  expect(await printed('show', suspect)).toContain(`\n  It may repeat claim ${first}.\n`);
});
