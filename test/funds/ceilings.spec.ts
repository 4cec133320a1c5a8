import { DatabaseService } from '#database';
import { ledger, standing, story, storyEitherWay } from '../corrections/story';
import { claimLoop, cycle, filesOf, newest835, only, paid } from '../payments/support';
import { claimFile, claimsOf, SLIDING, send, told } from '../support/claims';
import { Office } from '../support/office';
import { withStays } from '../support/stays';
import { allocate, ANN, BEN, drawsOf, loadAllocations, sendVisits, standings, visit, withFunds } from './support';

const rate = (office, amount, procedure = 'H0031') =>
  office.load('rates', 'contract,procedure,from,rate,basis', `N45,${procedure},2025-07-01,${amount},case`);

story('a grant is spent first, then the levy, and then nothing', async (office) => {
  await withFunds(office);
  await allocate(office, 'LEVY 130 2', 'GRANT 200 1');
  const [, second, third] = await sendVisits(office, visit(1), visit(2), visit(3), visit(4));
  expect(await ledger(office)).toEqual(['payable 150.00', 'payable 150.00', 'payable OVCAP 30.00', 'denied OVCAP']);
  expect(await drawsOf(office, second)).toEqual(['GRANT 50.00', 'LEVY 100.00']);
  expect((await office.command('claims', 'show', third)).stdout).toMatch(
    /\$30.00 from fund LEVY.*room for the other \$120.00/,
  );
  expect(await standings(office)).toEqual({ GRANT: '0.00 200.00 0.00', LEVY: '0.00 130.00 0.00' });

  const week = await cycle(office, '2026-11-09');
  expect(paid(week)).toEqual(['25B 10045 330.00']);
  expect(week.register.registers[0].netByFund).toEqual({ GRANT: '200.00', LEVY: '130.00' });
  expect(filesOf(office, /^register.*html$/)).toHaveLength(1);
  expect(only(newest835(office), 'CAS')).toEqual(['CAS*CO*222*120', 'CAS*CO*222*150']);
  expect(await standings(office)).toEqual({ GRANT: '200.00 0.00 0.00', LEVY: '130.00 0.00 0.00' });
});

story("a limit, the client's share and a ceiling each keep their own code", async (office) => {
  await withFunds(office);
  await allocate(office, 'LEVY 10');
  await office.load('limits', 'procedure,period,units', 'H0004,day,2');
  // 4 units at 20.00: 40.00 is over the limit, 25% of the rest is the client's, and 10.00 of the last 30.00 finds room.
  await send(office, { uci: SLIDING });
  expect(await ledger(office)).toEqual(['payable LIMDY 10.00']);
  await cycle(office, '2026-11-09');
  expect(only(claimLoop(newest835(office), 0), 'CAS')).toEqual(['CAS*CO*45*20**119*40**222*20', 'CAS*PR*3*10']);
});

story('an allocation pays only for its dates and procedures, and a stay is cut where they change', async (office) => {
  await withFunds(office);
  const stay = await withStays(office);
  await office.load('code_sets', 'set,code', 'BEDS,H001*');
  await loadAllocations(office, 'N45,GRANT,2026-07-01,2026-10-02,900,1,set:BEDS', 'N45,LEVY,2026-10-03,,900,1,H0018');
  await stay(5);
  await send(office, visit(9));
  expect(await ledger(office)).toEqual(['payable 200.00', 'payable 300.00', 'denied OVCAP']);
  expect(await standings(office)).toEqual({ GRANT: '0.00 200.00 700.00', LEVY: '0.00 300.00 600.00' });
});

storyEitherWay('a void or a smaller replacement gives room back to the claim that waited', async (office, _, week) => {
  await withFunds(office);
  await allocate(office, 'LEVY 300');
  const [first, second] = await sendVisits(office, visit(1), visit(2), visit(3, BEN));
  await week();
  await send(office, visit(1, ANN, { voids: first }), visit(2, ANN, { replaces: second, billed: 100 }));
  expect((await standings(office)).LEVY).toMatch(/ 200.00$/);
  await office.run('reprocess', '--apply');
  expect((await standing(office)).filter((row) => !row.startsWith('denied')).sort()).toEqual([
    'payable 100.00',
    'payable 150.00',
  ]);
});

storyEitherWay('a raised ceiling pays the oldest claim first, whichever member it is for', async (office, _, week) => {
  await withFunds(office);
  await allocate(office, 'LEVY 100');
  await send(office, visit(1, ANN), visit(2, BEN), visit(3, ANN), visit(4, BEN));
  await week();
  const raised = office.write('raised.csv', 'contract,fund,from,to,amount\nN45,LEVY,2026-07-01,2027-06-30,400');
  expect(await office.run('rules', 'try', raised, '--kind', 'allocations')).toMatchObject({ netChange: '300.00' });
  await office.run('import', 'allocations', raised);
  const preview = await office.run('reprocess');
  expect((await standings(office)).LEVY).toMatch(/ 300.00$/);
  const applied = await office.run('reprocess', '--apply');
  for (const run of [preview, applied]) expect(run).toMatchObject({ examined: 4, changed: 3, netChange: '300.00' });
  expect(await standing(office)).toEqual(['payable 150.00', 'payable 150.00', 'payable OVCAP 100.00', 'denied OVCAP']);
});

storyEitherWay('a higher rate takes no room from a later claim that holds it', async (office, _, week) => {
  await withFunds(office);
  await allocate(office, 'LEVY 310');
  await send(office, visit(1, ANN, { billed: 200 }), visit(2, BEN, { billed: 200 }));
  await week();
  await rate(office, '200');
  await office.run('reprocess', '--apply');
  expect(await standing(office)).toEqual(['payable OVCAP 160.00', 'payable OVCAP 150.00']);
});

storyEitherWay('room that a run frees goes to what waited, in the same run', async (office, _, week) => {
  await withFunds(office);
  await allocate(office, 'LEVY 300');
  await rate(office, '150', 'S9484');
  const crisis = { service: 'S9484:HE' };
  await send(office, visit(1, BEN, { billed: 200 }), visit(2, BEN, crisis), visit(3, ANN));
  await week();
  await rate(office, '170');
  await rate(office, '100', 'S9484');
  expect(await office.run('reprocess')).toMatchObject({ changed: 3, netChange: '0.00' });
  await office.run('reprocess', '--apply');
  expect(await standing(office)).toEqual(['payable 170.00', 'payable 100.00', 'payable OVCAP 30.00']);
});

test('a test file and a keyed preview show the ceiling and draw nothing, in batches of any size', async () => {
  const office = await Office.withReference({ CLAIMBOARD_BATCH_LINES: '1' });
  try {
    await withFunds(office);
    await allocate(office, 'LEVY 200');
    const visits = [visit(1, ANN), visit(2, BEN), visit(3, ANN)];
    const { files } = await office.run('submit', office.write('test.837', claimFile(visits).replace('*0*P*', '*0*T*')));
    const report = JSON.stringify(await office.run('files', 'report', String(files[0].id)));
    expect(report.match(/"net":"[\d.]+"/g)?.slice(-3)).toEqual(['"net":"150.00"', '"net":"50.00"', '"net":"0.00"']);
    const lines = [1, 2].map((day) => ({
      serviceDate: visit(day).date,
      procedure: 'H0031',
      modifiers: ['HE'],
      units: '1',
      billed: '150.00',
    }));
    const keyed = {
      upi: '10045',
      uci: ANN,
      patientControlNumber: 'K',
      place: '11',
      diagnoses: ['F329'],
      lines,
      preview: true,
    };
    const { body } = await (await office.as('claims', { board: '25B' })).post('/v1/claims').send(keyed);
    expect(body.claims.map(told)).toEqual(['payable 150.00', 'payable OVCAP 50.00']);
    expect(await standings(office)).toEqual({ LEVY: '0.00 0.00 200.00' });
    await send(office, ...visits);
    expect((await claimsOf(office)).map(told)).toEqual(['payable 150.00', 'payable OVCAP 50.00', 'denied OVCAP']);
  } finally {
    await office.close();
  }
});

test('verify finds draws that miss the net, and an allocation that is overdrawn', async () => {
  const office = await Office.withReference();
  try {
    await withFunds(office);
    await allocate(office, 'LEVY 200');
    await send(office, visit(1));
    await office.get(DatabaseService).execute(`UPDATE claims SET draws = jsonb_set(draws, '{0,amount}', '25000')`);
    const { findings } = await office.run('verify').catch((error) => error);
    expect(findings.map(({ message }) => message)).toEqual([
      'Its draws do not sum to its net.',
      'Its claims for 2026-10-01 draw $250.00 on LEVY, but $150.00 is counted.',
      'Its allocation of $200.00 of LEVY for 2026-07-01 to 2027-06-30 is overdrawn: claims draw $250.00.',
    ]);
    await office.get(DatabaseService).execute('UPDATE claims SET draws = NULL');
    const undrawn = await office.run('verify').catch((error) => error);
    expect(undrawn.findings[0].message).toBe('An allocation covers it, but it draws on none.');
  } finally {
    await office.close();
  }
});
