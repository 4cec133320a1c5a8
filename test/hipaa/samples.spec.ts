import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  INBOUND_GUIDES,
  readEligibilityInquiry,
  readEnrollment,
  readReviewRequest,
  readStatusInquiry,
  readX12,
} from '#x12';
import { bufferSource } from '#bytes';
import { inspected } from '../support/x12-files';
import { X12_SAMPLES } from '../support/outside';
import { readBack } from './response-guides';

const READERS = { 270: readEligibilityInquiry, 276: readStatusInquiry, 278: readReviewRequest, 834: readEnrollment };
const sample = (name) => readFileSync(join(X12_SAMPLES, name.includes('/') ? name : `kputnam+stupidedi/${name}.edi`));

async function unitsOf(name) {
  const units = [];
  for await (const events of readX12(bufferSource(sample(name)), { guides: INBOUND_GUIDES })) {
    for (const event of events) if (event.kind === 'unit') units.push(READERS[event.unit.set.transaction](event.unit));
  }
  return units;
}

/** Three of them miscount their segments or mismatch their control numbers, which is no matter of a guide. */
function faultsOf({ problems }) {
  return problems.filter(
    ({ level, message }) => level !== 'warning' && !/^SE01 says|control numbers differ/.test(message),
  );
}

const STATUS_QUESTIONS = [
  { questions: [{ trace: 'ABCXYZ1', billed: 851388, period: { from: '2005-08-31', to: '2005-09-06' } }] },
  { questions: [{ patientControlNumber: 'JO234567' }] },
  { dependents: [{ questions: [{ lines: [{ procedure: ['HC', '99203'] }] }] }] },
];

(X12_SAMPLES ? describe : describe.skip)('the 5010 files of other projects', () => {
  it.each([
    [
      'generic-request-by-clinic-for-patient-(subscriber)-eligibility',
      [{ memberId: '11122333301', period: { from: '2006-05-01' } }],
    ],
    ['claim-request', STATUS_QUESTIONS],
    ['X212_HR276__1', STATUS_QUESTIONS],
    [
      'admission-request-for-review',
      [{ request: { services: [{ procedureCode: '33510', quantity: { amount: 7000 } }] } }],
    ],
    ['referral-request-for-review', [{ request: { traces: [['111099', '9012345678', '']] } }]],
    ['request-for-home-health-care', [{ request: { services: [{ procedureCode: 'G0154', quantity: null }, {}] } }]],
    [
      'enroll-employee-in-multiple-health-care-insurance-products',
      [{ uci: '123456789', coverages: [{ from: '1996-06-01' }, {}, {}] }],
    ],
    ['azoner+pyx12/834_deident_family.txt', [{ uci: 'M000002' }, { isDependent: true }, { isDependent: true }]],
    ['azoner+pyx12/834_ls_le_ls.txt', [{ correctsIdentity: true, person: { birthDate: '1983-07-19' } }]],
  ])('reads %s', async (name, units) => {
    expect(faultsOf(await inspected(sample(name)))).toEqual([]);
    expect(await unitsOf(name)).toMatchObject(units);
  });

  it.each([
    ['request-for-non-emergency-transportation', /HL tree is broken/],
    ['enroll-individuals-in-qualified-health-plan-through-health-insurance-exchange', /005010X307.*not supported/],
    ['admission-response-to-request-for-review', /purpose \(BHT02\) must be/],
  ])('says why %s is not taken', async (name, cause) => {
    const { accepted, problems } = await inspected(sample(name));
    expect([accepted, problems.some(({ message }) => cause.test(message))]).toEqual([false, true]);
  });

  it.each([
    'response-to-generic-request-by-clinic-for-patient-(subscriber)-eligibility',
    'error-response-from-payer-to-clinic-not-eligible-for-inquiries-with-payer',
    'admission-response-to-request-for-review',
    'referral-response-to-request-for-review',
    'imsweb+x12-parser/x12_277_x212.txt',
  ])('reads %s with the guides that check our own responses', async (name) => {
    expect(faultsOf(await readBack(sample(name)))).toEqual([]);
  });
});
