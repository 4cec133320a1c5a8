import { cycle } from '../payments/support';
import { CHILD, claimsOf, send, sendMade, sendOne, told } from '../support/claims';
import { freed, ledger, numbersOf, standing, story, storyEitherWay } from './story';

describe('a replacement or void', () => {
  story("whose REF*F8 names another client's claim, or another day's, is rejected", async (office) => {
    const [own, others] = numbersOf(await send(office, { id: 'A' }, { id: 'B', uci: CHILD }));
    const { problems } = await send(
      office,
      { id: 'A', voids: others },
      { id: 'A', units: 2, replaces: others },
      { id: 'C', date: '2026-10-06', replaces: own },
    );
    expect(problems).toEqual(['NOT_THAT_CLAIM', 'NOT_THAT_CLAIM', 'NOT_THAT_CLAIM']);
    expect(await ledger(office)).toEqual(['payable 90.00', 'payable 90.00']);
  });

  story('may have new control numbers, which go on the split', async (office) => {
    const claim = await sendOne(office, { control: 'OLD', id: 'O1' });
    await cycle(office, '2026-11-09');
    await send(office, { control: 'NEW', id: 'N1', units: 2, replaces: claim });
    const found = async (patientControlNumber) =>
      (await claimsOf(office, { patientControlNumber })).map(
        (row) => `${row.patientControlNumber} ${row.lineControlNumber} ${row.net}`,
      );
    expect(await found('OLD')).toEqual(['OLD O1 90.00', 'OLD O1 -90.00', 'NEW N1 45.00']);
    expect(await found('NEW')).toEqual(['NEW N1 45.00']);
  });

  storyEitherWay('goes on past a line that is a duplicate', async (office, _, week) => {
    const lines = [
      { id: 'L1' },
      { id: 'L2', date: '2026-10-06' },
      { id: 'L3', date: '2026-10-06', units: 2, billed: 50 },
    ];
    const claim = await sendOne(office, { lines });
    await week();
    // The other payer's 100.00 is shared by the charges: 40.00, 40.00 and 20.00.
    expect((await send(office, { lines, otherPaid: 100, replaces: claim })).problems).toEqual([]);
    expect(await standing(office)).toEqual(['payable 50.00', 'payable 50.00', 'denied DUPLC']);
  });

  story('keeps two lines of one service apart when it renumbers them', async (office) => {
    const [other, long, short] = [{ date: '2026-10-01' }, {}, { units: 2, billed: 50 }];
    const numbered = (...lines) => lines.map((line, at) => ({ ...line, id: `L${at + 1}` }));
    const claim = await sendOne(office, { lines: numbered(other, long, short) });
    await send(office, { replaces: claim, lines: numbered(long, short) });
    expect(await ledger(office)).toEqual(['denied PRREP', 'payable 90.00', 'denied DUPLC']);
  });
});

describe('sets are in the order in which they were made', () => {
  story('so an older replacement or void is overtaken, to the minute', async (office) => {
    const claim = await sendOne(office);
    office.on('2026-11-13');
    await sendMade(office, '2026-11-12 10:01', { units: 2, replaces: claim });
    expect(
      (await sendMade(office, '2026-11-12 10:00', { units: 8, replaces: claim }, { voids: claim })).problems,
    ).toEqual(['OVERTAKEN', 'OVERTAKEN']);
    expect(await ledger(office)).toEqual(['payable 45.00']);
    await sendMade(office, '2026-11-12 10:01', { units: 3, replaces: claim });
    expect(await ledger(office)).toEqual(['payable 67.50']);
  });

  story('but one with a mistyped year holds up nothing after the day it came', async (office) => {
    const claim = await sendOne(office);
    await sendMade(office, '2062-11-02 09:00', { units: 2, replaces: claim });
    await sendMade(office.on('2026-11-03'), '2026-11-03 08:00', { units: 3, replaces: claim });
    expect(await ledger(office)).toEqual(['payable 67.50']);
  });

  storyEitherWay('so no old file revives a voided claim, and a new one is paid', async (office, claims, week) => {
    const claim = await sendOne(office.on('2026-11-06'));
    await week();
    await sendMade(office, '2026-11-04 09:00', { voids: claim });
    expect((await sendMade(office, '2026-11-03 09:00', { units: 6, replaces: claim })).problems).toEqual(['OVERTAKEN']);
    expect((await sendMade(office, '2026-11-05 09:00', { units: 6, replaces: claim })).problems).toEqual([
      'ALREADY_VOIDED',
    ]);
    const [copy] = await sendMade(office, '2026-11-02 09:00', {});
    expect([told(copy), await freed(office)]).toEqual(['denied DUPLC', []]);
    await claims('refresh', copy.claimNumber);
    expect((await sendMade(office, '2026-11-05 09:00', {})).map(told)).toEqual(['payable 90.00']);
  });

  story('so a line billed anew is freed when the void that was made before it comes', async (office, claims) => {
    const claim = await sendOne(office.on('2026-11-06'));
    const [anew] = numbersOf(await sendMade(office, '2026-11-05 09:00', {}));
    await sendMade(office, '2026-11-04 09:00', { voids: claim });
    await claims('refresh', ...(await freed(office)));
    expect(await claimsOf(office)).toMatchObject([{ net: '0.00' }, { claimNumber: anew, net: '90.00' }]);
  });
});
