import { addDays, unique } from '../figures';
import { ADDRESS, BOARDS, csv, DESK, LONG_AGO, PLANS, PROCEDURES, PROVIDERS } from '../region';
import { NEW_CONTRACT, NEW_YEAR } from './calendar';
import { meansColumns, policyRows } from './policies/reference';

// What the boards have agreed to pay. The reference files and the model are both made from these tables.

/** The first board numbers its own checks, and the county auditor writes the second's. */
export const [BOARD, AUDITED_BOARD] = BOARDS.map(({ board }) => board);
export const PROCEDURE = 'H0004';
/** A day of a stay, by what caps it. */
export const STAYS = { nothing: 'H0018', authorization: 'H0019', limit: 'H2036' };
export const STAY_MODIFIER = 'HF';
export const DAYS_A_YEAR = 4;
/** What providers mean to charge for a unit of a visit, and for a day. Each is above every rate. */
export const [PRICE, DAY_PRICE] = [2500, 15000];
/** One bills in 5010, and one in 4010. */
export const BILLERS = PROVIDERS.slice(0, 2);
/** Where clients go on to from a stay. */
export const NEXT_FACILITY = PROVIDERS[2];
export const BIRTH_DATE = '1980-03-14';

/** Every provider has each of these. Rates are cents a unit by modifier, and differ so that a wrong choice shows. */
const CONTRACTS = [
  { name: 'M', funding: 'MCD', from: LONG_AGO, rates: { HE: 2250, HQ: 1000, HF: 12000 } },
  ...[BOARD, AUDITED_BOARD].flatMap((board, index) => [
    {
      ...{ name: `O${board}`, funding: 'NON', board, from: LONG_AGO, to: addDays(NEW_CONTRACT, -1) },
      ...{ withhold: 10, rates: { HF: 9000 - 1000 * index } },
    },
    {
      ...{ name: `N${board}`, funding: 'NON', board, from: NEW_CONTRACT },
      rates: { HE: 2000 + 100 * index, HQ: 950 + 10 * index, HF: 10000 + 1000 * index },
    },
  ]),
];

/** No policy's rate is higher. */
export const topRate = (modifier) => Math.max(...CONTRACTS.map(({ rates }) => rates[modifier.slice(-2)] ?? 0));
export const isVisit = ({ procedure }) => !Object.values(STAYS).includes(procedure);
export const yearOf = (day) => (day < NEW_YEAR ? 'the old year' : 'the new year');

/** `cover` is `{ board, funding }`, or null for a day with no plan. */
export function termsUnder(cover, day) {
  const fits = ({ funding, board = cover.board, from, to = day }) =>
    funding === cover.funding && board === cover.board && from <= day && day <= to;
  return cover && { withhold: 0, ...CONTRACTS.find(fits), ...cover };
}

export const planOf = ({ board, funding }) => funding + board.slice(0, 2);
export const medicaidIdOf = (uci, { funding }) => (funding === 'MCD' ? `91000${uci}` : undefined);
export const memberOf = (uci) => ({ uci, last_name: 'SAMPLE', first_name: `MEMBER ${uci}`, birth_date: BIRTH_DATE });

function npiOf(nine) {
  const doubled = (digit) => [0, 2, 4, 6, 8, 1, 3, 5, 7, 9][digit];
  const sum = [...nine].reduce((sofar, digit, index) => sofar + (index % 2 ? Number(digit) : doubled(digit)), 24);
  return nine + ((10 - (sum % 10)) % 10);
}

/** A provider like this one that no other story has, since one check pays all of a provider's claims. */
export function ownBiller(like, place, series = 20000) {
  const upi = String(series + place);
  return { ...like, upi, npi: npiOf(`1998${upi}`), tax_id: `3170${upi}` };
}

/** The reference files by kind, in the order of loading. */
export function referenceFor(stories) {
  const providersOf = (some) => unique([...PROVIDERS, ...some.flatMap(({ billers }) => billers)]);
  const contracts = providersOf(stories.filter(({ policy }) => !policy)).flatMap(({ upi }) =>
    CONTRACTS.map((each) => ({ ...each, upi, contract: each.name + upi })),
  );
  const rates = contracts.flatMap(({ contract, from, rates }) =>
    Object.entries(rates).flatMap(([modifier, rate]) =>
      (modifier === STAY_MODIFIER ? Object.values(STAYS) : [PROCEDURE]).map((procedure) => ({
        contract,
        procedure,
        modifier,
        from,
        rate: rate / 100,
      })),
    ),
  );
  const spans = stories.flatMap((story) =>
    story.clients.map((uci) => ({
      ...{ uci, plan: planOf(story.home), from: LONG_AGO, medicaid_id: medicaidIdOf(uci, story.home) },
      ...(story.policy && meansColumns(story)),
    })),
  );
  const stays = Object.values(STAYS).map((procedure) => ({
    ...{ procedure, description: 'Residential day', system: 'AD' },
    ...{ modifiers: STAY_MODIFIER, medicaid_modifiers: STAY_MODIFIER },
    authorization_required: procedure === STAYS.authorization ? 'yes' : 'no',
  }));
  const tables = {
    boards: BOARDS.map((board) => ({ ...board, ...DESK, finalize_after_days: 0, year_starts: NEW_YEAR.slice(5) })),
    plans: [...PLANS.filter(({ deductible }) => !deductible), { ...PLANS[3], plan: 'NON48', line_of_business: 'NON' }],
    fee_scales: [],
    funds: [],
    providers: providersOf(stories).map((provider) => ({ ...provider, ...ADDRESS })),
    practitioners: [],
    procedures: [
      { ...PROCEDURES.find(({ procedure }) => procedure === PROCEDURE), description: 'Counseling' },
      ...stays,
    ],
    code_sets: [],
    contracts: contracts.map(({ contract, upi, funding, board, from, to, withhold }) => ({
      contract,
      upi,
      funding,
      board,
      from,
      to,
      withhold_percent: withhold,
    })),
    rates,
    limits: [{ procedure: STAYS.limit, period: 'year', units: DAYS_A_YEAR }],
    conflicts: [],
    allocations: [],
    members: spans.map(({ uci }) => ({ ...memberOf(uci), sex: 'F' })),
    eligibility: spans,
  };
  const added = policyRows(stories);
  return Object.entries(tables)
    .map(([kind, rows]) => ({ kind, rows: [...rows, ...added(kind)] }))
    .filter(({ rows }) => rows.length > 0)
    .map(({ kind, rows }) => [kind, csv(rows)]);
}
