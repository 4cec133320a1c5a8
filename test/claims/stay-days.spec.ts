import { ClaimQueryService } from '#claims';
import { freed, giveSpan, story, storyEitherWay } from '../corrections/story';
import { extract, owedTo as owed } from '../medicaid/support';
import { cycle, newest835, only, paid } from '../payments/support';
import { claimsOf, DEDUCTIBLE, ENDED, LOCAL, told } from '../support/claims';
import { expectPyx12ToAccept, X12VALID } from '../support/outside';
import { withStays } from '../support/stays';

/** The claims that stand, by their days: `09-26 09-30 NON payable 500.00`. */
async function parts(office) {
  const rows = (await claimsOf(office)).filter((row) => !row.reversal && !row.reversed && !row.hasSplit);
  return rows
    .filter((row) => !/^PR(REP|VOD)$/.test(row.notCoveredReason))
    .map(
      (row) =>
        `${row.serviceDate.slice(5)} ${(row.serviceEnd ?? row.serviceDate).slice(5)} ${row.funding} ${told(row)}`,
    )
    .sort();
}

const gainMedicaid = (office) => giveSpan(office, LOCAL, 'MHMCD25STD', '2026-10-01');
const ACROSS = { from: '2026-09-26' };
const IN_TWO = ['09-26 09-30 NON payable 500.00', '10-01 10-06 MCD payable 500.00'];

async function authorize(office, from, to, units, procedure = 'H0019') {
  const terms = ['--uci', LOCAL, '--upi', '10045', '--procedure', procedure, '--from', from, '--to', to];
  return (await office.run('authorizations', 'enter', ...terms, '--units', String(units))).authorizationNumber;
}

describe('a stay is cut where its days differ', () => {
  story('in plan and funding', async (office) => {
    const stay = await withStays(office);
    await gainMedicaid(office);
    const number = await stay(10, { ...ACROSS, billed: 1000.01 });
    expect(await parts(office)).toEqual(IN_TWO);
    const shown = await office.run('claims', 'show', number);
    expect(shown.parts.map(({ billed, units }) => [billed, units])).toEqual([
      ['500.01', '5'],
      ['500.00', '5'],
    ]);
    expect(shown.explanation.days).toMatch(
      /one part of a stay billed at \$1,000.01.*paid are 2026-10-01 to 2026-10-05/,
    );
    const { rows } = await office.run('reports', 'run', 'reconciliation');
    expect(rows.find(({ step }) => step.startsWith('Unexplained'))).toMatchObject({ lines: 0, amount: '0.00' });
    expect(rows.find(({ step }) => step.startsWith('Entered by hand'))).toMatchObject({ lines: 0, amount: '0.00' });
  });

  story('in contract: two days at a tenth withheld, and eight under a grant', async (office) => {
    await (
      await withStays(office)
    )(10, { from: '2026-09-29', upi: '10078' });
    expect(await parts(office)).toEqual(['09-29 09-30 NON payable 180.00', '10-01 10-09 NON payable 0.00']);
  });

  story('in benefit year, with a deductible for each year and one copay', async (office) => {
    const stay = await withStays(office);
    await giveSpan(office, DEDUCTIBLE, 'MHNON25DED', '2026-01-01');
    await stay(4, { from: '2026-06-29', uci: DEDUCTIBLE });
    expect(await parts(office)).toEqual(['06-29 06-30 NON payable 145.00', '07-01 07-03 NON payable 150.00']);
  });

  story('in coverage, and the rest pays once it is covered', async (office) => {
    await (
      await withStays(office)
    )(10, { ...ACROSS, uci: ENDED });
    expect(await parts(office)).toEqual(['09-26 09-30 MCD payable 500.00', '10-01 10-06 NON denied MBRIN']);
    await cycle(office, '2026-11-09');
    expect(only(newest835(office), 'CAS')).toEqual(['CAS*CO*27*500']);
    expect(only((await extract(office)).texts[0].split('~\n'), 'DTP')).toEqual(['DTP*472*RD8*20260926-20260930']);
    await giveSpan(office, ENDED, 'MHNON25STD', '2026-10-03');
    await office.run('reprocess', '--apply');
    expect(await parts(office)).toEqual([
      '09-26 09-30 MCD payable 500.00',
      '10-01 10-02 NON denied MBRIN',
      '10-03 10-06 NON payable 300.00',
    ]);
  });

  story('and shares a case rate by days', async (office) => {
    const stay = await withStays(office);
    const rates = ['N45,H0018,HF,2025-07-01,700.00,case', 'M45,H0018,HF,2025-07-01,900.00,case'];
    await office.load('rates', 'contract,procedure,modifier,from,rate,basis', ...rates);
    await gainMedicaid(office);
    await stay(10, { ...ACROSS, days: 11 });
    expect(await parts(office)).toEqual(['09-26 09-30 NON payable 350.00', '10-01 10-06 MCD payable DSCHG 450.00']);
  });

  story('and the copay falls on the first part that pays', async (office) => {
    const stay = await withStays(office);
    await giveSpan(office, LOCAL, 'MHNON25DED', '2026-01-01');
    await authorize(office, '2026-07-01', '2026-07-31', 10);
    await stay(5, { from: '2026-06-29', procedure: 'H0019' });
    expect(await parts(office)).toEqual(['06-29 06-30 NON denied NOAUT', '07-01 07-04 NON payable 245.00']);
  });

  story("and none of another payer's payment is spent on the day of discharge", async (office) => {
    const stay = await withStays(office);
    await gainMedicaid(office);
    await stay(6, { ...ACROSS, days: 7, payers: [{ paid: 550 }] });
    expect(await owed(office)).toBe(50);
  });

  story('and every part is as timely as its last day', async (office) => {
    const stay = await withStays(office);
    await gainMedicaid(office);
    office.on('2027-10-05');
    await stay(10, ACROSS);
    expect(await parts(office)).toEqual(IN_TWO);
  });

  story("and another payer's payment comes off the parts that allow it", async (office) => {
    const stay = await withStays(office);
    await office.load('rates', 'contract,procedure,modifier,from,rate', 'N45,H0018,HF,2025-07-01,40.00');
    await gainMedicaid(office);
    await stay(10, { ...ACROSS, payers: [{ paid: 600 }] });
    // 200.00 and 500.00 are allowed.
    expect(await owed(office)).toBe(100);
  });

  storyEitherWay('when eligibility changes later', async (office, claims, week) => {
    await (
      await withStays(office)
    )(10, ACROSS);
    await week();
    await gainMedicaid(office);
    const before = await claimsOf(office);
    expect(await office.run('reprocess')).toMatchObject({ changed: 1, netChange: '0.00' });
    expect(await claimsOf(office)).toEqual(before);
    await office.run('reprocess', '--apply');
    expect(await parts(office)).toEqual(IN_TWO);
  });

  storyEitherWay("and staff's cut of its days stays", async (office, claims, week) => {
    const stay = await withStays(office);
    const replaces = await stay(10, ACROSS);
    await week();
    await claims('correct', replaces, '--reason NONUN --units 8');
    await gainMedicaid(office);
    await office.run('reprocess', '--apply');
    await week();
    await stay(10, { ...ACROSS, replaces, billed: 1200 });
    expect(await parts(office)).toEqual(['09-26 09-30 NON payable 500.00', '10-01 10-06 MCD payable 300.00']);
  });
});

story('a stay stays back from the state when Medicaid is ended within it', async (office) => {
  const stay = await withStays(office);
  await giveSpan(office, LOCAL, 'MHMCD25STD', '2026-09-01');
  await stay(10);
  await cycle(office, '2026-11-09');
  await giveSpan(office, LOCAL, 'MHMCD25STD', '2026-09-01', '2026-10-04');
  expect((await office.run('medicaid', 'errors')).map(({ problem }) => problem)).toEqual(['NOT_MEDICAID']);
  await office.run('reprocess', '--apply');
  await cycle(office, '2026-11-16');
  expect(only((await extract(office)).texts[0].split('~\n'), 'DTP')).toEqual(['DTP*472*RD8*20261001-20261004']);
});

describe('a replacement or void sees one line', () => {
  async function cut(office, week) {
    const stay = await withStays(office);
    await gainMedicaid(office);
    const replaces = await stay(10, ACROSS);
    await week();
    return { replaces, again: (nights, more = {}) => stay(nights, { ...ACROSS, replaces, ...more }) };
  }

  storyEitherWay('the same again changes nothing', async (office, claims, week) => {
    const { again } = await cut(office, week);
    const before = await claimsOf(office);
    await again(10);
    expect(await claimsOf(office)).toEqual(before);
  });

  storyEitherWay('longer, shorter and longer again', async (office, claims, week) => {
    const { again } = await cut(office, week);
    const [first] = await claimsOf(office);
    await again(12);
    expect(await parts(office)).toEqual([IN_TWO[0], '10-01 10-08 MCD payable 700.00']);
    expect((await claimsOf(office))[0]).toEqual(first);
    await week();
    await again(3);
    expect(await parts(office)).toEqual(['09-26 09-29 NON payable 300.00']);
    await week();
    await again(10);
    expect(await parts(office)).toEqual(IN_TWO);
  });

  storyEitherWay('a void takes back every part', async (office, claims, week) => {
    const { again, replaces } = await cut(office, week);
    await again(10, { replaces: undefined, voids: replaces });
    expect(await owed(office)).toBe(0);
  });

  storyEitherWay('a copy pays for no part', async (office, claims, week) => {
    const { again } = await cut(office, week);
    await again(10, { replaces: undefined });
    expect(await owed(office)).toBe(1000);
    expect(await freed(office)).toEqual([]);
  });

  story("moving the stay to another month does not shed staff's hold on a part", async (office, claims) => {
    const { again } = await cut(office, () => {});
    await claims('hold', (await claimsOf(office))[0].claimNumber, '--reason NONUN');
    await again(10, { from: '2026-10-10' });
    expect(await parts(office)).toEqual(['10-10 10-20 MCD held NONUN 1000.00']);
  });
});

describe('days that another claim pays', () => {
  storyEitherWay('are duplicates, and the others are paid', async (office, claims, week) => {
    const stay = await withStays(office);
    const voids = await stay(3, { from: '2026-10-04', control: 'T' });
    await week();
    await stay(10);
    expect(await parts(office)).toEqual([
      '10-01 10-03 NON payable 300.00',
      '10-04 10-06 NON denied DUPLC',
      '10-04 10-07 NON payable 300.00',
      '10-07 10-11 NON payable 400.00',
    ]);
    await week();
    await stay(3, { from: '2026-10-04', control: 'T', voids });
    await claims('refresh', ...(await freed(office)));
    expect(await owed(office)).toBe(1000);
  });

  story('interim bills, and then one for the whole stay', async (office) => {
    const stay = await withStays(office);
    const replaces = await stay(14, { days: 15, status: '30' });
    await stay(5, { from: '2026-10-16', control: 'T' });
    await cycle(office, '2026-11-09');
    await stay(20, { replaces });
    expect(await owed(office)).toBe(2000);
  });

  story('do not include those that it left unpaid, and are not paid by both later', async (office) => {
    const stay = await withStays(office);
    await authorize(office, '2026-10-01', '2026-10-05', 5);
    await stay(10, { procedure: 'H0019' });
    await cycle(office, '2026-11-09');
    await authorize(office, '2026-10-06', '2026-10-31', 20);
    await stay(5, { procedure: 'H0019', from: '2026-10-06', control: 'T' });
    expect(await owed(office)).toBe(1000);
    await office.run('reprocess', '--apply');
    expect(await owed(office)).toBe(1000);
  });

  story("hold a stay when they are another provider's, but not on the day of a transfer", async (office) => {
    const stay = await withStays(office);
    const first = await stay(4, { from: '2026-09-01', days: 5 });
    const second = await stay(4, { from: '2026-09-04', upi: '10078', control: 'T' });
    await stay(2, { from: '2026-08-30', upi: '10078', control: 'U' });
    expect((await claimsOf(office)).map(told)).toEqual(['payable DSCHG 400.00', 'held NONDU 360.00', 'payable 180.00']);
    expect((await office.run('claims', 'show', second)).suspectOf).toBe(first);
    const provider = { ...office.actor, upi: '10078' };
    expect(JSON.stringify(await office.get(ClaimQueryService).show(provider, second))).not.toContain(first);
  });
});

story(
  'the day of discharge is paid only if it is the day of admission, and an interim bill has none',
  async (office) => {
    const stay = await withStays(office);
    await stay(4, { days: 5 });
    await stay(0, { days: 1, from: '2026-10-10', control: 'T' });
    await stay(2, { days: 3, from: '2026-10-15', control: 'U', status: '30' });
    await stay(0, { days: 1, from: '2026-10-18', control: 'V', admitted: '2026-10-15' });
    await stay(2, { from: '2026-10-05', control: 'W' });
    expect((await claimsOf(office)).map(told)).toEqual([
      'payable DSCHG 400.00',
      'payable 100.00',
      'payable 300.00',
      'denied DSCHG',
      'payable 200.00',
    ]);
  },
);

story('a case rate is paid whole when the day of discharge is billed', async (office) => {
  const stay = await withStays(office);
  await office.load('rates', 'contract,procedure,modifier,from,rate,basis', 'N45,H0018,HF,2025-07-01,400.00,case');
  await stay(4, { days: 5 });
  expect(await owed(office)).toBe(400);
});

story('a write-off is not undone by a readmission on the day of discharge', async (office, claims) => {
  const stay = await withStays(office);
  const first = await stay(4);
  await cycle(office, '2026-11-09');
  await claims('reverse', first, '--reason NONDU');
  await cycle(office, '2026-11-16');
  await office.run('ap', 'write-off', '--board', '25B', '--provider', '10045', '--amount', '400');
  await stay(4, { from: '2026-10-05', control: 'T' });
  expect(paid(await cycle(office, '2026-11-23'))).toEqual(['25B 10045 400.00']);
});

story('a yearly limit counts each paid day in its own year', async (office) => {
  const stay = await withStays(office);
  await office.load('limits', 'procedure,period,units', 'H0018,year,5');
  await stay(10, { from: '2026-06-23' });
  await stay(5, { from: '2026-10-01', control: 'T' });
  expect((await claimsOf(office)).map(told)).toEqual([
    'payable LIMYR 500.00',
    'payable 200.00',
    'payable LIMYR 300.00',
  ]);
});

describe('authorizations', () => {
  const usedOf = async (office) => (await office.run('authorizations', 'list')).map(({ unitsUsed }) => unitsUsed);

  story('a stay draws on each that covers its days', async (office) => {
    const stay = await withStays(office);
    await authorize(office, '2026-10-01', '2026-10-07', 7);
    await authorize(office, '2026-10-08', '2026-10-14', 10);
    await stay(14, { procedure: 'H0019' });
    expect(await owed(office)).toBe(1400);
    expect(await usedOf(office)).toEqual(['7', '7']);
  });

  story('the one that is named is first, and then the earliest to end', async (office) => {
    const stay = await withStays(office);
    const authorization = await authorize(office, '2026-10-01', '2026-12-31', 2);
    await authorize(office, '2026-10-01', '2026-11-30', 10);
    await authorize(office, '2026-10-01', '2026-10-31', 3);
    await stay(6, { procedure: 'H0019', authorization });
    expect(await usedOf(office)).toEqual(['2', '1', '3']);
  });

  story('one that is cancelled and issued again keeps what was used', async (office) => {
    const stay = await withStays(office);
    const first = await authorize(office, '2026-10-01', '2026-10-31', 10);
    await stay(6, { procedure: 'H0019' });
    await cycle(office, '2026-11-09');
    await office.run('authorizations', 'cancel', first);
    await authorize(office, '2026-10-01', '2026-12-31', 10);
    await stay(10, { procedure: 'H0019', from: '2026-10-15', control: 'T' });
    expect(await owed(office)).toBe(1000);
    expect(await usedOf(office)).toEqual(['0', '10']);
  });

  story('only the authorized days are paid, and only they go to the state', async (office) => {
    const stay = await withStays(office);
    await giveSpan(office, LOCAL, 'MHMCD25STD', '2026-09-01');
    await office.load('rates', 'contract,procedure,modifier,from,to,rate', 'M45,H0019,HF,2026-10-01,2026-10-02,10.00');
    await authorize(office, '2026-10-03', '2026-10-04', 2);
    await authorize(office, '2026-10-08', '2026-10-31', 1);
    await stay(10, { procedure: 'H0019' });
    expect((await claimsOf(office)).map(told)).toEqual(['payable OVAUT 300.00']);
    await cycle(office, '2026-11-09');
    const { texts, written } = await extract(office);
    expect(only(texts[0].split('~\n'), 'SV1', 'DTP')).toEqual([
      'SV1*HC:H0019:HF*200*UN*2***1',
      'DTP*472*RD8*20261003-20261004',
      'SV1*HC:H0019:HF*100*UN*1***1',
      'DTP*472*D8*20261008',
    ]);
    if (X12VALID) expectPyx12ToAccept(written.filter((path) => path.endsWith('.837')));
  });
});
