import { SettlementService } from '#payables';
import { Office } from '../support/office';
import { cycle, enter, expectSettled, newest835, only, paid } from './support';

describe('a provider that owes a balance', () => {
  let office;
  const settle = (kind, amount, ...rest) =>
    office.run('ap', kind, '--board', '25B', '--provider', '10045', '--amount', amount, ...rest);

  beforeAll(async () => {
    office = await Office.withReference();
    const claims = [await enter(office, '05'), await enter(office, '06')];
    await cycle(office, '2026-11-09');
    for (const claim of claims) await office.run('claims', 'reverse', claim, '--reason', 'MCDWC');
  });
  afterAll(() => office.close());

  it('owes nothing until the short week is registered', async () => {
    await expect(settle('write-off', '1.00')).rejects.toMatchObject({ code: 'NO_BALANCE' });
    expect(paid(await cycle(office, '2026-11-16'))).toEqual(['25B 10045 0.00']);
    expect(await office.run('ap', 'balances')).toMatchObject([{ owed: '180.00', reference: 'NOPAY0000002' }]);
  });

  it('gets no payment in a week with no claims, and is paid in full by another board', async () => {
    await enter(office, '07', { uci: '4100008' });
    expect(paid(await cycle(office, '2026-11-23'))).toEqual(['48B 10045 90.00']);
  });

  it('can refund part, once for each check, and have part written off', async () => {
    expect(await settle('refund', '100.00', '--check-number', '5521')).toMatchObject({ owed: '80.00' });
    await expect(settle('refund', '10.00', '--check-number', '05521')).rejects.toMatchObject({
      code: 'ALREADY_POSTED',
    });
    await expect(settle('refund', '80.01', '--check-number', '5522')).rejects.toMatchObject({ code: 'OVER_BALANCE' });
    await expect(settle('refund', '1.00', '--check-number', '55*22')).rejects.toMatchObject({ code: 'INVALID' });
    await expect(settle('write-off', '0')).rejects.toMatchObject({ code: 'INVALID' });
    expect(await settle('write-off', '30.50')).toMatchObject({ owed: '49.50' });
    expect((await office.run('ap', 'settlements')).map((each) => [each.kind, each.amount])).toEqual([
      ['writeOff', '30.50'],
      ['refund', '100.00'],
    ]);
  });

  it('sees the whole balance brought back and offset on its next 835', async () => {
    await enter(office, '08');
    expect(paid(await cycle(office, '2026-11-30'))).toEqual(['25B 10045 40.50']);
    expect(only(newest835(office), 'PLB')).toEqual([
      'PLB*1999000452*20261231*FB:NOPAY0000002*180*72:5521*-100*CS:NOPAY0000002*-30.5',
    ]);
    expect(await office.run('ap', 'balances')).toEqual([]);
    await expect(settle('write-off', '1.00')).rejects.toMatchObject({ code: 'NO_BALANCE' });
    await expectSettled(office);
  });

  it('forwards nothing when a week exactly meets the balance', async () => {
    const claim = await enter(office, '09');
    await cycle(office, '2026-12-07');
    await office.run('claims', 'reverse', claim, '--reason', 'MCDWC');
    await cycle(office, '2026-12-14');
    await enter(office, '10');
    expect(paid(await cycle(office, '2026-12-21'))).toEqual(['25B 10045 0.00']);
    expect(only(newest835(office), 'PLB')).toEqual(['PLB*1999000452*20261231*FB:NOPAY0000006*90']);
    expect(await office.run('ap', 'balances')).toEqual([]);
    await expectSettled(office);
  });

  it('sees many refunds summed, so that one PLB holds them all', async () => {
    const claim = await enter(office, '11');
    await cycle(office, '2026-12-28');
    await office.run('claims', 'reverse', claim, '--reason', 'MCDWC');
    await cycle(office, '2026-12-29');
    const balances = office.get(SettlementService);
    const account = { board: '25B', upi: '10045', amount: 200 };
    for (const reference of ['1', '2', '3', '4']) await balances.refund(office.actor, { ...account, reference });
    await balances.writeOff(office.actor, account);
    await enter(office.on('2026-12-21'), '12', { units: 1000 });
    await cycle(office, '2026-12-30');
    expect(only(newest835(office), 'PLB')).toEqual([
      'PLB*1999000452*20261231*FB:NOPAY0000009*90*72:NOPAY0000009*-8*CS:NOPAY0000009*-2*FB:NOPAY0000010*-57.5',
    ]);
    await expectSettled(office);
  });
});
