import { ledger, story, storyEitherWay } from '../corrections/story';
import { cycle, paid } from '../payments/support';
import { send } from '../support/claims';
import { allocate, drawsOf, loadAllocations, refusalOf, sendVisits, standings, visit, withFunds } from './support';

const moves = async (office) =>
  (await office.run('funds', 'moves'))
    .map(({ fromFund, toFund, amount }) => `${fromFund} ${toFund} ${amount}`)
    .reverse();

story('a bad row is refused by its column, and nothing changes', async (office) => {
  await withFunds(office);
  await allocate(office, 'LEVY 500');
  await send(office, visit(1), visit(20));
  const before = await office.run('funds', 'allocations');
  for (const [rows, column, words] of [
    [['NOPE,LEVY,2026-07-01,,9,1,'], 'contract', 'no contract NOPE'],
    [['N45,NOPE,2026-07-01,,9,1,'], 'fund', 'no fund NOPE'],
    [['N45,BIRCH,2026-07-01,,9,1,'], 'fund', 'a fund of board 48B'],
    [['N45,GRANT,2026-07-01,,9,1,set:NOPE'], 'procedure', 'no set NOPE'],
    [['N45,GRANT,2026-07-01,,-9,1,'], 'amount', ''],
    [['N45,GRANT,2026-07-01,,9,1,', 'N45,GRANT,2026-08-01,,9,1,'], 'from', 'overlaps row 2'],
    [['N45,LEVY,2026-10-01,2026-12-31,900,1,'], 'from', 'overlaps part of'],
    [['N45,LEVY,2026-07-01,2027-06-30,299.99,1,'], 'amount', 'already drawn $300.00'],
    [['N45,LEVY,2026-07-01,2026-10-15,500,1,'], 'to', '$150.00 on it for services of 2026-10-20'],
  ]) {
    const refusal = await refusalOf(loadAllocations(office, ...rows));
    expect(refusal).toContain(`column ${column}:`);
    expect(refusal).toContain(words);
  }
  expect(await refusalOf(office.load('funds', 'fund,board,name', 'LEVY,48B,Theirs'))).toContain(
    'Board 25B has a fund LEVY',
  );
  expect(await office.run('funds', 'allocations')).toEqual(before);

  await loadAllocations(office, 'N45,LEVY,2026-07-01,2026-10-15,150,1,', 'N45,LEVY,2026-10-16,2027-06-30,200,1,');
  expect((await office.run('funds', 'allocations')).map(({ left }) => left)).toEqual(['0.00', '50.00']);
});

storyEitherWay(
  'a first allocation counts what was granted for its dates, and leaves the rest paid',
  async (office, _, week) => {
    await withFunds(office);
    const [earlier, within] = await sendVisits(office, visit(1), visit(20));
    await week();
    const from15 = (amount) => loadAllocations(office, `N45,LEVY,2026-10-15,2027-06-30,${amount},1,`);
    expect(await refusalOf(from15(100))).toContain('Give at least $150.00');
    expect((await from15(200)).warnings[0].message).toContain('$150.00 of 1 claim');
    expect([await drawsOf(office, earlier), await drawsOf(office, within)]).toEqual([[], ['LEVY 150.00']]);
    await send(office, visit(2), visit(21));
    expect(await office.run('reprocess', '--apply')).toMatchObject({ changed: 0, updated: 0 });
    expect(await ledger(office)).toEqual(['payable 150.00', 'payable 150.00', 'denied OVCAP', 'payable OVCAP 50.00']);
  },
);

storyEitherWay("withdrawing a contract's last allocation lifts its ceiling", async (office, _, week) => {
  await withFunds(office);
  await allocate(office, 'LEVY 200', 'GRANT 0 2');
  const [first] = await sendVisits(office, visit(1), visit(2));
  await week();
  const withdraw = async (fund) => {
    const { id } = (await office.run('funds', 'allocations')).find((row) => row.fund === fund);
    return office.run('funds', 'withdraw', String(id));
  };
  expect(await refusalOf(withdraw('LEVY'))).toContain('have drawn $200.00');
  await withdraw('GRANT');
  await withdraw('LEVY');
  expect(await drawsOf(office, first)).toEqual([]);
  expect(await office.run('reprocess', '--apply')).toMatchObject({ changed: 1, netChange: '100.00' });
});

story(
  'optimizing moves paid draws to a late grant by entries, and a reversal gives back to the grant',
  async (office, claims) => {
    await withFunds(office);
    await allocate(office, 'LEVY 1000 2');
    const [first, second] = await sendVisits(office, visit(1), visit(2));
    await cycle(office, '2026-11-09');
    await allocate(office, 'GRANT 200 1');
    expect(await office.run('reprocess', '--apply')).toMatchObject({ changed: 0, updated: 0 });
    const move = { contract: 'N45', fromFund: 'LEVY', toFund: 'GRANT', claims: 2, amount: '200.00' };
    expect(await office.run('funds', 'optimize')).toMatchObject({ applied: false, moves: [move] });
    expect(await moves(office)).toEqual([]);
    expect(await office.run('funds', 'optimize', '--apply')).toMatchObject({ applied: true, moves: [move] });
    expect((await office.run('funds', 'optimize', '--apply')).moves).toEqual([]);
    expect(await moves(office)).toEqual(['LEVY GRANT 200.00']);
    expect(await drawsOf(office, second)).toEqual(['GRANT 50.00', 'LEVY 100.00']);
    expect(await standings(office)).toEqual({ GRANT: '200.00 0.00 0.00', LEVY: '100.00 0.00 900.00' });
    expect(paid(await cycle(office, '2026-11-16'))).toEqual([]);

    await claims('reverse', first, '--reason NONWC');
    expect(await standings(office)).toEqual({ GRANT: '200.00 -150.00 150.00', LEVY: '100.00 0.00 900.00' });
    expect((await cycle(office, '2026-11-23')).register.registers[0].netByFund).toEqual({ GRANT: '-150.00' });
  },
);

story('the report says when each allocation runs out, and shows a board only its own', async (office) => {
  await withFunds(office);
  await loadAllocations(office, 'N45,LEVY,2026-10-04,2027-06-30,1000,1,', 'M45,BIRCH,2026-07-01,,1,1,');
  // Board 48B's allocation to the statewide contract is no ceiling on board 25B's Medicaid claim.
  await send(office, visit(5), visit(6), {});
  expect(await ledger(office)).toEqual(['payable 150.00', 'payable 150.00', 'payable 90.00']);
  const { body } = await (await office.as('finance', { board: '25B' })).get('/v1/reports/allocations');
  // 300.00 in the 30 days to 2026-11-02 is 10.00 a day, so 700.00 lasts 70 days.
  const figures = { amount: '1000.00', paid: '0.00', pending: '300.00', left: '700.00', runsOut: '2027-01-11' };
  expect(body.rows).toMatchObject([{ contract: 'N45', upi: '10045', fund: 'LEVY', ...figures }]);
});
