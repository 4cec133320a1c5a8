import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseService } from '#database';
import { ExtractionService } from '#medicaid';
import { segments } from '../files/support';
import { Office } from '../support/office';
import { inspected } from '../support/x12-files';
import { cycle, extract, numbersOf, paidWeek, post, reversalsOf } from './support';

// The payable Medicaid lines of example/expected.csv.
const MENTAL_HEALTH_25B = ['A01L1', 'A01L2', 'A01L3', 'A06L1', 'A07L1', 'A08L1', 'A09L1', 'A11L1', 'A11L2'];
const ALL = [...MENTAL_HEALTH_25B, 'B01L1', 'A16L1'];

describe('the extract to the state', () => {
  let office;
  let number;
  const numbers = (lines) => lines.map((line) => number[line]).sort();

  beforeEach(async () => {
    office = await paidWeek();
    number = await numbersOf(office);
  });
  afterEach(() => office.close());

  it('sends each paid Medicaid claim once, by board and system, and keeps the file', async () => {
    const first = await extract(office);
    expect(first.sent.toSorted()).toEqual(numbers(ALL));
    expect(
      first.extracts.map(({ board, system, claims, net, sentDate }) => [board, system, claims, net, sentDate]),
    ).toEqual([
      ['25B', 'MH', 9, '960.42', '2026-11-10'],
      ['25B', 'AD', 1, '56.16', '2026-11-10'],
      ['48B', 'MH', 1, '106.65', '2026-11-10'],
    ]);
    expect(first.texts.map((text) => /^NM1\*85.*\*(\d+)~/m.exec(text)[1])).toEqual([
      '1999999018',
      '1999999026',
      '1999999018',
    ]);
    for (const text of first.texts) expect(await inspected(text)).toMatchObject({ accepted: true, problems: [] });

    expect(segments(first.texts[1], 'SBR', 'CLM', 'CAS', 'AMT', 'SV1')).toEqual([
      'SBR*S*18*******MC',
      `CLM*${number.B01L1}*76.16***53:B:1*Y*A*Y*Y`,
      'SBR*P*18*******ZZ',
      'CAS*OA*192*56.16',
      'AMT*D*20',
      'SV1*HC:H0005:HF*76.16*UN*8***1',
    ]);
    // Two units were billed, and one was paid.
    expect(first.texts[0]).toContain('SV1*HC:S0201:HE*116.81*UN*1*');

    expect(await extract(office, 'again')).toMatchObject({ extracts: [], written: [] });
    const { written } = await office.run('medicaid', 'copy', '1', '--out', join(office.folder, 'copy'));
    expect(readFileSync(written[0], 'latin1')).toBe(first.texts[0]);
  });

  it('keeps back a claim with no good Medicaid id until its span is fixed', async () => {
    const columns = 'uci,plan,from,medicaid_id';
    await office.load('eligibility', columns, '4100004,MHMCD25STD,2026-01-01,', '4100008,MHMCD48STD,2025-07-01,91000');
    const first = await extract(office);
    expect(first.errors.map((error) => [error.claimNumber, error.problem])).toEqual([
      [number.A07L1, 'NO_MEDICAID_ID'],
      [number.A16L1, 'BAD_MEDICAID_ID'],
    ]);
    expect(first.sent).toHaveLength(ALL.length - 2);
    const report = readFileSync(
      first.written.find((path) => path.includes('errors-25B')),
      'utf8',
    );
    expect(report).toContain(`${number.A07L1},25B,10045,4100004,`);
    expect(report).not.toContain(number.A16L1);
    expect((await office.run('reports', 'run', 'medicaid-errors')).totals).toEqual({ net: '340.27' });
    const birch = await office.as('auditor', { board: '48B' });
    expect((await birch.get('/v1/reports/medicaid-errors').expect(200)).body.rows).toMatchObject([
      { claimNumber: number.A16L1, net: '106.65', message: expect.stringContaining('not well formed') },
    ]);

    await office.load('eligibility', columns, '4100004,MHMCD25STD,2026-01-01,910000000044');
    const second = await extract(office);
    expect(second).toMatchObject({ sent: [number.A07L1], errorCount: 1 });
    expect(second.texts[0]).toContain('*MI*910000000044~');
  });

  it('writes any name and address as plain X12', async () => {
    await office.load(
      'members',
      'uci,last_name,first_name,birth_date,sex,address,city,state,zip',
      '4100004,Muñoz*Ø~,José,2012-05-21,M,1 Élan Ct: #2,Ada,OH,45810-1234',
      '4100008,王,芳,1979-12-12,M,,,,',
    );
    const { texts } = await extract(office);
    expect(texts[0]).toContain('NM1*IL*1*Munoz O*Jose****MI*910000000004~\nN3*1 Elan Ct #2~\nN4*Ada*OH*458101234~');
    expect(texts[2]).toContain('NM1*IL*1*UNKNOWN*****MI*910000000008~\nN3*45 ELM ST~');
  });

  /** Adds paid claims like A01L1, with some columns changed. */
  const copyClaim = (count, changes = {}) =>
    office.get(DatabaseService).execute(
      `INSERT INTO claims SELECT copied.*
       FROM claims, (SELECT nextval('claim_serials') || '0' AS claim_number FROM generate_series(1, $2::integer)) drawn,
         jsonb_populate_record(claims, $3::jsonb || to_jsonb(drawn)) copied
       WHERE claims.claim_number = $1`,
      [number.A01L1, count, changes],
    );

  it('starts a new set after 5,000 claims', async () => {
    await copyClaim(5001 - MENTAL_HEALTH_25B.length);
    const [text] = (await extract(office)).texts;
    expect(text.split(/^ST\*/m).map((set) => set.split('\nCLM*').length - 1)).toEqual([0, 5000, 1]);
    expect(await inspected(text)).toMatchObject({ accepted: true, submissions: 5001, problems: [] });
  });

  it('sends an institutional claim that has a procedure code, and lists one that has none', async () => {
    const stay = { bill_type: '111', place: '11', revenue_code: '0124', service_end: '2026-10-08', diagnoses: [] };
    await copyClaim(1, stay);
    await copyClaim(1, { ...stay, procedure: '0124' });
    const { texts, errors } = await extract(office);
    expect(errors).toMatchObject([{ procedure: '0124', problem: 'NO_PROCEDURE_CODE' }]);
    const [clm, ...rest] = segments(texts[0], 'CLM', 'HI', 'DTP').slice(-3);
    expect(clm).toContain('*90***21:B:1*');
    expect(rest).toEqual(['HI*ABK:R69', 'DTP*472*RD8*20261005-20261008']);
  });

  it('refuses to reverse a claim that is at the state, and never sends a reversed one', async () => {
    await office.run('claims', 'reverse', number.A07L1, '--reason', 'MCDWC');
    expect((await extract(office)).sent).not.toContain(number.A07L1);
    await expect(office.run('claims', 'reverse', number.A01L2, '--reason', 'MCDWC')).rejects.toMatchObject({
      code: 'AT_STATE',
    });
  });

  it('either reverses a claim or sends it when both are asked for at once', async () => {
    const examiner = await office.as('claims');
    const reverse = (line) => examiner.post(`/v1/claims/${number[line]}/reverse`).send({ reason: 'MCDWC' });
    const save = async ({ name }) => name;
    const [, ...replies] = await Promise.all([
      office.get(ExtractionService).extract(office.actor, { save }),
      ...ALL.map(reverse),
    ]);
    const reversed = ALL.filter((_, index) => replies[index].ok);
    const extracts = await office.run('medicaid', 'extracts');
    expect(extracts.reduce((total, { claims }) => total + claims, 0)).toBe(ALL.length - reversed.length);
    expect(await reversalsOf(office)).toHaveLength(reversed.length);
  });

  it('shares the claims between two extracts at once', async () => {
    const [one, other] = await Promise.all([extract(office, 'one'), extract(office, 'other')]);
    expect([...one.sent, ...other.sent].sort()).toEqual(numbers(ALL));
  });

  it('finishes what an interrupted run began', async () => {
    const stop = new AbortController();
    const stopped = office
      .get(ExtractionService)
      .extract(office.actor, { signal: stop.signal, progress: () => stop.abort() });
    await expect(stopped).rejects.toThrow('aborted');
    expect(await office.run('medicaid', 'extracts')).toEqual([]);
    const save = () => Promise.reject(new Error('The disk is full'));
    await expect(office.get(ExtractionService).extract(office.actor, { save })).rejects.toThrow('full');
    expect((await extract(office)).sent.sort()).toEqual(numbers(ALL));
  });

  it('sends again the unanswered claims of an extract that was not received', async () => {
    await extract(office);
    await post(office, [
      [number.A01L1, 1, 90, 90],
      [number.A01L2, 13, 50, 0],
    ]);
    expect(await office.run('medicaid', 'not-received', '1')).toMatchObject({
      released: 7,
      notReceivedDate: '2026-11-10',
    });
    expect((await extract(office)).sent).toEqual(numbers(MENTAL_HEALTH_25B.slice(2)));
    expect(await office.run('medicaid', 'not-received', '1')).toMatchObject({ released: 0 });
    expect((await extract(office)).sent).toEqual([]);
  });

  it('shows a board only its own extracts', async () => {
    const birch = await office.as('finance', { board: '48B' });
    const { body: job } = await birch.post('/v1/medicaid/extracts').send({}).expect(200);
    expect(job.result.extracts).toMatchObject([{ id: 1, board: '48B', claims: 1 }]);
    // The command does not write what was made for download.
    expect((await extract(office)).sent).toHaveLength(ALL.length - 1);
    expect((await birch.get('/v1/medicaid/extracts')).body.items).toHaveLength(1);
    await birch.get('/v1/medicaid/extracts/1/837').expect(200);
    for (const path of ['2', '2/837', '2/sample-answer']) await birch.get(`/v1/medicaid/extracts/${path}`).expect(404);
    await birch.post('/v1/medicaid/extracts/2/not-received').send({}).expect(404);
    await birch.post('/v1/medicaid/extracts').send({ board: '25B' }).expect(404);
  });
});

it('sends nothing until the board has paid, and takes the check of ids from a setting', async () => {
  const office = await Office.withExampleWeek({ CLAIMBOARD_MEDICAID_ID_PATTERN: '91\\d{9}[1-5]' });
  try {
    await office.on('2026-11-09').run('ap', 'finalize');
    expect(await extract(office)).toMatchObject({ sent: [], errorCount: 0 });
    await cycle(office, '2026-11-09');
    expect((await extract(office)).errors).toMatchObject([{ uci: '4100008', problem: 'BAD_MEDICAID_ID' }]);
  } finally {
    await office.close();
  }
});
