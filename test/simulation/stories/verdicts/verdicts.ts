import { cents, dashed, dollars, familyOf, groups, total } from '../../figures';
import { isVisit } from '../contract';
import { isHeld } from '../story';
import { advanceFindings, unearnedOn } from './advances';
import { cashFindings, checkFindings } from './cash';
import { policyFindings } from './policies';
import { paidByState, stateFindings } from './state';
import { stayFindings } from './stays';
import { visitFindings } from './visits';

function* holdFindings({ holds, allClaims, lines }, entries) {
  for (const { line, claimNumber, from, until = Infinity } of holds) {
    // Other days of a stay may be paid, and so may an earlier claim whose check was late.
    const isHeldBack = ({ number, procedure }) =>
      number >= claimNumber &&
      (isVisit({ procedure }) ? lines.get(familyOf(number)) === line : familyOf(number) === familyOf(claimNumber));
    const paid = entries.find((entry) => entry.paid > 0 && entry.run >= from && entry.run < until && isHeldBack(entry));
    if (paid) yield `HOLD_LOST: staff held ${claimNumber}, and ${paid.number} was paid with no release`;
  }
  for (const { claimNumber } of allClaims.filter(isHeld)) yield `STUCK: staff cannot get ${claimNumber} off hold`;
}

const statementsTo = ({ statements }, { upi }) =>
  statements.filter((each) => each.upi === upi).toSorted((a, b) => a.payment - b.payment);

function* storyFindings(cast, entries) {
  const { story, desk } = cast;
  const own = entries.filter(({ uci }) => story.clients.includes(uci));
  yield* story.findings;
  if (story.policy) {
    yield* policyFindings(cast, own);
    yield* advanceFindings(cast, statementsTo(story.county, story.biller));
  } else yield* visitFindings(story, own.filter(isVisit));
  yield* stayFindings(
    story,
    own.filter((entry) => !isVisit(entry)),
  );
  yield* holdFindings(story, own);
  yield* stateFindings(cast, own);
  if (desk.isOwn) yield* checkFindings(desk);
  if (story.unsettled) yield 'STUCK: staff are never done with it';
}

/** One check pays for all of a provider's clients, so these findings are about all of its stories. */
async function providerFindings(county, { upi, npi }, desk, entries) {
  const { api, bank, casts } = county;
  const unearned = unearnedOn(statementsTo(county, { upi }));
  const isOwn = (each) => each.upi === upi;
  const findings = [...cashFindings(bank.checks.filter(isOwn), desk, entries.filter(isOwn), unearned)];
  const booked = total((await api.get(`medicaid/ffp?upi=${upi}`)).items, ({ statePaid }) => cents(statePaid));
  const paid = total(casts, ({ state }) => paidByState(state, npi));
  if (booked !== paid)
    findings.push(`STATE_BOOKS: the state has paid $${dollars(paid)}, and the books show $${dollars(booked)}`);
  return findings;
}

/** Gives the findings of each story, in their order. */
export async function verdictsOn(county) {
  const { api, casts } = county;
  const entries = county.entries.map((entry) => ({ ...entry, date: dashed(entry.date) }));
  const verdicts = new Map();
  for (const cast of casts) {
    const { story, policyDesk } = cast;
    if (!story.broken)
      await story
        .look()
        .then(() => policyDesk.look())
        .catch((error) => (story.broken = `ERROR: ${error.message}`));
    verdicts.set(cast, story.broken ? [story.broken] : [...storyFindings(cast, entries)]);
  }
  // What cannot be traced to one story is laid on those it may be from, unless one of them has already failed.
  const blame = (suspects, findings) => {
    if (suspects.every((cast) => verdicts.get(cast).length === 0))
      for (const cast of suspects) verdicts.get(cast).push(...findings);
  };
  const billers = casts.flatMap((cast) =>
    [...cast.story.billers, ...cast.story.stays.map(({ biller }) => biller)].map((biller) => ({ biller, cast })),
  );
  for (const same of groups(billers, ({ biller }) => biller.upi).values()) {
    const [{ biller, cast }] = same;
    const desk =
      cast.desk.isOwn && biller === cast.story.biller
        ? cast.desk
        : { refunds: county.bank.refunds.filter(({ upi }) => upi === biller.upi), writeOffs: [] };
    blame([...new Set(same.map((each) => each.cast))], await providerFindings(county, biller, desk, entries));
  }
  for (const finding of (await api.job('verify')).findings) {
    const text = JSON.stringify(finding);
    const isNamed = ({ story, desk }) =>
      ((desk.isOwn || story.policy) && text.includes(story.biller.upi)) ||
      story.allClaims.some(({ claimNumber }) => text.includes(familyOf(claimNumber)));
    blame(casts.some(isNamed) ? casts.filter(isNamed) : casts, [`VERIFY: ${text}`]);
  }
  return [...verdicts.values()];
}
