import { send, sendOne } from '../support/claims';
import { Office } from '../support/office';
import { expectPyx12ToAccept, X12VALID } from '../support/outside';
import {
  claimLoop,
  claimsIn,
  COUNSELING,
  cycle,
  expectSettled,
  filesOf,
  newest835,
  only,
  paid,
  PROVIDERS,
  splitOf,
} from './support';

// Each line is 4 units billed at 100.00, for which Medicaid pays 4 × 22.50.
describe.each(['5010', '4010'])('the %s 835', (version) => {
  const denied = version === '4010' ? 4 : 1;
  let office;
  beforeEach(async () => {
    office = await Office.withReference();
    await office.load('providers', PROVIDERS, `${COUNSELING},${version}`);
  });
  afterEach(async () => {
    try {
      await expectSettled(office);
      if (X12VALID) expectPyx12ToAccept(filesOf(office, /\.835$/));
    } finally {
      await office.close();
    }
  });

  const act = (...words) => office.run('claims', ...words);
  const reinstate = (claim) => act('reinstate', claim, '--note', 'Chart received');
  async function week(date) {
    await cycle(office, date);
    return claimsIn(newest835(office));
  }
  function numbersIn(index) {
    const loop = claimLoop(newest835(office), index);
    return [loop[0].split('*')[1], ...only(loop, 'REF')];
  }
  const numbers = (control, ...references) => [
    version === '4010' ? `${control}1` : control,
    ...references,
    `REF*6R*${control}1`,
  ];

  test("has a replacement's control numbers on the split, and the old ones on the reversal", async () => {
    const claim = await sendOne(office, { control: 'OLD', id: 'OLD1' });
    await cycle(office, '2026-11-09');
    await send(office, { control: 'NEW', id: 'NEW1', units: 6, billed: 150, replaces: claim });

    expect(await week('2026-11-16')).toEqual([`${claim} 22 -90`, `${splitOf(claim)} 1 135`]);
    expect([numbersIn(0), numbersIn(1)]).toEqual([numbers('OLD'), numbers('NEW', `REF*F8*${claim}`)]);
  });

  test('reverses a line that was only renumbered under the numbers that it was paid under', async () => {
    const claim = await sendOne(office, { control: 'OLD', id: 'OLD1' });
    await cycle(office, '2026-11-09');
    await send(office, { control: 'NEW', id: 'NEW1', replaces: claim });
    await act('correct', claim, '--reason', 'MCDUN', '--units', '2');

    expect(await week('2026-11-16')).toEqual([`${claim} 22 -90`, `${splitOf(claim)} 1 45`]);
    expect([numbersIn(0), numbersIn(1)]).toEqual([numbers('OLD'), numbers('NEW', `REF*F8*${claim}`)]);
  });

  test('pays a reinstated claim with no second reversal, and takes back the balance that was forwarded', async () => {
    const claim = await sendOne(office, { id: 'L1' });
    await cycle(office, '2026-11-09');
    await act('reverse', claim, '--reason', 'MCDWC');
    expect(await week('2026-11-16')).toEqual([`${claim} 22 -90`]);
    await reinstate(claim);

    expect(paid(await cycle(office, '2026-11-23'))).toEqual(['25B 10045 0.00']);
    expect(claimsIn(newest835(office))).toEqual([`${splitOf(claim)} 1 90`]);
    expect(only(newest835(office), 'PLB')).toEqual([expect.stringMatching(/\*FB:\w+\*90$/)]);
  });

  test('shows both the reversal and the split of a claim that is reinstated in the same week', async () => {
    const claim = await sendOne(office, { id: 'L1' });
    await cycle(office, '2026-11-09');
    await act('reverse', claim, '--reason', 'MCDWC');
    await reinstate(claim);
    expect(await week('2026-11-16')).toEqual([`${claim} 22 -90`, `${splitOf(claim)} 1 90`]);
  });

  test("mirrors staff's denial, under its own numbers, before the split that reinstates it", async () => {
    const claim = await sendOne(office, { control: 'OLD', id: 'OLD1' });
    await act('deny', claim, '--reason', 'MCDYO');
    expect(await week('2026-11-09')).toEqual([`${claim} ${denied} 0`]);
    await send(office, { control: 'NEW', id: 'NEW1', replaces: claim });
    await reinstate(claim);

    expect(await week('2026-11-16')).toEqual([`${claim} 22 0`, `${splitOf(claim)} 1 90`]);
    expect([numbersIn(0), numbersIn(1)]).toEqual([numbers('OLD'), numbers('NEW', `REF*F8*${claim}`)]);
  });

  test('mirrors the denial of a freed duplicate before the split that pays it', async () => {
    const wrong = await sendOne(office, { id: 'A1' });
    const real = await sendOne(office, { id: 'B1' });
    expect(await week('2026-11-09')).toEqual([`${wrong} 1 90`, `${real} ${denied} 0`]);
    await send(office, { id: 'A1', voids: wrong });
    await act('refresh', real);

    expect(await week('2026-11-16')).toEqual([`${wrong} 22 -90`, `${real} 22 0`, `${splitOf(real)} 1 90`]);
    expect(only(claimLoop(newest835(office), 1), 'CAS')).toEqual([expect.stringMatching(/\*18\*-100$/)]);
  });
});
