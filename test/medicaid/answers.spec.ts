import { readFileSync } from 'node:fs';
import { edited } from '../support/x12-files';
import { cycle, extract, numbersOf, paidWeek, post, reversalsOf, state835 } from './support';

describe("posting the state's answer", () => {
  let office;
  let number;
  const paid = () => [number.A01L1, 1, 90, 90];
  const rejected = () => [number.A01L1, 4, 90, 0, 'CAS*CO*31*90'];
  const itemKinds = async () => (await office.run('medicaid', 'items')).map((item) => item.kind);
  const ffp = async () => (await office.run('medicaid', 'ffp')).map(({ received, owed }) => [received, owed]);
  const reverse = (line) => office.run('claims', 'reverse', number[line], '--reason', 'MCDWC');

  beforeEach(async () => {
    office = await paidWeek();
    number = await numbersOf(office);
    await extract(office);
    office.on('2026-11-19');
  });
  afterEach(() => office.close());

  it('records payments, reverses rejections, leaves pended claims out and lists the rest', async () => {
    await office.run('medicaid', 'set-ffp', '64.85', '--from', '2026-10-01');
    const answers = [
      paid(),
      [number.A09L1, 1, 90, 80, 'CAS*CO*45*10'],
      [number.A01L2, 4, 50, 0, 'SVC*HC:H0004*50*0', 'CAS*CO*16*30**31*20', 'LQ*HE*N382'],
      [number.A01L3, 1, 194.99, 0, 'CAS*CO*29*194.99'],
      [number.A06L1, 1, 116.81, 0, 'CAS*OA*133*116.81'],
      [number.A07L1, 22, -233.62, -233.62],
      [number.A04L1, 4, 60, 0],
      ['77777777770', 1, 5, 5],
    ];
    const text = state835(answers, { trailer: [`CLP*${number.A08L1}*1*90*9O`, 'PLB*1*20261231*WO:X*5'] });
    const posted = await office.run('medicaid', 'post', office.write('answer.835', text));
    // 64.85% of 90.00 for October 2026, and the placeholder 60% of 80.00 for a service of 2025.
    expect(posted).toMatchObject({ answers: 9, paid: 2, rejected: 2, pended: 1, listed: 4, repeated: 0 });
    expect(posted).toMatchObject({ statePaid: '170.00', ffp: '106.37', reversed: '244.99' });
    expect(await reversalsOf(office)).toEqual([
      ['A01L2', '-50.00'],
      ['A01L3', '-194.99'],
    ]);
    expect((await itemKinds()).sort()).toEqual([
      'notSent',
      'providerAdjustment',
      'takeBack',
      'underpaid',
      'unknownClaim',
      'unreadable',
    ]);
    await expect(reverse('A06L1')).rejects.toMatchObject({ code: 'AT_STATE' });

    const again = await office.run('medicaid', 'post', office.write('again.835', text.replace('*1200*', '*1300*')));
    expect(again).toMatchObject({ paid: 0, rejected: 0, pended: 0, repeated: 6, itemCount: 0, ffp: '0.00' });
    expect(await reversalsOf(office)).toHaveLength(2);
    expect((await extract(office)).sent).toEqual([]);

    const { remit } = await cycle(office, '2026-11-23');
    const report = JSON.stringify(remit).match(/"([^"]*RJ\.[^"]*)"/)[1];
    expect(readFileSync(report, 'utf8')).toContain('N382');
    expect((await office.command('verify')).status).toBe(0);
  });

  it('books a take-back, and a payment that restores it, to FFP alone', async () => {
    const book = async (kind) => {
      const { id } = (await office.run('medicaid', 'items')).find((item) => item.kind === kind);
      return office.run('medicaid', 'resolve', String(id), '--note', 'Checked', '--book');
    };
    const first = office.write('first.835', state835([paid(), ['77777777770', 1, 5, 5]]));
    await office.run('medicaid', 'post', first);
    await post(office, [paid(), [number.A01L1, 22, -90, -90]]);
    expect(await office.run('medicaid', 'post', first)).toMatchObject({ repeated: 1, itemCount: 0 });
    await expect(book('unknownClaim')).rejects.toMatchObject({ code: 'NOT_BOOKABLE' });
    expect(await book('takeBack')).toMatchObject({ booked: true });
    expect(await ffp()).toEqual([['0.00', '0.00']]);

    await post(office, [[number.A01L1, 22, -90, -10]]);
    await expect(book('takeBack')).rejects.toMatchObject({ code: 'NOT_BOOKABLE' });
    await book('paidAgain');
    await book('takeBack');
    expect(await reversalsOf(office)).toEqual([]);
    await reverse('A01L1');
    // 60% of 90.00 - 90.00 + 90.00 - 10.00.
    expect(await ffp()).toEqual([['48.00', '48.00']]);
  });

  it('posts an answer with no LX, a total that is off and segments out of order', async () => {
    const sloppy = [number.A01L2, 4, 50, 0, 'NM1*QC*1*SAMPLE', 'LQ*HE*N382', 'CAS*CO*31*49'];
    const text = edited(state835([paid(), sloppy]), ['LX*1~\n', ''], ['BPR*I*90', 'BPR*I*91']);
    const posted = await office.run('medicaid', 'post', office.write('sparse.835', text));
    expect(posted).toMatchObject({ paid: 1, rejected: 1, listed: 0, warnings: [expect.stringContaining('$91.00')] });
    expect(await reversalsOf(office)).toEqual([['A01L2', '-50.00']]);
  });

  const STEPS = {
    paid: () => post(office, [paid()]),
    rejected: () => post(office, [rejected()]),
    both: () => post(office, [rejected(), paid()]),
    twiceAtOnce: () => Promise.all([post(office, [rejected()]), post(office, [rejected()])]),
    takenBack: () => post(office, [[number.A01L1, 22, -90, -90], rejected()]),
    notReceived: () => office.run('medicaid', 'not-received', '1'),
    resent: () => extract(office),
    reversed: () => reverse('A01L1'),
  };

  it.each([
    ['rejected rejected', 1, [], []],
    ['twiceAtOnce', 1, [], []],
    ['paid rejected', 0, [['54.00', '0.00']], ['rejectedAfterPayment']],
    ['both', 0, [['54.00', '0.00']], ['rejectedAfterPayment']],
    ['rejected paid rejected', 1, [['54.00', '0.00']], ['rejectedAfterPayment']],
    ['paid takenBack', 0, [['54.00', '0.00']], ['rejectedAfterPayment', 'takeBack']],
    ['paid reversed rejected', 1, [['54.00', '54.00']], ['rejectedAfterPayment']],
    ['notReceived reversed rejected', 1, [], []],
    ['notReceived reversed paid', 1, [['54.00', '54.00']], ['paidAfterReversal']],
    ['notReceived resent rejected rejected', 1, [], []],
    ['notReceived paid resent paid', 0, [['54.00', '0.00']], ['paidAgain']],
  ])('debits the provider at most once: %s', async (story, debits, accounts, items) => {
    for (const step of story.split(' ')) await STEPS[step]();
    expect(await reversalsOf(office)).toEqual(Array(debits).fill(['A01L1', '-90.00']));
    expect(await ffp()).toEqual(accounts);
    expect((await itemKinds()).sort()).toEqual(items);
    await office.run('medicaid', 'not-received', '1');
    expect((await extract(office)).texts.join('')).not.toContain(`CLM*${number.A01L1}*90***11:B:1`);
  });

  it('changes nothing for a preview, a test file or a damaged one', async () => {
    const text = state835([rejected(), ['77777777770', 1, 5, 5]]);
    const preview = await office.run('medicaid', 'post', office.write('a.835', text), '--preview');
    expect(preview).toMatchObject({ preview: true, rejected: 1, listed: 1, reversed: '90.00' });
    expect(await post(office, [rejected()], { usage: 'T' })).toMatchObject({ preview: true, rejected: 1 });
    for (const [bad, code] of [
      [text.slice(0, text.indexOf('SE*')), 'BAD_835'],
      [
        (await office.run('medicaid', 'copy', '1', '--out', office.folder)).written.map((path) =>
          readFileSync(path),
        )[0],
        'BAD_835',
      ],
      ['Dear board,', 'NOT_X12'],
    ]) {
      await expect(office.run('medicaid', 'post', office.write('bad.835', bad))).rejects.toMatchObject({ code });
    }
    expect(await reversalsOf(office)).toEqual([]);
    expect(await itemKinds()).toEqual([]);
  });

  it('goes round with a sample answer', async () => {
    const options = ['--reject', number.A07L1, '--pend', number.A01L2, '--out', office.folder];
    const { written } = await office.run('medicaid', 'sample-answer', '1', ...options);
    // 960.42 was sent, less 233.62 and 50.00.
    const expected = { paid: 7, rejected: 1, pended: 1, statePaid: '676.80', reversed: '233.62', warnings: [] };
    expect(await office.run('medicaid', 'post', written[0])).toMatchObject(expected);
    await expect(office.run('medicaid', 'sample-answer', '2', ...options)).rejects.toMatchObject({ code: 'INVALID' });
  });

  it("lets no board post, see or resolve another's", async () => {
    const [alder, birch] = await Promise.all(['25B', '48B'].map((board) => office.as('finance', { board })));
    const text = state835([rejected(), [number.A16L1, 1, 106.65, 106.65]]);
    const upload = (client) => client.post('/v1/medicaid/answers').type('application/edi-x12').send(text).expect(200);
    const { body } = await upload(birch);
    expect(body).toMatchObject({ paid: 1, rejected: 0, items: [{ kind: 'unknownClaim', board: '48B', upi: null }] });
    expect((await alder.get('/v1/medicaid/ffp')).body.items).toEqual([]);
    expect((await alder.get('/v1/medicaid/items')).body.items).toEqual([]);
    const resolve = (client) =>
      client.post(`/v1/medicaid/items/${body.items[0].id}/resolve`).send({ note: 'Not ours' });
    await resolve(alder).expect(404);
    await resolve(birch).expect(200);
    await resolve(birch).expect(409);
    expect((await upload(alder)).body).toMatchObject({ paid: 0, rejected: 1 });
    await alder.post('/v1/medicaid/ffp-rates').send({ from: '2026-01-01', percent: '99' }).expect(403);
    const state = await office.as('admin');
    await state.post('/v1/medicaid/ffp-rates').send({ from: '2026-01-01', percent: '100.01' }).expect(400);
  });
});
