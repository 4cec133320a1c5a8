import { dollars, familyOf, groups, total } from '../../figures';
import { STAY_MODIFIER } from '../contract';
import { nightsOf, paidADay } from '../facility';
import { payerId, payersOf } from '../insurers';
import { paidOn } from './visits';

function* paymentFindings(story, { claimNumber, services, units, asked, otherPaid }, entries) {
  const paid = paidOn(entries.filter(({ number }) => familyOf(number) === familyOf(claimNumber)));
  if (asked !== paid)
    yield `STATE_OVERPAID: the state's payment of ${claimNumber} stands on $${dollars(asked)}, and the board pays $${dollars(paid)}`;
  const [{ modifier, npi, uci, date }] = services;
  if (modifier === STAY_MODIFIER) {
    const nights = story.stays.filter(({ biller }) => biller.npi === npi).flatMap(nightsOf);
    if (units !== services.length || services.some((each) => !nights.includes(each.date)))
      yield `STATE_OVERPAID: ${claimNumber} bills the state ${units} days for the ${services.length} from ${date}`;
  }
  const visits = story.visits.filter((each) => each.uci === uci && each.date === date && each.modifier === modifier);
  const payers =
    modifier === STAY_MODIFIER
      ? paidADay(story)
        ? [{ id: payerId(0) }]
        : []
      : visits.length > 0
        ? payersOf([{ visits }])
        : [];
  const untold = payers.find(({ id }) => !(id in otherPaid));
  if (untold) yield `PAYER_UNTOLD: ${claimNumber} does not tell the state of payer ${untold.id}`;
}

/** The state's payments stand just for the Medicaid claims that the board pays, and staff have heard of what went wrong. */
export function* stateFindings({ story, state }, entries) {
  for (const payment of state.payments) yield* paymentFindings(story, payment, entries);
  for (const { claimNumber } of state.undecided) yield `STUCK: staff cannot get ${claimNumber} back from the state`;
  for (const { claimNumber, underpaid } of state.claims) {
    if (underpaid && !state.items.some((item) => item.kind === 'underpaid' && item.claimNumber === claimNumber))
      yield `WORKLIST: the state underpaid ${claimNumber}, and no item says so`;
  }
  const sent = groups(state.claims, ({ claimNumber }) => familyOf(claimNumber));
  for (const [family, same] of groups(entries, ({ number }) => familyOf(number))) {
    const isMedicaid =
      paidOn(same) > 0 &&
      story.allClaims.some((claim) => familyOf(claim.claimNumber) === family && claim.funding === 'MCD');
    const isAccounted = sent.get(family)?.some(({ paid, givenUp, takenBack }) => paid || givenUp || takenBack);
    if (isMedicaid && !isAccounted)
      yield `STATE_UNBILLED: the board pays ${same.at(-1).number} as Medicaid, and the state has not paid it`;
  }
}

export const paidByState = (state, npi) =>
  total(state.payments, ({ services, paid }) => (services[0].npi === npi ? paid : 0));
