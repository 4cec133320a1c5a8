import { cell, column, defineTable, optional, type ReportProblem, withDefault } from '#tabular';
import type { Board, Contract, Limit, Procedure, Provider, Rate } from './records';
import { type Dated, secret } from '#reference';

export type ContractRow = Omit<Contract, 'id'>;
export type RateRow = Omit<Rate, 'id'>;
export type LimitRow = Omit<Limit, 'id'>;

export const funding = cell.oneOf(['MCD', 'NON'], { medicaid: 'MCD', 'non-medicaid': 'NON' });
const age = cell.wholeNumber(0, 150);

const ADDRESS = {
  address: column(cell.text()),
  city: column(cell.text(60)),
  state: column(cell.state),
  zip: column(cell.zip, 'zip_code'),
};
const BANK = { bankRouting: optional(cell.routingNumber), bankAccount: optional(secret(cell.bankAccount)) };

export const PERIOD = {
  from: column(cell.date, 'from_date', 'start_date', 'effective_date'),
  to: optional(cell.date, 'to_date', 'end_date', 'through', 'thru'),
};

export function checkPeriod({ from, to }: Dated, problem: ReportProblem): void {
  if (from !== null && to !== null && to < from) problem('to', `${to} is before from, ${from}.`);
}

export const BOARDS = defineTable<Board>('boards', {
  board: column(cell.code(15)),
  name: column(cell.text()),
  company: column(cell.text(30)),
  taxId: column(cell.taxId),
  ...ADDRESS,
  contactName: column(cell.text()),
  phone: column(cell.phone),
  checkNumbers: withDefault(cell.oneOf(['auditor', 'sequence']), 'auditor'),
  finalizeAfterDays: withDefault(cell.wholeNumber(0, 3650), 7),
  yearStarts: withDefault(cell.monthDay, '07-01'),
  receiverIds: withDefault(cell.listOf(cell.code(15)), []),
  ...BANK,
});

export const PROVIDERS = defineTable<Provider>('providers', {
  upi: column(cell.id),
  npi: column(cell.npi),
  name: column(cell.text()),
  taxId: column(cell.taxId),
  ...ADDRESS,
  vendor: optional(cell.label()),
  vendorName: optional(cell.text()),
  vendorNpi: optional(cell.npi),
  vendorTaxId: optional(cell.taxId),
  eraVersion: withDefault(cell.oneOf(['5010', '4010'], { '005010': '5010', '004010': '4010' }), '5010'),
  ...BANK,
});

export const PROCEDURES = defineTable<Procedure>('procedures', {
  procedure: column(cell.procedureCode),
  description: column(cell.text(500)),
  system: column(cell.oneOf(['MH', 'AD'])),
  // A per-diem revenue code has none.
  modifiers: { ...column(cell.listOf(cell.modifier)), fallback: [] },
  medicaidModifiers: withDefault(cell.listOf(cell.modifier), []),
  diagnosisRequired: withDefault(cell.yesNo, true),
  unitMinutes: optional(cell.wholeNumber(1, 1440)),
  crisis: withDefault(cell.yesNo, false),
  authorizationRequired: withDefault(cell.yesNo, false),
  medicaidMedef: optional(cell.text(30)),
  nonMedicaidMedef: optional(cell.text(30)),
});

export const CONTRACTS = defineTable<ContractRow>(
  'contracts',
  {
    contract: column(cell.label()),
    upi: column(cell.id),
    funding: column(funding),
    ...PERIOD,
    board: optional(cell.code(15)),
    panel: optional(cell.label()),
    withholdPercent: withDefault(cell.percent, 0),
  },
  checkPeriod,
);

export const RATES = defineTable<RateRow>(
  'rates',
  {
    contract: column(cell.label()),
    procedure: column(cell.procedureCode),
    modifier: optional(cell.modifier),
    ...PERIOD,
    rate: column(cell.price),
    basis: withDefault(cell.oneOf(['unit', 'case']), 'unit'),
  },
  checkPeriod,
);

export const LIMITS = defineTable<LimitRow>(
  'limits',
  {
    procedure: column(cell.procedureCode),
    period: column(cell.oneOf(['day', 'year'], { daily: 'day', yearly: 'year' })),
    units: column(cell.units),
    funding: optional(funding),
    board: optional(cell.code(15)),
    minAge: optional(age),
    maxAge: optional(age),
    from: optional(cell.date, ...PERIOD.from.aliases),
    to: PERIOD.to,
  },
  (limit, problem) => {
    checkPeriod(limit, problem);
    if ((limit.maxAge ?? Infinity) < (limit.minAge ?? 0)) problem('max_age', 'It is less than min_age.');
  },
);
