import { isFinalized } from '../figures';
import { writeStateAnswer } from '../write-x12';
import { STAYS } from './contract';
import { play } from './county';
import { bill, step, thenRun } from './openings';
import { accountOf, shortened } from './shorten';
import { scriptOf, timed } from './script';
import { isHeld, isPayable } from './story';

const note = 'Planted.';

/** Acts on claims before each weekly run and tells nobody, as a fault in the product would. */
function secretly(action, suits, bodyOf) {
  return async ({ story }) => {
    await story.look();
    for (const claim of story.allClaims.filter(suits)) {
      await story.county.api.attempt(`claims/${claim.claimNumber}/${action}`, bodyOf(claim));
    }
  };
}

const isOpen = (claim) => isPayable(claim) && !isFinalized(claim) && !isHeld(claim);
const addingUnits = (more) =>
  secretly('correct', isOpen, ({ funding, units }) => ({ reason: `${funding}UN`, units: (units + more).toFixed(1) }));
const releasing = secretly('release', isHeld, () => ({}));
const reinstating = secretly(
  'reinstate',
  ({ closedFor }) => /DU$/.test(closedFor),
  () => ({ note }),
);
const denying = secretly('deny', isOpen, ({ funding }) => ({ reason: `${funding}DU` }));

/** Changes each extract on its way to the state. */
const garbling =
  (change) =>
  ({ state }) => {
    const { receive } = Object.getPrototypeOf(state);
    state.receive = (submissions) => receive.call(state, change(submissions));
  };
const asOriginals = garbling((sent) => sent.map((each) => ({ ...each, frequency: '1', replaces: undefined })));
const misnaming = garbling((sent) => sent.map((each) => ({ ...each, replaces: each.replaces && 'NO SUCH' })));
const losingAll = garbling(() => []);
const hidingPayers = garbling((sent) => sent.map((each) => ({ ...each, otherPaid: { UNKNOWN: each.paidBefore } })));

async function grantingAll({ story }) {
  const terms = { from: '2026-04-01', to: '2026-05-31', units: String(60 + story.county.runs) };
  for (const { number } of story.authorizations) await story.county.api.post(`authorizations/${number}/modify`, terms);
  await story.county.api.job('reprocess', { uci: story.clients[0], apply: true });
}

function writingOffTwice({ story }) {
  const own = story.county.entries.filter(({ uci }) => story.clients.includes(uci));
  for (const adjustment of own.flatMap(({ adjustments }) => adjustments))
    Object.assign(adjustment, { group: 'CO', reason: '45' });
}

async function bookingTwice({ story, state }) {
  const { api, now, runs } = story.county;
  const answers = state.payments.map((payment) => ({ ...payment, status: 1, stateNumber: `X${runs}` }));
  if (answers.length > 0)
    await api.upload('medicaid/answers', writeStateAnswer({ ...now, control: 9000 + runs, answers }));
}

async function forgiving({ story, desk }) {
  await desk.look();
  for (const { board, upi, owed } of desk.balances)
    await story.county.api.post(`balances/${board}/${upi}/write-offs`, { amount: owed });
}

async function renumbering({ story, desk }) {
  for (const { payment, number } of desk.checks.slice(0, 1))
    await story.county.api.attempt(`payments/${payment}/renumber`, { checkNumber: `8${number}`, note });
}

const corrupting = ({ story }) =>
  story.county.product.tamper(
    `UPDATE claims SET allowed = allowed - 1, net = net - 1 WHERE uci = '${story.clients[0]}' AND reversal AND posting_id IS NOT NULL`,
  );

/** The model is told of terms that the product never got, as if the product ignored them. */
const ignoring =
  (terms) =>
  ({ story }) =>
    Object.assign(story.policy, terms);
const skipping =
  (work) =>
  ({ policyDesk }) =>
    (policyDesk[work] = async () => false);

function onlyPreviewing({ story, policyDesk }) {
  const { api } = story.county;
  const job = (path, body) => api.job(path, { ...body, apply: false });
  Object.defineProperty(policyDesk, 'api', { value: Object.assign(Object.create(api), { job }), configurable: true });
}

function payingBeforeEarned({ story }) {
  for (const statement of story.county.statements.filter(({ upi }) => upi === story.biller.upi)) {
    const earned = statement.balances.find(({ amount }) => amount > 0);
    if (earned) Object.assign(statement, { amount: statement.amount + earned.amount, balances: [] });
  }
}

const billed = (mistake, ...kinds) =>
  ['bill', ...kinds].map((kind, turn) => ({ turn, kind, how: { lines: [mistake], send: 'now' } }));
const rulesBroken = ({ findings }) => findings.map((finding) => finding.split(':')[0]);

const paidThen = (first, ...later) => timed([first, ...later].map(thenRun));
const [right, another, stay] = [
  bill('none'),
  step('bill', { lines: ['none'], client: 1 }),
  step('bill a stay', { bill: 'whole' }),
];
const [MEDICAID, DESK] = [{ funding: 'MCD' }, { funding: 'MCD', troubles: ['desk'] }];
const reversedThenRun = paidThen(bill('never given'), step('deny a visit that never was'), step('the auditor is slow'));

const PRICED = { policies: ['rates', 'scale'] };
const pair = paidThen(step('bill', { letters: 'AB', lines: ['none', 'none'], oneDay: true }));
const weekly = { letters: ['A', 'B'], period: 'week', per: 'member', measure: 'minutes', most: 45 };
const exclusion = { letter: 'B', kind: 'excludes', others: ['A'], scope: 'provider' };
const conflicting = paidThen(
  step('bill', { letters: 'B', lines: ['none'] }),
  step('bill a straggler', { letters: 'A', lines: ['none'] }),
);
/** A visit earns more than $25 and less than $200. */
const allocated = (grant, levy) => ({
  allocations: [
    { fund: 'GRANT', priority: 1, amount: grant },
    { fund: 'LEVY', priority: 2, amount: levy },
  ],
});
const [SCARCE, AMPLE] = [1000, 20000].map((levy) => ({ policies: ['funds'], terms: allocated(500, levy) }));
const raised = paidThen(right, step('raise an allocation', { on: 0 }));

/** What must be found, the story, the fault, and the story's setting. */
const FAULTS = [
  ['OVERPAID', billed('none'), addingUnits(0.1), {}],
  ['UNDERPAID', billed('none'), addingUnits(-0.1), {}],
  ['HOLD_LOST', billed('none', 'hold', 'raise the charge'), releasing, {}],
  ['DENIAL_LOST', billed('never given', 'deny a visit that never was'), reinstating, {}],
  [
    'OVERPAID',
    paidThen(step('bill a stay', { bill: 'whole', short: true })),
    grantingAll,
    { stay: STAYS.authorization },
  ],
  ['UNDERPAID', paidThen(stay), denying, { stay: STAYS.nothing }],
  ['ACCOUNT_OPEN', paidThen(right, step('resend')), writingOffTwice, { insurers: ['by line'] }],
  ['SECOND_ORIGINAL', paidThen(bill('too many units'), step('correct')), asOriginals, MEDICAID],
  ['STATE_OVERPAID', paidThen(bill('never given'), step('drop a line')), misnaming, DESK],
  ['STATE_UNBILLED', paidThen(right), losingAll, MEDICAID],
  ['PAYER_UNTOLD', paidThen(right), hidingPayers, { ...MEDICAID, insurers: ['by claim'] }],
  ['STATE_BOOKS', paidThen(right, another), bookingTwice, DESK],
  ['CASH', reversedThenRun, forgiving, DESK],
  ['CHECK_NUMBER', paidThen(right, another), renumbering, DESK],
  ['VERIFY', reversedThenRun, corrupting, DESK],
  ['OVERPAID', pair, ignoring({ limits: [weekly] }), PRICED],
  ['OVERPAID', pair, ignoring({ conflicts: [exclusion] }), PRICED],
  ['UNDERPAID', pair, ignoring({ means: { household: 1, income: 20000, cap: 100 } }), PRICED],
  ['WORKLIST', conflicting, skipping('reprocess'), { policies: ['conflicts'] }],
  ['UNDERPAID', raised, skipping('reprocess'), SCARCE],
  ['UNSETTLED', raised, onlyPreviewing, SCARCE],
  ['OVERDRAWN', paidThen(right), ignoring(allocated(499, 1000)), SCARCE],
  ['WRONG_FUND', raised, skipping('optimize'), AMPLE],
  ['FUND_BOOKS', raised, ({ story }) => (story.policy.allocations[1].amount = 20001), AMPLE],
  ['ADVANCE', paidThen(step('pay an advance'), right, another), payingBeforeEarned, { policies: ['advance'] }],
] as const;

const FAULTY = FAULTS.map(([, steps, meddle, setting]) => ({ seed: 1, setting, steps, meddle }));
const SOUND = new Map(
  FAULTS.map(([, steps, , setting]) => [JSON.stringify([steps, setting]), { seed: 1, setting, steps }]),
);
const PLANTED = [...FAULTY, ...SOUND.values()];
const ALONE = 44;

let outcomes;
beforeAll(async () => ({ outcomes } = await play([...PLANTED, scriptOf(ALONE)])));

it.each(FAULTS)('a planted fault is found as %s', (rule, _, meddle) => {
  expect(rulesBroken(outcomes.find((each) => each.meddle === meddle))[0]).toBe(rule);
});

it('the same stories are right when no fault is planted', () => {
  expect(outcomes.filter(({ meddle }) => !meddle).flatMap(rulesBroken)).toEqual([]);
});

it('a failure is told with its seed, and with only the steps that it needs', async () => {
  const failure = outcomes.find(
    ({ meddle, steps, findings }) => meddle === releasing && steps.length === 3 && findings.length > 0,
  );
  const [short] = await shortened([failure]);
  expect(short.steps).toEqual(billed('none', 'hold'));
  expect(accountOf(short)).toMatch(
    new RegExp(`^Seed ${failure.seed} fails, in 2 steps[^]*Staff hold [^]*\\nHOLD_LOST: `),
  );
});

it('a seed plays alone as it does beside others, but for its claim numbers', async () => {
  const told = ({ journal }) =>
    journal
      .join('\n')
      .replace(/\b\d{10}(?=[0-9A-Z]\b)/g, '#')
      .replace(/\bT\d{7}N/g, 'T');
  const [alone] = (await play([scriptOf(ALONE)])).outcomes;
  expect(alone.steps.length).toBeGreaterThan(3);
  expect(told(alone)).toBe(told(outcomes.at(-1)));
});
