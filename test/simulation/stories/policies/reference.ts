import { dollars } from '../../figures';
import { BOARDS, LONG_AGO } from '../../region';
import { FEE_SCALE, LETTERS, LICENSED_ON, MINUTES, PRACTITIONERS } from './policy';

// A story's policies as rows of reference files.

const SCHEDULE = 'STATE';
const money = (amount) => amount && dollars(amount);

export const contractCode = (owner, { upi }) => `${owner.toUpperCase()}${upi}`;
export const fundCode = (fund, { board }) => fund + board;

export function allocationRow({ policy, biller, home }, { fund, priority, to, amount }) {
  const contract = contractCode(policy.contract, biller);
  return { contract, fund: fundCode(fund, home), from: LONG_AGO, to, amount: dollars(amount), priority };
}

export function meansColumns({ policy }) {
  const { income, household, cap } = policy.means || {};
  return { income, household, monthly_cap: money(cap) };
}

function tablesOf(story) {
  const { policy, procedures, billers, home } = story;
  const sets = new Map();
  const named = (letters) => {
    if (letters.length === 1) return procedures[letters[0]];
    const set = procedures.A + letters.join('');
    sets.set(set, letters);
    return `set:${set}`;
  };
  const contracts = billers.flatMap((biller) => {
    const terms = { upi: biller.upi, funding: 'NON', board: home.board, from: LONG_AGO };
    const main = { contract: contractCode('main', biller), schedule: SCHEDULE, percent: policy.percent };
    const youth = { contract: contractCode('youth', biller), program: 'YOUTH', priority: 2 };
    return [main, ...(policy.has('programs') ? [youth] : [])].map((contract) => ({
      ...{ ...terms, ...contract },
      withhold_percent: policy.withhold,
    }));
  });
  const rates = policy.rates.flatMap(({ owner, letter, modifiers, places, level, after, rate }) => {
    const owners =
      owner === 'schedule'
        ? [{ schedule: SCHEDULE }]
        : billers.map((each) => ({ contract: contractCode(owner, each) }));
    const row = { procedure: procedures[letter], modifiers: modifiers.join(' '), places: places?.join(' '), level };
    return owners.map((each) => ({ ...each, ...row, after_units: after, from: LONG_AGO, rate: dollars(rate) }));
  });
  const limits = policy.limits.map(({ letters, period, per, measure, most }) => ({
    ...{ procedure: named(letters), period, per, measure },
    units: measure === 'dollars' ? dollars(most) : most,
  }));
  const conflicts = policy.conflicts.map(({ letter, kind, others, scope, except }) => ({
    ...{ procedure: procedures[letter], kind, other: named(others), scope },
    except_modifiers: except,
  }));
  return {
    procedures: LETTERS.map((letter) => ({
      ...{ procedure: procedures[letter], description: `Service ${letter}`, system: 'MH' },
      ...{ modifiers: 'HE HQ GT', unit_minutes: MINUTES[letter] },
    })),
    code_sets: [...sets].flatMap(([set, letters]) => letters.map((letter) => ({ set, code: procedures[letter] }))),
    ...{ contracts, rates, limits, conflicts },
    allocations: policy.allocations.map((allocation) => allocationRow(story, allocation)),
  };
}

const SHARED = {
  funds: BOARDS.flatMap((home) =>
    ['GRANT', 'LEVY'].map((name) => ({ fund: fundCode(name, home), board: home.board, name })),
  ),
  fee_scales: BOARDS.flatMap(({ board }) =>
    FEE_SCALE.map(({ household, upTo, percent, cap }) => ({
      ...{ board, household, percent },
      ...{ income_up_to: upTo, monthly_cap: money(cap) },
    })),
  ),
  practitioners: [{ level: 'TRAINEE' }, { level: 'LICENSED', from: LICENSED_ON }].map((level) => ({
    ...{ npi: PRACTITIONERS[0], last_name: 'SAMPLE', first_name: 'STAFF' },
    ...level,
  })),
};

/** Gives the rows that these stories add to a kind of file. With no policy there are none, so a release can play them. */
export function policyRows(stories) {
  const own = stories.filter(({ policy }) => policy).map(tablesOf);
  const tables = own.length > 0 ? [SHARED, ...own] : [];
  return (kind) => tables.flatMap((each) => each[kind] ?? []);
}
