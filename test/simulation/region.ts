import { stringify } from 'csv-stringify/sync';
import { dollars } from './figures';

/** Before every date of service, late ones included. */
export const LONG_AGO = '2024-07-01';

export const ADDRESS = { address: '1 SAMPLE ST', city: 'COLUMBUS', state: 'OH', zip: '432150001' };
export const DESK = { ...ADDRESS, contact_name: 'CLAIMS DESK', phone: '6145550100' };

export const BOARDS = [
  { board: '25B', name: 'ALDER BOARD', company: 'ALDRB', tax_id: '319000025', check_numbers: 'sequence' },
  { board: '48B', name: 'BIRCH BOARD', company: 'BRCHB', tax_id: '319000048', check_numbers: 'auditor' },
];

export const PLANS = [
  { plan: 'MCD25', board: '25B', line_of_business: 'MCD', group: 'ALDR', security_code: 'A' },
  { plan: 'NON25', board: '25B', line_of_business: 'NON', group: 'ALDR', security_code: 'A' },
  {
    plan: 'DED25',
    board: '25B',
    line_of_business: 'NON',
    group: 'ALDR',
    security_code: 'A',
    copay: 5,
    deductible: 150,
  },
  { plan: 'MCD48', board: '48B', line_of_business: 'MCD', group: 'BRCH', security_code: 'B' },
  { plan: 'DED48', board: '48B', line_of_business: 'NON', group: 'BRCH', security_code: 'B', deductible: 80 },
];

export const PROVIDERS = [
  { upi: '10045', npi: '1999000452', name: 'SAMPLE COUNSELING', tax_id: '318000045', era_version: '5010' },
  { upi: '10078', npi: '1999000783', name: 'SAMPLE RECOVERY', tax_id: '318000078', era_version: '4010' },
  { upi: '10001', npi: '1999999018', name: 'SAMPLE CLINIC', tax_id: '318000001', era_version: '5010' },
];

export const PROCEDURES = [
  { procedure: 'H0004', system: 'MH', modifiers: 'HE HQ GT', medicaid_modifiers: 'HE HQ', unit_minutes: 15 },
  { procedure: 'H0036', system: 'MH', modifiers: 'HE HQ', medicaid_modifiers: 'HE HQ', unit_minutes: 15 },
  { procedure: 'S0201', system: 'MH', modifiers: 'HE HQ', medicaid_modifiers: 'HE HQ' },
  { procedure: 'S9484', system: 'MH', modifiers: 'HE', medicaid_modifiers: 'HE', unit_minutes: 60, crisis: 'yes' },
  { procedure: 'H0005', system: 'AD', modifiers: 'HF', medicaid_modifiers: 'HF', unit_minutes: 15 },
];

/** Low enough that a few months run into each. */
const LIMITS = [
  { procedure: 'S0201', period: 'day', units: 1, min_age: 18 },
  { procedure: 'S0201', period: 'day', units: 2, max_age: 17 },
  { procedure: 'H0036', period: 'year', units: 8, funding: 'MCD' },
  { procedure: 'H0036', period: 'day', units: 5 },
  { procedure: 'H0005', period: 'year', units: 6, board: '48B' },
  { procedure: 'H0004', period: 'year', units: 9 },
];

/** The last provider has no local contract with the second board. */
export const CONTRACTS = PROVIDERS.flatMap(({ upi }, index) => [
  { contract: `M${upi}`, upi, funding: 'MCD' },
  { contract: `A${upi}`, upi, funding: 'NON', board: '25B', withhold_percent: [0, 10, 0][index] },
  { contract: `B${upi}`, upi, funding: 'NON', board: '48B', withhold_percent: [12.5, 100, 0][index] },
]).slice(0, -1);

/** The second member turns 18 during a simulation, and the last stands for no one client. */
export function membersOf(count) {
  return Array.from({ length: count }, (_, index) => ({
    uci: String(4100001 + index),
    last_name: 'SAMPLE',
    first_name: `MEMBER ${index + 1}`,
    birth_date: index === 1 ? '2008-07-10' : '1980-03-14',
    sex: 'F',
    pseudo: index === count - 1 ? 'yes' : 'no',
  }));
}

export function randomSpan(random, { uci, pseudo }, from, to = undefined) {
  const { plan, line_of_business } = random.pick(
    PLANS.filter((each) => pseudo === 'no' || each.line_of_business === 'NON'),
  );
  const medicaid_id = line_of_business === 'MCD' ? `91000${uci}` : undefined;
  return { uci, plan, from, to, medicaid_id, sliding_fee_percent: random.pick([0, 0, 25, 33.33]) };
}

export function randomRate(random, { contract }, { procedure }, from) {
  return { contract, procedure, from, rate: dollars(random.between(900, 3500)) };
}

export function csv(rows) {
  return stringify(rows, { header: true, columns: [...new Set(rows.flatMap(Object.keys))] as string[] });
}

/** The reference files by kind, in the order of loading. Some spans and rates are missing, to come later. */
export function referenceFiles(random, members, boards = BOARDS) {
  const rates = CONTRACTS.flatMap((contract) => PROCEDURES.map((each) => randomRate(random, contract, each, LONG_AGO)));
  const tables = {
    boards: boards.map((board) => ({ ...board, ...DESK, finalize_after_days: random.pick([0, 7, 10]) })),
    plans: PLANS,
    providers: PROVIDERS.map((provider) => ({ ...provider, ...ADDRESS })),
    procedures: PROCEDURES.map((procedure) => ({ ...procedure, description: 'Sample service' })),
    contracts: CONTRACTS.map((contract) => ({ ...contract, from: LONG_AGO })),
    rates: rates.filter(() => random.chance(90)),
    limits: LIMITS,
    members,
    eligibility: members.filter((_, index) => index !== 2).map((member) => randomSpan(random, member, LONG_AGO)),
  };
  return Object.entries(tables).map(([kind, rows]) => [kind, csv(rows)]);
}
