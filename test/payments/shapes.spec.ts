import { readFileSync } from 'node:fs';
import { ClaimIntakeService, NO_PARTICULARS } from '#claims';
import { DatabaseService } from '#database';
import { Office } from '../support/office';
import { claimLoop, claimsIn, COUNSELING, cycle, expectSettled, filesOf, newest835, only, PROVIDERS } from './support';

const LINE = {
  ...{ lineControlNumber: null, from: '2026-10-05', to: '2026-10-05', procedure: 'H0004', modifiers: ['HE'] },
  ...{ revenueCode: null, billed: 10000, quantity: 4000, measure: 'units', place: null, otherCarrier: 0 },
  ...{ otherPayers: null, diagnosisPointers: null, discharged: false, particulars: NO_PARTICULARS },
};

function submission({ subscriber = {}, lines = [{}], ...rest }) {
  return {
    ...{ form: 'professional', transactionType: 'CH', patientIsDependent: false, payerOrder: 'P', place: '11' },
    ...{ patientControlNumber: 'C1', frequency: '1', originalClaimNumber: null, authorizationNumber: null },
    ...{
      diagnoses: ['F329'],
      carrierIndicator: null,
      billingProvider: { name: '', npi: null, upi: '10045', taxId: null },
    },
    subscriber: {
      id: '4100001',
      lastName: 'SAMPLE',
      firstName: 'MEDICAID',
      middleName: '',
      birthDate: null,
      ...subscriber,
    },
    lines: lines.map((line) => ({ ...LINE, ...line })),
    billed: lines.reduce((total, line) => total + (line.billed ?? LINE.billed), 0),
    ...rest,
  };
}

describe.each(['5010', '4010'])('a %s 835', (version) => {
  let office;
  let week = 0;

  /** Takes the submissions in, runs a week, and gives its 835. */
  async function remit(...submissions) {
    const arrival = {
      actor: office.actor,
      fileId: null,
      receivingBoard: '25B',
      receivedDate: '2026-11-02',
      test: false,
    };
    const take = () => office.get(ClaimIntakeService).take(submissions.map(submission), arrival);
    expect((await office.get(DatabaseService).transaction(take)).flatMap((result) => result.errors)).toEqual([]);
    await cycle(office, `2026-11-${10 + week++}`);
    return newest835(office);
  }

  beforeAll(async () => {
    office = await Office.withReference();
    await office.load('providers', PROVIDERS, `${COUNSELING},${version}`);
  });
  afterEach(() => expectSettled(office));
  afterAll(() => office.close());

  it('keeps delimiters, accents and markup in names as text', async () => {
    const subscriber = { id: '0004100001', lastName: 'Núñez*Ø~<b>', firstName: '李', middleName: 'A:B' };
    const segments = await remit({ subscriber, patientControlNumber: 'X^1~CLP*' });
    expect(only(segments, 'NM1')).toEqual([
      `NM1*QC*1*Nunez O <b>*${version === '4010' ? 'UNKNOWN' : ''}*A B***MI*0004100001`,
      'NM1*74*1*SAMPLE*MEDICAID',
    ]);
    expect(only(segments, 'CLP')).toEqual([expect.stringMatching(/^CLP\*X 1 CLP\*1\*100\*90\*\*MC\*/)]);
    expect(readFileSync(filesOf(office, /advice/).at(-1), 'utf8')).toContain('Nunez O &lt;b&gt;');
  });

  it('gives the order of the payer, fractions of a unit, and a charge of zero', async () => {
    const segments = await remit(
      { payerOrder: 'S', lines: [{ from: '2026-10-06', to: '2026-10-06', quantity: 1500, otherCarrier: 1025 }] },
      { payerOrder: 'T', lines: [{ from: '2026-10-07', to: '2026-10-07', billed: 0 }] },
      { payerOrder: 'S', lines: [{ procedure: 'ZZZZZ' }] },
    );
    expect(claimsIn(segments).map((clp) => clp.slice(12))).toEqual([
      '2 23.5',
      '3 0',
      version === '4010' ? '4 0' : '2 0',
    ]);
    expect(only(claimLoop(segments, 0), 'SVC', 'CAS')).toEqual([
      'SVC*HC:H0004:HE*100*23.5**1.5',
      'CAS*CO*45*66.25',
      'CAS*OA*23*10.25',
    ]);
    expect(only(claimLoop(segments, 1), 'CAS', 'AMT')).toEqual([]);
  });

  it('reports an institutional claim by bill type, revenue code and dates of stay', async () => {
    const stay = {
      from: '2026-10-10',
      to: '2026-10-12',
      procedure: '',
      modifiers: [],
      revenueCode: '1002',
      quantity: 3000,
      measure: 'days',
    };
    const visit = { from: '2026-10-13', to: '2026-10-13', revenueCode: '0914' };
    const segments = await remit({ form: 'institutional', place: '86', lines: [stay, visit] });
    expect(only(segments, 'CLP').map((clp) => clp.split('*').slice(8))).toEqual(Array(2).fill(['86', '1']));
    expect(only(claimLoop(segments, 0), 'SVC', 'DTM')).toEqual([
      'SVC*NU:1002*100*0**0**3',
      'DTM*150*20261010',
      'DTM*151*20261012',
    ]);
    expect(only(claimLoop(segments, 1), 'SVC', 'DTM')).toEqual(['SVC*HC:H0004:HE*100*90*0914*4', 'DTM*472*20261013']);

    await office.run('claims', 'reverse', claimsIn(segments)[1].slice(0, 11), '--reason', 'MCDWD');
    const next = await remit({ lines: [{ from: '2026-10-15', to: '2026-10-15' }] });
    expect(only(claimLoop(next, 0), 'CLP', 'SVC')).toEqual([
      expect.stringMatching(/^CLP\*C1\*22\*-100\*-90\*\*MC\*\d+\*86\*1$/),
      'SVC*HC:H0004:HE*-100*-90*0914*-4',
    ]);
  });

  it("is payable to the provider's vendor, and names the provider on each claim", async () => {
    await office.load(
      'providers',
      `${PROVIDERS},vendor,vendor_name,vendor_tax_id`,
      `${COUNSELING},${version},V7,PARENT & CO,318000007`,
    );
    const segments = await remit({ lines: [{ from: '2026-10-14', to: '2026-10-14' }] });
    expect(segments).toContain('N1*PE*PARENT & CO*FI*318000007');
    expect(segments).toContain('NM1*82*2*SAMPLE COUNSELING CENTER*****XX*1999000452');
  });

  it('stays whole and in order over many chunks', async () => {
    const pseudo = {
      subscriber: { id: '4199999', lastName: 'PSEUDO', firstName: 'PREVENTION' },
      lines: Array(50).fill({}),
    };
    const segments = await remit(...Array(82).fill(pseudo));
    // 4,100 lines of 4 units at the board's own 20.00.
    expect(only(segments, 'BPR')[0]).toMatch('BPR*I*328000*');
    expect(claimsIn(segments)).toHaveLength(4100);
    expect(claimsIn(segments)).toEqual(claimsIn(segments).sort());
  });
});
