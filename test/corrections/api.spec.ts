import { cycle } from '../payments/support';
import { claimsOf, family, LOCAL, send, sendOne, VISITOR } from '../support/claims';
import { Office } from '../support/office';

describe('corrections over HTTP', () => {
  let office, examiner;
  const act = (claim, action, body?) => examiner.post(`/v1/claims/${claim}/${action}`).send(body);

  beforeEach(async () => {
    office = await Office.withReference();
    examiner = await office.as('claims', { board: '25B' });
  });
  afterEach(() => office.close());

  test('one action on many claims says what happened to each', async () => {
    const claimNumbers = (await send(office, {}, { uci: LOCAL }, { uci: VISITOR })).map((row) => row.claimNumber);
    const { body } = await examiner
      .post('/v1/claim-actions')
      .send({ action: 'deny', reason: 'MCDWD', claimNumbers })
      .expect(200);
    expect(body).toMatchObject({
      refused: 2,
      netChange: '-90.00',
      results: [{ code: null }, { code: 'WRONG_REASON' }, { code: 'NOT_FOUND', before: null }],
    });
    expect((await claimsOf(office)).map((claim) => claim.status)).toEqual(['denied', 'payable', 'payable']);
  });

  test('a field that the action does not use is refused, and nothing is done', async () => {
    const claimNumbers = [await sendOne(office)];
    const sent = { action: 'hold', reason: 'MCDUN', units: '2', claimNumbers };
    const { body } = await (await office.as('claims')).post('/v1/claim-actions').send(sent).expect(400);
    expect(body.message).toBe('hold takes no units.');
    expect(await claimsOf(office, { processing: 'H' })).toEqual([]);
  });

  test('changes made at once are all kept, and a paid claim is reversed only once', async () => {
    const claim = await sendOne(office);
    await Promise.all(['MCDUN', 'MCDBA', 'MCDMO'].map((reason) => act(claim, 'hold', { reason }).expect(200)));
    expect((await claimsOf(office))[0].holdReasons.sort()).toEqual(['MCDBA', 'MCDMO', 'MCDUN']);
    await act(claim, 'release').expect(200);
    await cycle(office, '2026-11-09');
    const replies = await Promise.all(
      ['1', '2', '3'].map((units) => act(claim, 'correct', { reason: 'MCDUN', units })),
    );
    expect(replies.map((reply) => reply.body.code).sort()).toEqual(['ALREADY_REVERSED', 'ALREADY_REVERSED', null]);
    expect(await family(office, claim)).toHaveLength(3);
  });

  test('an action on what has changed since it was read is refused', async () => {
    const claim = await sendOne(office);
    const { revision } = (await examiner.get(`/v1/claims/${claim}`)).body;
    await act(claim, 'correct', { reason: 'MCDUN', units: '3', revision }).expect(200);
    const { body } = await act(claim, 'correct', { reason: 'MCDUN', units: '2', revision }).expect(409);
    expect(body.code).toBe('CHANGED_MEANWHILE');
  });

  test('only the actions and reasons that the rules allow are offered', async () => {
    const claim = await sendOne(office);
    await cycle(office, '2026-11-09');
    const { items } = (await examiner.get(`/v1/claims/${claim}/actions`).expect(200)).body;
    const offered = Object.fromEntries(items.map(({ action, reasons }) => [action, reasons.map(({ code }) => code)]));
    expect(Object.keys(offered)).toEqual([
      'correct',
      'reverse',
      'refresh',
      'notify',
      'reenter',
      'markIntentional',
      'payUnderPlan',
    ]);
    expect(offered.reverse).toEqual(['MCDDU', 'MCDWC', 'MCDWD', 'ADMBR']);
  });

  test('the board raises a printable form, and its provider alone answers it', async () => {
    const claim = await sendOne(office);
    const { formIds } = (await act(claim, 'notify', { reason: 'MCDUN', message: '<b>4 units?</b>' }).expect(200)).body;
    const [provider, stranger] = [
      await office.as('provider', { upi: '10045' }),
      await office.as('provider', { upi: '10078' }),
    ];
    const page = (await provider.get(`/v1/correction-forms/${formIds[0]}/print`).expect(200)).text;
    expect(page).toContain('<strong>2026-12-02</strong>');
    expect(page).toContain('&lt;b&gt;4 units?');

    const answer = { claimNumbers: [claim], answer: 'billedInError', units: '3' };
    await stranger.get(`/v1/correction-forms/${formIds[0]}`).expect(404);
    await stranger.post('/v1/correction-forms/answers').send(answer).expect(404);
    await provider.post('/v1/correction-forms/answers').send(answer).expect(200);
    const { body } = await examiner.get(`/v1/correction-forms/${formIds[0]}`);
    expect(body).toMatchObject({
      unanswered: 0,
      lines: [{ answers: [{ rightValues: { units: '3' } }], claim: { units: '4' } }],
    });
  });

  test('a provider raises a form of its own', async () => {
    const claimNumbers = [await sendOne(office)];
    const provider = await office.as('provider', { upi: '10045' });
    await provider
      .post('/v1/correction-forms/answers')
      .send({ claimNumbers, answer: 'billedInError', serviceDate: '2026-10-06' })
      .expect(200);
    expect((await examiner.get('/v1/correction-forms')).body.items).toMatchObject([
      { raisedBy: 'provider', claims: 1 },
    ]);
  });

  test('a list is paged by cursor, in either order', async () => {
    const numbers = (await send(office, {}, { uci: LOCAL }, { uci: VISITOR }, { date: '2026-10-06' })).map(
      (row) => row.claimNumber,
    );
    const page = async (query) =>
      (
        await examiner
          .get('/v1/claims')
          .query({ limit: 2, ...query })
          .expect(200)
      ).body;
    const pages = [await page({ newestFirst: true })];
    pages.push(await page({ newestFirst: true, cursor: pages[0].next }));
    expect(pages.flatMap(({ items }) => items.map((row) => row.claimNumber))).toEqual([
      numbers[3],
      numbers[1],
      numbers[0],
    ]);
    expect(pages[1].next).toBeNull();
  });
});
