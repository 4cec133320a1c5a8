import { DatabaseService } from '#database';
import { VerificationService } from '#weekly-run';
import { paying, story, storyEitherWay } from '../corrections/story';
import { extract } from '../medicaid/support';
import { claimLoop, cycle, filesOf, newest835, only } from '../payments/support';
import { claimFile, claimsOf, DEDUCTIBLE, send, sendOne, told } from '../support/claims';
import { RULES } from '../support/deciding';
import { Office } from '../support/office';
import { expectPyx12ToAccept, X12VALID } from '../support/outside';
import { readClaims } from '../support/x12-files';

// A line is allowed 22.50 a unit: 90.00 for its 4 units.

const line = (day, billed, paid?, ...cas) => {
  return { id: `L${day}`, date: `2026-10-${day}`, billed, answers: paid === undefined ? [] : [{ paid, cas }] };
};
const bundled = (day, into) => ({ ...line(day, 100), answers: [{ paid: 0, cas: ['CO 97 100'], bundledInto: into }] });
const small = (day) => ({ ...line(day, 100), units: 1 });

// prettier-ignore
test.each([
  ['AMT*D is shared by billed amount', [{ paid: 90 }], [line('05', 100), line('06', 200)], [3000, 6000], 0],
  ['SVDs put it on the lines', [{ paid: 90 }], [line('05', 100, 80, 'CO 45 20'), line('06', 100, 10, 'PR 1 90')], [8000, 1000], 0],
  ['with no AMT*D, the SVDs less the claim\'s CAS', [{ cas: ['PR 1 50'] }], [line('05', 100, 80, 'CO 45 20')], [3000], 0],
  ['a cut of the claim spares a line that was paid nothing', [{ paid: 30, cas: ['PR 1 50'] }], [line('05', 100, 0, 'CO 96 100'), line('06', 100, 80, 'CO 45 20')], [0, 3000], 0],
  ['one payer by line and one by claim', [{ paid: 20 }, { order: 'S', paid: 50 }], [line('05', 100, 20, 'PR 2 80')], [7000], 0],
  ['AMT*D wins where the figures do not balance', [{ paid: 60 }], [line('05', 100, 20, 'PR 2 80'), line('06', 100, 20, 'PR 2 80')], [3000, 3000], 1],
  ['an SVD under another id is not counted twice', [{ paid: 20 }], [{ ...line('05', 100), answers: [{ by: 'X', paid: 20, cas: ['PR 2 80'] }] }], [2000], 0],
])('what was paid: %s', async (_, payers, lines, paid, warnings) => {
  const [{ submission, problems }] = await readClaims(claimFile([{ payers, lines }]));
  expect(submission.lines.map(({ otherCarrier }) => otherCarrier)).toEqual(paid);
  expect(problems.filter(({ message }) => message.includes('do not balance'))).toHaveLength(warnings);
});

describe('on one office', () => {
  let office;
  beforeAll(async () => (office = await Office.withReference()));
  afterAll(() => office.close());

  // prettier-ignore
  const CASES = [
    ['what the primary paid and wrote off is OA-23', [{ paid: 70 }], line('01', 150, 70, 'CO 45 60', 'PR 2 20'), 'payable 20.00', ['CAS*OA*23*130']],
    ['CO-45 is only what we cut beyond that', [{ paid: 100 }], line('02', 150, 100, 'CO 45 25', 'PR 2 25'), 'payable 0.00', ['CAS*CO*45*25', 'CAS*OA*23*125']],
    ['we pay no more than the client owes', [{ paid: 60 }], line('03', 150, 60, 'CO 45 80', 'PR 3 10'), 'payable OTHPD 10.00', ['CAS*OA*23*140']],
    ['nor anything when that is nothing', [{ paid: 60, cas: ['CO 45 90'] }], line('04', 150), 'payable OTHPD 0.00', ['CAS*OA*23*150']],
    ['a deductible is a price', [{ paid: 0 }], line('05', 100, 0, 'CO 45 30', 'PR 1 70'), 'payable OTHPD 70.00', ['CAS*OA*23*30']],
    ['an outright denial sets no cap', [{ paid: 0 }], line('06', 100, 0, 'CO 109 100'), 'payable 90.00', ['CAS*CO*45*10']],
    ['nor do figures that do not balance', [{ paid: 20 }], line('07', 100, 20, 'PR 2 5'), 'payable 70.00', ['CAS*CO*45*10', 'CAS*OA*23*20']],
    ['the last payer sets it', [{ paid: 40 }, { order: 'S', paid: 30, cas: ['OA 23 55', 'PR 2 15'] }], line('08', 100, 40, 'CO 45 15', 'PR 2 45'), 'payable OTHPD 15.00', ['CAS*OA*23*85']],
  ];

  test('each pays, and is reported, so that the account ends at zero', async () => {
    const rows = await send(office, ...CASES.map(([, payers, sent]) => ({ payers, lines: [sent] })));
    await cycle(office, '2026-11-09');
    const found = rows.map((row, at) => [CASES[at][0], told(row), only(claimLoop(newest835(office), at), 'CAS')]);
    expect(found).toEqual(CASES.map(([name, , , outcome, adjustments]) => [name, outcome, adjustments]));
    const shown = await office.run('claims', 'show', rows[2].claimNumber);
    expect(shown.otherPayers).toEqual([
      {
        order: 'P',
        id: 'PAYERP',
        name: 'CARRIER P',
        decidedOn: '2026-10-20',
        paid: '60.00',
        adjustments: [
          { code: 'CO-45', amount: '80.00' },
          { code: 'PR-3', amount: '10.00' },
        ],
      },
    ]);
    expect(shown.explanation.summary).toContain('$20.00 is not covered: OTHPD');
  });

  test('`verify` accepts them, and not a claim whose other payers took more than was cut', async () => {
    expect(await office.run('verify')).toMatchObject({ ok: true });
    const claimNumber = await sendOne(office, { uci: DEDUCTIBLE });
    const plant = (columns) =>
      office.get(DatabaseService).execute(`UPDATE claims SET ${columns} WHERE claim_number = $1`, [claimNumber]);
    await plant(`written_off = 2001, paid_days = '[{"date": "2026-10-06", "units": 4000}]'`);
    const { findings } = await office.get(VerificationService).verify(office.actor);
    expect(findings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/other payers/),
      expect.stringMatching(/paid days/),
    ]);
    await plant('written_off = 0, paid_days = NULL');
  });

  test('they go on to the state, balanced to what the board claims', async () => {
    const { texts, written } = await extract(office);
    const last = texts[0].split('HL*').at(-1).split('~\n');
    expect(only(last, 'SBR', 'CAS', 'AMT').map((segment) => segment.replace(/\*{3,}/, ' '))).toEqual([
      'SBR*T*18 MC',
      'SBR*P*01 CI',
      'CAS*CO*45*15',
      'CAS*OA*94*-15',
      'CAS*PR*2*45',
      'AMT*D*40',
      'SBR*S*01 CI',
      'CAS*OA*23*55**94*-15',
      'CAS*PR*2*15',
      'AMT*D*30',
    ]);
    expect(last).toContain('NM1*PR*2*CARRIER S*****PI*PAYERS');
    if (X12VALID)
      expectPyx12ToAccept([...written.filter((path) => path.endsWith('.837')), ...filesOf(office, /\.835$/)]);
  });

  // prettier-ignore
  test.each([
    ['no other payer at all', { payers: [], order: 'S', lines: [line('10', 100)] }, 'send-other-payment'],
    ['a primary with no amount', { payers: [{}], lines: [line('11', 100)] }, 'send-other-payment'],
    ['late filing with the primary', { payers: [{ paid: 0 }], lines: [line('12', 100, 0, 'CO 29 100')] }, 'settle-with-other-payer'],
  ])('held, with a warning: %s', async (_, submission, warning) => {
    const rows = await send(office, submission);
    expect([rows.map(told), rows.problems]).toEqual([['held MCDTP 90.00'], [warning]]);
  });

  test('the state gets the diagnoses that the line points at, and a pointer to nothing is warned of', async () => {
    const diagnosis = 'F1020*ABF:F329*ABF:I10';
    const lines = [
      { ...line('20', 100), pointers: '3:2' },
      { ...line('21', 100), pointers: '5' },
    ];
    expect((await send(office, { diagnosis, lines })).problems).toHaveLength(1);
    await cycle(office, '2026-11-16');
    expect(only((await extract(office)).texts[0].split('~\n'), 'HI')).toEqual([
      'HI*ABK:I10*ABF:F329',
      `HI*ABK:${diagnosis}`,
    ]);
  });
});

story("the client's share comes out of what is still owed, and a board can switch the cap off", async (office) => {
  const submission = { uci: DEDUCTIBLE, payers: [{ paid: 10 }], lines: [line('05', 100, 10, 'CO 45 30', 'PR 2 60')] };
  // 80.00 is allowed and 60.00 owed, less a 50.00 deductible and a 5.00 copay.
  expect((await send(office, submission)).map(told)).toEqual(['payable OTHPD 5.00']);
  const rules = [{ ...RULES.findRule('board-pays-last'), enabled: false }];
  const file = office.write('adjudication.json', JSON.stringify({ stage: 'adjudication', rules }));
  await office.run('rules', 'load', file, '--board', '25B', '--note', 'We pay up to our rate');
  await office.run('reprocess', '--current-rules', '--apply');
  expect(await paying(office)).toEqual(['payable 15.00']);
});

storyEitherWay(
  "a replacement that changes only the payer's adjustments is decided again",
  async (office, claims, week) => {
    const payers = [{ paid: 60 }];
    const replaces = await sendOne(office, { payers, lines: [line('05', 100, 60, 'CO 45 10', 'PR 2 30')] });
    await week();
    await send(office, { replaces, payers, lines: [line('05', 100, 60, 'CO 45 35', 'PR 2 5')] });
    expect(await paying(office)).toEqual(['payable OTHPD 5.00']);
  },
);

story("the provider's answer, or staff's amount, lifts the hold", async (office, claims) => {
  const replaces = await sendOne(office, { payers: [{}], lines: [line('05', 100)] });
  await send(office, { replaces, payers: [{ paid: 0 }], lines: [line('05', 100)] });
  const other = await sendOne(office, { payers: [{}], lines: [line('06', 100)] });
  await claims('correct', other, '--reason MCDTP --other-carrier 25');
  expect(await paying(office)).toEqual(['payable 90.00', 'payable 65.00']);
});

storyEitherWay("a released hold returns with the payer's denial", async (office, claims, week) => {
  const replaces = await sendOne(office, { payers: [{}], lines: [line('05', 100)] });
  await claims('release', replaces);
  await week();
  await send(office, { replaces, payers: [{ paid: 0 }], lines: [line('05', 100, 0, 'CO 29 100')] });
  expect(await paying(office)).toEqual(['held MCDTP 90.00']);
});

story('units that staff add are paid beside what the client owes', async (office, claims) => {
  const number = await sendOne(office, { payers: [{ paid: 60 }], lines: [line('05', 100, 60, 'CO 45 34', 'PR 2 6')] });
  await claims('correct', number, '--reason MCDUN --units 5 --billed 125');
  expect(await paying(office)).toEqual(['payable OTHPD 28.50']);
  await office.load('limits', 'procedure,period,units', 'H0004,day,4');
  await claims('refresh', number);
  expect(await paying(office)).toEqual(['payable LIMDY 6.00']);
});

storyEitherWay('a straggler brings what the client owes on it', async (office, claims, week) => {
  const payers = [{ paid: 60 }];
  await send(office, { payers, lines: [line('05', 100, 60, 'CO 45 30', 'PR 2 10')] });
  await week();
  await claims(
    'fold',
    await sendOne(office, { payers, lines: [{ ...line('05', 100, 60, 'CO 45 25', 'PR 2 15'), id: 'S' }] }),
  );
  expect(await paying(office)).toEqual(['payable OTHPD 25.00']);
});

describe('what was paid for several lines together', () => {
  const total = async (office) => (await claimsOf(office)).reduce((sum, { net }) => sum + Number(net), 0);

  story('comes off the others where one allows less', async (office) => {
    const rows = await send(office, { payers: [{ paid: 100 }], lines: [small('05'), line('06', 100)] });
    expect(rows.map(({ otherCarrier, net }) => [otherCarrier, net])).toEqual([
      ['22.50', '0.00'],
      ['77.50', '12.50'],
    ]);
    await cycle(office, '2026-11-09');
    // 100.00 was open. We pay 12.50 and cut 87.50.
    expect(only(newest835(office), 'CAS')).toEqual([
      'CAS*CO*45*77.5',
      'CAS*OA*23*22.5',
      'CAS*CO*45*10',
      'CAS*OA*23*77.5',
    ]);
  });

  story('so does what the client owes', async (office) => {
    const payers = [{ paid: 40, cas: ['CO 45 100', 'PR 2 60'] }];
    await send(office, { payers, lines: [small('05'), line('06', 100)] });
    expect(await total(office)).toBe(60);
  });

  story('bundled lines share, and the others do not', async (office) => {
    const lines = [
      line('05', 100, 120, 'OA 94 -100', 'CO 45 10', 'PR 2 70'),
      bundled('06', 1),
      line('07', 100, 10, 'PR 2 90'),
    ];
    expect((await send(office, { payers: [{ paid: 130 }], lines })).map(({ net }) => net)).toEqual([
      '0.00',
      '60.00',
      '80.00',
    ]);
  });

  storyEitherWay('and follows a correction of either', async (office, claims, week) => {
    const first = await sendOne(office, { payers: [{ paid: 100 }], lines: [line('05', 100), line('06', 100)] });
    await week();
    expect(await claims('correct', first, '--reason MCDUN --units 1')).toMatchObject({ netChange: '-67.50' });
    expect(await total(office)).toBe(12.5);
    await week();
    await office.load('rates', 'contract,procedure,modifier,from,to,rate', 'M45,H0004,HE,2026-10-05,2026-10-05,60.00');
    await office.run('reprocess', '--apply');
    expect(await total(office)).toBe(50);
  });

  storyEitherWay(
    'and one run of reprocessing leaves the deductible where it now falls',
    async (office, claims, week) => {
      const uci = DEDUCTIBLE;
      await send(
        office,
        { uci, payers: [{ paid: 100 }], lines: [line('05', 100), line('06', 100)] },
        { uci, date: '2026-10-07' },
      );
      await week();
      await office.load(
        'rates',
        'contract,procedure,modifier,from,to,rate',
        'N45,H0004,HE,2026-10-05,2026-10-05,10.00',
      );
      await office.run('reprocess', '--apply');
      // 40.00, 80.00 and 80.00 are allowed. The second line has 20.00 left for the deductible, and the third takes 30.00.
      expect(await total(office)).toBe(45);
    },
  );

  storyEitherWay('and a straggler that comes and goes', async (office, claims, week) => {
    await send(office, { payers: [{ paid: 100 }], lines: [small('05'), line('06', 100)] });
    const straggler = { lines: [{ ...line('05', 100), id: 'S' }] };
    const voids = await sendOne(office, straggler);
    await claims('fold', voids);
    expect(await total(office)).toBe(102.5);
    await week();
    await send(office, { ...straggler, voids });
    expect(await total(office)).toBe(12.5);
  });

  story('and is counted once when one of the lines is folded into another claim', async (office, claims) => {
    await send(office, { id: 'O' });
    await claims('fold', await sendOne(office, { payers: [{ paid: 100 }], lines: [small('05'), line('06', 100)] }));
    expect(await total(office)).toBe(90 + 22.5 + 90 - 100);
  });

  storyEitherWay('and a replacement', async (office, claims, week) => {
    const payers = [{ paid: 100 }];
    const replaces = await sendOne(office, { payers, lines: [small('05'), line('06', 100)] });
    await week();
    await send(office, { replaces, payers, lines: [line('05', 100), line('06', 100)] });
    expect(await total(office)).toBe(80);
  });
});
