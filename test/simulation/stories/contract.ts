import { ADDRESS, BOARDS, csv, DESK, LONG_AGO, PLANS, PROCEDURES, PROVIDERS } from '../region';

export const [{ board: BOARD }] = BOARDS;
export const PROCEDURE = 'H0004';
/** Cents a unit, by modifier. No limit, copay or withhold applies, so the right amount is plain arithmetic. */
export const RATES = { HE: 2250, HQ: 1000 };
/** What providers mean to charge for a unit. It is above every rate. */
export const PRICE = 2500;
/** One bills in 5010, and one in 4010. */
export const BILLERS = PROVIDERS.slice(0, 2);
export const BIRTH_DATE = '1980-03-14';

export const memberOf = (uci) => ({ uci, last_name: 'SAMPLE', first_name: `MEMBER ${uci}`, birth_date: BIRTH_DATE });

/** The reference files by kind, in the order of loading. */
export function referenceFor(stories) {
  const contracts = BILLERS.flatMap(({ upi }) => [
    { contract: `M${upi}`, upi, funding: 'MCD', from: LONG_AGO },
    { contract: `A${upi}`, upi, funding: 'NON', from: LONG_AGO, board: BOARD },
  ]);
  const rates = contracts.flatMap(({ contract }) =>
    Object.entries(RATES).map(([modifier, rate]) => ({
      contract,
      procedure: PROCEDURE,
      modifier,
      from: LONG_AGO,
      rate: rate / 100,
    })),
  );
  const spans = stories.flatMap(({ clients, funding }) =>
    clients.map((uci) => ({
      uci,
      plan: `${funding}25`,
      from: LONG_AGO,
      medicaid_id: funding === 'MCD' ? `91000${uci}` : undefined,
    })),
  );
  const tables = {
    boards: [{ ...BOARDS[0], ...DESK, finalize_after_days: 0 }],
    plans: PLANS.slice(0, 2),
    providers: BILLERS.map((provider) => ({ ...provider, ...ADDRESS })),
    procedures: [{ ...PROCEDURES.find(({ procedure }) => procedure === PROCEDURE), description: 'Counseling' }],
    contracts,
    rates,
    members: spans.map(({ uci }) => ({ ...memberOf(uci), sex: 'F' })),
    eligibility: spans,
  };
  return Object.entries(tables).map(([kind, rows]) => [kind, csv(rows)]);
}
