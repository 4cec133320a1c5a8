import { newClaim, NO_PARTICULARS, revised } from '#claims';
import { Catalog } from '#contracts';
import { plansOf } from '#membership';
import { DuplicateIndex } from '../../libs/claims/src/deciding/duplicate-index';
import { PayableDays } from '../../libs/claims/src/deciding/payable-days';
import { PriceUsage } from '../../libs/claims/src/deciding/price-usage';
import { BenefitUsage } from '../../libs/claims/src/deciding/usage';
import { ShippedRules } from '../../libs/rules/src/files/shipped-rules';
import { RuleSetVersion } from '../../libs/rules/src/versions/version';

// Reference data in memory, for the steps of a decision. Amounts are cents, and units are thousandths.

export const RULES = new RuleSetVersion({ id: 1, digest: 'shipped', entries: new ShippedRules().entries }).ruleSet;
export const BOARD = { board: 'A', company: 'ALDER', duplicatesBy: [], yearStarts: '07-01', receiverIds: [] };

const ALWAYS = { from: '2020-01-01', to: null };
const NO_PROGRAM = { schedule: null, percent: 10000, program: null, priority: 1 };
const ANY_LINE = { modifier: null, modifiers: [], places: [], level: null, afterUnits: null, schedule: null };
const NO_FEE = { slidingFeePercent: 0, income: null, household: null, monthlyCap: null };
const numbered = (rows, defaults) => rows.map((row, at) => ({ id: at + 1, ...defaults, ...row }));

export const PROCEDURE = {
  procedure: 'H0004',
  system: 'MH',
  modifiers: ['HE', 'GT'],
  medicaidModifiers: ['HE'],
  medicaidMedef: 'M1',
  nonMedicaidMedef: 'N1',
  modifierRequired: true,
  medicaid: 'listed',
  from: null,
};

export const PLANS = plansOf(
  [
    { plan: 'A-MCD', board: 'A', lineOfBusiness: 'MCD', copay: 0, deductible: 0 },
    { plan: 'A-NON', board: 'A', lineOfBusiness: 'NON', copay: 0, deductible: 0 },
    { plan: 'A-FEE', board: 'A', lineOfBusiness: 'NON', copay: 500, deductible: 5000 },
    { plan: 'B-NON', board: 'B', lineOfBusiness: 'NON', copay: 0, deductible: 0 },
  ].map((plan) => ({ ...plan, from: null })),
);

/** By default provider 1 has board A's non-Medicaid contract C, which pays 20.00 a unit of H0004. */
export function catalogOf({ procedure = {}, contracts = [{}], rates = [{}], limits = [] } = {}) {
  const anyone = {
    funding: null,
    board: null,
    minAge: null,
    maxAge: null,
    measure: 'units',
    per: 'member',
    modifiers: [],
    beyond: 'deny',
  };
  return new Catalog({
    boards: [BOARD, { ...BOARD, board: 'B' }],
    providers: [],
    procedures: [{ ...PROCEDURE, ...procedure }],
    contracts: numbered(contracts, {
      ...ALWAYS,
      contract: 'C',
      upi: '1',
      funding: 'NON',
      board: 'A',
      panel: null,
      ...NO_PROGRAM,
    }),
    rates: numbered(rates, { ...ALWAYS, contract: 'C', procedure: 'H0004', ...ANY_LINE, rate: 2000, basis: 'unit' }),
    limits: numbered(limits, { ...ALWAYS, ...anyone, procedure: 'H0004' }),
  });
}

/** A span is `plan from to`, with no `to` if it is open. */
export function memberOf(...spans) {
  const parsed = spans.map((span) => span.split(' ')).map(([plan, from, to = null]) => ({ plan, from, to }));
  const names = { lastName: '', firstName: '' };
  return {
    uci: '7',
    birthDate: '1990-01-01',
    pseudo: false,
    ...names,
    spans: numbered(parsed, { panel: null, ...NO_FEE }),
  };
}

/** By default 4 units of H0004 HE on 2026-10-05, billed at 100.00 to board A. */
export function claimOf(service = {}, revision = {}) {
  const sent = {
    sentLastName: '',
    sentFirstName: '',
    sentBirthDate: null,
    sentNpi: null,
    sentValues: null,
    namedClaim: null,
    sentAuthorization: null,
    otherPayers: null,
    discharged: false,
    ...NO_PARTICULARS,
  };
  const origin = { ...sent, fileId: 1, receivedDate: '2026-11-02', receivingBoard: 'A', billType: null };
  const whose = { upi: '1', uci: '7', serviceDate: '2026-10-05', serviceEnd: null };
  const what = { procedure: 'H0004', modifiers: ['HE'], place: '11', diagnoses: ['F329'], carriedOver: null };
  const claim = newClaim(origin, { ...whose, ...what, units: 4000, billed: 10000, otherPaid: 0, ...service });
  return { ...revised(claim, revision), claimNumber: revision.claimNumber ?? '10000000090' };
}

/** A claim that pays for all of its units. */
export function paidClaim(service = {}, result = {}, revision = {}) {
  const paid = { status: 'payable', board: 'A', ruleSet: '1', coveredUnits: service.units ?? 4000, ...result };
  return claimOf(service, { claimNumber: '10000000010', ...revision, result: paid });
}

export function contextOf({ member = memberOf('A-NON 2026-01-01'), stored = [], grants = [], ...reference } = {}) {
  const [catalog, members] = [catalogOf(reference), new Map([[member.uci, member]])];
  const context = {
    today: '2026-11-02',
    rulebook: { inForce: () => RULES, version: () => RULES },
    catalog,
    plans: PLANS,
    members,
    grants: new Map([[member.uci, grants]]),
    duplicates: new DuplicateIndex(null, String),
    usage: new BenefitUsage(() => true, String, new PriceUsage(catalog.prices, members)),
  };
  context.payable = new PayableDays(context.catalog, context.members);
  for (const claim of stored) {
    context.duplicates.add(claim);
    context.usage.take(claim);
  }
  return context;
}
