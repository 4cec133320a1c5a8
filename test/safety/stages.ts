import { CONTRACTS, csv, LONG_AGO } from '../simulation/region';

/** Each provider replaces some of its submissions with one unit more, and voids others. */
async function secondThoughts(backlog) {
  const claims = await backlog.staff.list('claims');
  const numbers = new Map(claims.map((claim) => [claim.patientControlNumber, claim.claimNumber]));
  const changed = (submission, index) => ({
    ...submission,
    frequency: index % 4 === 0 ? '8' : '7',
    replaces: numbers.get(submission.control),
    lines: submission.lines.map((line) => ({ ...line, units: line.units + 1 })),
  });
  return backlog.file(
    'second.837',
    backlog.submissions.map((own) => own.slice(0, 80).map(changed)),
  );
}

function lowerRates({ staff }) {
  const rates = CONTRACTS.map(({ contract }) => ({ contract, procedure: 'H0004', from: LONG_AGO, rate: '8.15' }));
  return staff.upload('imports/rates', csv(rates));
}

/** Two weeks of an office. Each stage does what leads up to it, and gives its command line. */
export const STAGES = {
  intake: (backlog) => ['submit', backlog.file('first.837'), '--out', backlog.out],
  finalize: ({ office }) => office.on('2026-06-29') && ['ap', 'finalize'],
  register: ({ out }) => ['ap', 'register', '--out', out],
  post: () => ['ap', 'post'],
  remit: ({ out }) => ['remit', '--out', out],
  reprocess: (backlog) => lowerRates(backlog).then(() => ['reprocess', '--apply']),
  replacements: async (backlog) => ['submit', await secondThoughts(backlog), '--out', backlog.out],
  cycle: ({ office, out }) => office.on('2026-07-13') && ['cycle', '--out', out],
  extract: ({ out }) => ['medicaid', 'extract', '--out', out],
};
