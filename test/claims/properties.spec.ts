import fc from 'fast-check';
import { ClaimIntakeService } from '#claims';
import { DatabaseService } from '#database';
import { inBatches } from '#kernel';
import { CHILD, claimFile, DEDUCTIBLE, ENDED, LOCAL, MEDICAID, NEIGHBOR, PSEUDO, SLIDING } from '../support/claims';
import { Office } from '../support/office';
import { submissionsOf } from '../support/x12-files';

const dollars = (most) => fc.nat(most * 100).map((cents) => cents / 100);

// Few members, days and services, so that duplicates, limits and deductibles often meet.
const line = fc.record({
  date: fc.constantFrom('2026-06-30', '2026-07-01', '2026-10-09', '2026-10-10'),
  service: fc.constantFrom(
    'H0004:HE',
    'H0004:HQ',
    'H0004:GT',
    'H0031:HE',
    'S0201:HE',
    'S0201:HQ',
    'S9484:HE',
    'H9999:HE',
  ),
  units: fc.integer({ min: 1, max: 6000 }).map((thousandths) => thousandths / 1000),
  billed: dollars(300),
});
const submission = fc.record({
  uci: fc.constantFrom(MEDICAID, SLIDING, DEDUCTIBLE, DEDUCTIBLE, CHILD, ENDED, NEIGHBOR, LOCAL, PSEUDO),
  otherPaid: fc.option(dollars(120)),
  lines: fc.array(line, { minLength: 1, maxLength: 4 }),
});
const file = fc.array(submission, { minLength: 15, maxLength: 30 });

describe('any file', () => {
  let office;

  /** Decides the file in batches of that size, and leaves the ledger empty again. */
  function decided(submissions, size) {
    const arrival = { actor: office.actor, fileId: 1, receivingBoard: '25B', receivedDate: '2026-11-02' };
    return office.get(DatabaseService).rehearse(async () => {
      const claims = [];
      for await (const batch of inBatches(await submissionsOf(claimFile(submissions)), size)) {
        for (const result of await office.get(ClaimIntakeService).take(batch, arrival)) claims.push(...result.claims);
      }
      const first = Number(claims[0].claimNumber);
      return JSON.parse(JSON.stringify(claims).replace(/\b1\d{9}0\b/g, (number) => `#${Number(number) - first}`));
    });
  }

  beforeAll(async () => {
    office = await Office.withReference();
    await office.load('limits', 'procedure,period,units', 'H0004,year,7.5', 'H0004,day,5');
    await office.load(
      'contracts',
      'contract,upi,board,funding,from,withhold_percent',
      'N45,10045,25B,NON,2025-07-01,12.5',
    );
  });
  afterAll(() => office.close());

  test('gives amounts that balance, a claim for each line, and no more deductible than the plan has', async () => {
    const balances = fc.asyncProperty(file, async (submissions) => {
      const claims = await decided(submissions, 1000);
      expect(claims).toHaveLength(submissions.flatMap(({ lines }) => lines).length);
      for (const { service, result } of claims) {
        const { allowed, notCovered, otherCarrier, deductible, copay, withhold, net, status } = result;
        const parts = [notCovered, otherCarrier, deductible, copay, withhold, net];
        expect(parts.every((cents) => Number.isInteger(cents) && cents >= 0)).toBe(true);
        expect(parts.reduce((a, b) => a + b)).toBe(allowed);
        expect(allowed).toBeLessThanOrEqual(service.billed);
        expect(status === 'payable' || notCovered === allowed).toBe(true);
      }
      expect(claims.reduce((cents, claim) => cents + claim.result.deductible, 0)).toBeLessThanOrEqual(5000);
    });
    await fc.assert(balances, { seed: 2026, numRuns: 25 });
  });

  test('gives the same claims whatever the size of a batch', async () => {
    const agree = fc.asyncProperty(file, fc.integer({ min: 1, max: 7 }), async (submissions, size) => {
      expect(await decided(submissions, size)).toEqual(await decided(submissions, 1000));
    });
    await fc.assert(agree, { seed: 2026, numRuns: 15 });
  });
});
