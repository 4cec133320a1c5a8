import { CHILD, LOCAL, send } from '../support/claims';

/** Two members whom board 25B covers outside Medicaid, with no share to pay. */
export const [ANN, BEN] = [LOCAL, CHILD];

export async function withFunds(office) {
  await office.load(
    'funds',
    'fund,board,name,ledger_code',
    'GRANT,25B,A grant,2210',
    'LEVY,25B,The levy,1100',
    'BIRCH,48B,Birch levy,',
  );
  await office.load('eligibility', 'uci,plan,from', `${BEN},MHNON25STD,2026-01-01`);
}

/** Each is `FUND amount [priority [procedure]]`, to contract N45 for the year from 2026-07-01. */
export function allocate(office, ...allocations) {
  const rows = allocations.map((words) => {
    const [fund, amount, priority = 1, procedure = ''] = words.split(' ');
    return `N45,${fund},2026-07-01,2027-06-30,${amount},${priority},${procedure}`;
  });
  return loadAllocations(office, ...rows);
}

export const loadAllocations = (office, ...rows) =>
  office.load('allocations', 'contract,fund,from,to,amount,priority,procedure', ...rows);

/** An assessment on that day of October, for which contract N45 pays 150.00. */
export const visit = (day, uci = ANN, more = {}) => {
  const date = `2026-10-${String(day).padStart(2, '0')}`;
  return { uci, date, id: `V${uci}-${day}`, service: 'H0031:HE', units: 1, billed: 150, ...more };
};

export const sendVisits = async (office, ...visits) => (await send(office, ...visits)).map((row) => row.claimNumber);

export async function drawsOf(office, claimNumber) {
  const { draws } = await office.run('claims', 'show', claimNumber);
  return draws.map(({ fund, amount }) => `${fund} ${amount}`);
}

/** By fund, as `paid pending left`. */
export async function standings(office) {
  const rows = await office.run('funds', 'allocations');
  return Object.fromEntries(rows.map(({ fund, paid, pending, left }) => [fund, `${paid} ${pending} ${left}`]));
}

/** The text of a refusal, with its rows' problems. */
export const refusalOf = (action) =>
  action.then(
    () => 'not refused',
    (error) => error.message,
  );
