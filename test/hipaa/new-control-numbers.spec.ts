import { cycle, splitOf } from '../payments/support';
import { send, sendOne } from '../support/claims';
import { Office } from '../support/office';
import { ask, segments, STATUS, withTail } from './support';

let office, provider;
beforeEach(async () => {
  office = await Office.withReference();
  provider = await office.as('provider', { upi: '10045' });
});
afterEach(() => office.close());

/** The status and numbers of each claim in the answer. */
async function answerTo(body) {
  const inquiry = withTail(STATUS, 'DMG', `NM1*IL*1*SAMPLE*MEDICAID****MI*4100001~TRN*1*T1~${body}`);
  const told = segments(await ask(provider, inquiry), 'TRN', 'STC', 'REF').map((segment) => {
    const [id, one, two] = segment.split('*');
    return id === 'TRN' ? '|' : id === 'STC' ? one : two;
  });
  return told.join(' ').slice(2).split(' | ');
}

const OCTOBER = 'DTP*472*RD8*20261001-20261031';
const byControl = (control) => answerTo(`REF*EJ*${control}~${OCTOBER}`);
const byLine = (control, id, day = '05') =>
  answerTo(`REF*EJ*${control}~${OCTOBER}~SVC*HC:H0004*100*****4~REF*FJ*${id}~DTP*472*D8*202610${day}`);

async function searched(patientControlNumber) {
  const { body } = await provider.get('/v1/claims').query({ patientControlNumber, reversal: false }).expect(200);
  return body.items.map(({ claimNumber }) => claimNumber);
}

test('the old numbers find a claim and its split, and the new ones find the split', async () => {
  const claim = await sendOne(office, { control: 'OLD', id: 'OLD1' });
  const split = splitOf(claim);
  await cycle(office, '2026-11-09');
  await send(office, { control: 'NEW', id: 'NEW1', units: 6, billed: 150, replaces: claim });
  await cycle(office, '2026-11-16');

  expect(await byControl('OLD')).toEqual([`F3:101 ${claim} OLD`, `F1:65 ${split} OLD`]);
  expect(await byControl('new')).toEqual([`F1:65 ${split} NEW`]);
  expect(await byLine('OLD', 'OLD1')).toEqual([
    expect.stringMatching(`${claim} OLD .*OLD1`),
    expect.stringMatching(`${split} OLD .*OLD1`),
  ]);
  expect(await byLine('NEW', 'NEW1')).toEqual([expect.stringMatching(`${split} NEW .*NEW1`)]);
  expect([await searched('OLD'), await searched('NEW')]).toEqual([[claim, split], [split]]);
});

test.each([
  ['before', false],
  ['after', true],
])('every number finds a line that was only renumbered, %s the weekly run', async (_, paid) => {
  const claim = await sendOne(office, { control: 'A', id: 'A1' });
  if (paid) await cycle(office, '2026-11-09');
  for (const control of ['B', 'C'])
    expect(await send(office, { control, id: `${control}1`, replaces: claim })).toEqual([]);

  const status = paid ? 'F1:65' : 'F0:3';
  for (const control of ['A', 'B', 'C']) {
    expect(await byControl(control)).toEqual([`${status} ${claim} ${control}`]);
    expect(await byLine(control, `${control}1`)).toEqual([expect.stringMatching(`${claim} ${control} .*${control}1`)]);
    expect(await searched(control)).toEqual([claim]);
  }
  expect(await byControl('D')).toEqual([expect.stringMatching(/^D0:35/)]);
  expect(await byLine('C', 'D1')).toEqual([expect.stringMatching(/^D0:35/)]);
});

test("of two lines that have had each other's number, the date tells which is meant", async () => {
  const lines = (...ids) => ids.map((id, index) => ({ id, date: `2026-10-0${5 + index}` }));
  const [fifth, sixth] = await send(office, { control: 'P', lines: lines('1', '2') });
  await cycle(office, '2026-11-09');
  await send(office, { control: 'P', replaces: fifth.claimNumber, lines: lines('2', '1') });

  for (const id of ['1', '2']) {
    expect(await byLine('P', id, '05')).toEqual([expect.stringContaining(fifth.claimNumber)]);
    expect(await byLine('P', id, '06')).toEqual([expect.stringContaining(sixth.claimNumber)]);
  }
});
