import { paying, standing, storyEitherWay } from '../corrections/story';
import { LOCAL, MEDICAID, send, sendOne, told } from '../support/claims';
import { Office } from '../support/office';

const [ANN, BOB] = ['1234567893', '1245319599'];
const [PAID, DENIED] = ['payable 90.00', 'denied LOCAL'];
const REASON = { code: 'LOCAL', meaning: 'Against policy', adjustment: { group: 'CO', code: '22' } };

const denying = (name, ...conditions) => ({
  name,
  conditions: { all: conditions.map(([fact, operator, value]) => ({ fact, operator, value })) },
  event: { type: 'deny', params: { reason: 'LOCAL' } },
});

function load(office, ...rules) {
  return office.run('rules', 'load', office.write('rules.json', JSON.stringify({ rules, reasons: [REASON] })));
}

describe('on one office', () => {
  let office;
  beforeAll(async () => {
    office = await Office.withReference();
    await office.load('code_sets', 'set,code,to', 'behavioral,F*,', 'behavioral,Z63.0,2026-10-02');
  });
  afterAll(() => office.close());

  it.each([
    [['diagnosis', 'inSet', 'NOSUCH'], 'There is no set NOSUCH'],
    [['diagnosis', 'inSet', ['F*']], "needs a set's name"],
    [['units', 'inSet', 'BEHAVIORAL'], 'looks for a code'],
    [['modifiers', 'equal', 'GT'], 'modifiers is a list'],
    [['modifiers', 'contains', ['GT']], 'needs one code'],
    [['modifier', 'contains', 'GT'], 'looks in a list'],
  ])('a rule with %j is refused', async (condition, message) => {
    await expect(load(office, denying('bad', condition))).rejects.toThrow(message);
  });

  it("a rule's examples are run on the stored set", async () => {
    const rule = denying('diagnosis-set', ['diagnosis', 'notInSet', 'BEHAVIORAL']);
    await expect(load(office, { ...rule, examples: [{ facts: { diagnosis: 'F329' }, fires: true }] })).rejects.toThrow(
      'diagnosis is not in the set BEHAVIORAL',
    );
    await load(office, {
      ...rule,
      examples: [{ facts: { diagnosis: 'Z630', serviceDate: '2026-10-03' }, fires: true }],
    });
  });

  it('a set holds a code on the service date, and the line is judged by the diagnosis that it points at', async () => {
    const rows = await send(
      office,
      { id: 'A', date: '2026-10-02', diagnosis: 'Z630' },
      { id: 'B', date: '2026-10-03', diagnosis: 'Z630' },
      { id: 'C', date: '2026-10-04', diagnosis: 'J069*ABF:F329', pointers: '2' },
      { id: 'D', date: '2026-10-05', diagnosis: 'F329*ABF:J069', pointers: '2:1' },
    );
    expect(rows.map(told)).toEqual([PAID, DENIED, PAID, DENIED]);
  });

  it('the facts reach a message', async () => {
    await office.load('eligibility', 'uci,plan,from,county,rider', `${LOCAL},MHNON25STD,2025-07-01,Alder,R1`);
    await office.load('practitioners', 'npi,last_name,first_name,level,upi', `${ANN},S,A,AIDE,`, `${ANN},S,A,MD,10045`);
    const facts =
      '{modifiers}; {practitioner} {practitionerLevel}; {county} {rider}; {payerId}; {npi}; {daysAfterYearEnd}';
    await load(office, {
      ...denying('tell', ['county', 'equal', 'Alder']),
      event: { type: 'warn', params: { message: facts } },
    });
    const claim = await sendOne(office, { id: 'E', uci: LOCAL, by: ANN, service: 'H0004:HE:GT', date: '2026-06-15' });
    const { explanation } = await office.run('claims', 'show', claim);
    // From June 30 to November 2: 31 + 31 + 30 + 31 + 2 days.
    expect(explanation.rules.find(({ rule }) => rule === 'tell').message).toBe(
      `HE GT; ${ANN} MD; Alder R1; MACSIS; 1999000452; 125`,
    );
  });

  it('known insurance must be billed first, under any UCI of the member', async () => {
    await load(
      office,
      denying('insured', ['hasOtherInsurance', 'equal', true], ['otherPayerReported', 'equal', false]),
    );
    await office.load('members', 'uci,last_name,first_name,birth_date,sex', '4100091,SAMPLE,MEDICAID,1980-03-14,F');
    await office.load('insurance', 'uci,carrier,from', '4100091,Some Carrier,2026-10-11');
    await office.run('members', 'merge', MEDICAID, '4100091', '--same-person');
    const rows = await send(
      office,
      { id: 'F', date: '2026-10-10' },
      { id: 'G', date: '2026-10-11' },
      { id: 'H', date: '2026-10-12', otherPaid: 50 },
    );
    expect(rows.map(told)).toEqual([PAID, DENIED, 'payable 40.00']);

    await office.load('insurance', 'uci,carrier,from,to', `${MEDICAID},SOME CARRIER,2026-10-11,2026-10-13`);
    expect((await send(office, { id: 'I', date: '2026-10-14' })).map(told)).toEqual([PAID]);
  });

  it('an insurance file is tried on the stored claims', async () => {
    const file = office.write('longer.csv', `uci,carrier,from\n${MEDICAID},SOME CARRIER,2026-10-11`);
    const { changes } = await office.run('rules', 'try', file, '--kind', 'insurance');
    expect(changes).toMatchObject([{ before: { lineControlNumber: 'I', net: '90.00' } }]);
    expect((await office.run('export', 'insurance')).csv).toContain('2026-10-13');
  });
});

storyEitherWay('a replacement that only adds a delay reason is paid', async (office, _, week) => {
  await load(office, denying('late', ['daysOld', 'greaterThan', 90], ['delayReason', 'equal', null]));
  const claim = await sendOne(office, { date: '2026-07-20' });
  expect(await standing(office)).toEqual([DENIED]);
  await week();
  await send(office, { date: '2026-07-20', delay: '7', replaces: claim });
  expect(await standing(office)).toEqual([PAID]);
});

storyEitherWay('a replacement that only names an excluded practitioner is taken back', async (office, _, week) => {
  await office.load('code_sets', 'set,code', `BARRED,${BOB}`);
  await load(office, denying('barred', ['practitioner', 'inSet', 'BARRED']));
  const claim = await sendOne(office, { by: ANN });
  await send(office, { id: 'OTHER', date: '2026-10-06' });
  await week();
  await send(office, { by: BOB, replaces: claim });
  expect(await paying(office)).toEqual([PAID]);
});
