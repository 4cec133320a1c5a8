import { addDays, isFinalized } from '../figures';
import { STAY_DAYS } from './calendar';
import { NEXT_FACILITY, STAYS } from './contract';
import { isTooLong, nightsOf } from './facility';
import { isHeld, isPayable } from './story';

// What becomes of a stay: the facility's bills, and staff's authorizations and decisions.

const note = 'As the chart shows.';
const answered = ({ facility }) => facility.openBills.filter(({ claimNumber }) => claimNumber);

async function authorize(story, { biller }, terms) {
  const { from, to, units } = terms;
  const whose = { uci: story.clients[0], upi: biller.upi, procedure: story.stayProcedure, board: story.home.board };
  const entered = await story.county.api.post('authorizations', { ...whose, from, to, units: String(units) });
  story.authorizations.push({
    name: `${story.county.now.turn} ${from}`,
    from,
    to,
    units,
    number: entered.authorizationNumber,
  });
  story.tell(`Staff authorize ${units} days from ${from.slice(5)} to ${to.slice(5)}.`);
}

/** One authorization and its extension. Either may grant too few days, and a day may fall between them. */
async function authorizeStay({ story, dice, how }, stay) {
  const nights = nightsOf(stay);
  const cut = dice.between(1, nights.length);
  for (const days of [nights.slice(0, cut), nights.slice(cut + dice.pick([0, 0, 1]))].filter(({ length }) => length)) {
    const units = Math.max(1, days.length - (how.short ? 2 : dice.pick([0, 0, 2])));
    await authorize(story, stay, { from: days[0], to: days.at(-1), units });
  }
}

function admit(story, biller, admitted, discharged) {
  const stay = { name: `stay ${story.stays.length}`, biller, admitted, discharged };
  story.stays.push(stay);
  story.tell(
    `Client 1 is in facility ${story.stays.length} from ${admitted.slice(5)} to ${discharged.slice(5)}, as ${story.stayProcedure}.`,
  );
  return stay;
}

function billFirst({ facility, dice, how }, stay) {
  const nights = nightsOf(stay);
  const lastNights = { whole: nights.at(-1), interim: dice.pick(nights), 'too long': addDays(nights.at(-1), 2) };
  const lastNight = lastNights[how.bill ?? dice.pick(Object.keys(lastNights))];
  facility.bill(stay, stay.admitted, lastNight, 'bills', how.chargesDischarge ?? dice.chance(40));
}

export const STAY_STEPS = {
  'bill a stay': {
    weight: 40,
    targets: (story) => (story.stayProcedure && story.stays.length === 0 ? [{ name: 'new' }] : []),
    async play(cast) {
      const { story, dice, how } = cast;
      const first = how.bill ? 1 : dice.between(0, 6);
      const last = how.bill ? 11 : dice.chance(8) ? first : dice.between(first + 3, 11);
      const stay = admit(story, story.biller, STAY_DAYS[first], STAY_DAYS[last]);
      if (story.stayProcedure === STAYS.authorization) await authorizeStay(cast, stay);
      billFirst(cast, stay);
    },
  },
  'move to another facility': {
    weight: 3,
    targets: ({ stays, stayProcedure }) =>
      stays.length === 1 && stays[0].admitted < stays[0].discharged && stayProcedure !== STAYS.authorization
        ? stays
        : [],
    play: (cast, { discharged }) => billFirst(cast, admit(cast.story, NEXT_FACILITY, discharged, STAY_DAYS.at(-1))),
  },
  'bill the next days': {
    weight: 6,
    targets: (story, { facility }) => story.stays.filter((stay) => facility.unbilled(stay).length > 0),
    play({ facility, dice }, stay) {
      const left = facility.unbilled(stay);
      facility.bill(
        stay,
        left[0],
        dice.chance(50) ? left.at(-1) : dice.pick(left),
        'bills the next days',
        dice.chance(40),
      );
    },
  },
  'bill days again': {
    weight: 4,
    targets: (story) => story.stays,
    play({ facility, dice }, stay) {
      const [from, lastNight] = [dice.pick(nightsOf(stay)), dice.pick(nightsOf(stay).slice(-4))].sort();
      facility.bill(stay, from, lastNight, 'bills some days, whether or not it has before');
    },
  },
  'replace with other days': {
    weight: 5,
    targets: (_, cast) => answered(cast),
    play({ facility, dice, how }, bill) {
      const { stay } = bill;
      if (isTooLong(bill)) return facility.mend(bill);
      const nights = nightsOf(stay);
      const [from, lastNight] =
        (how.whole ?? dice.chance(50)) ? [nights[0], nights.at(-1)] : [bill.from, dice.pick(nights)].sort();
      facility.replace(bill, facility.period(stay, from, lastNight), 'changes the days');
    },
  },
  'raise the charge of a stay': {
    weight: 2,
    targets: (_, cast) => answered(cast),
    play: ({ facility }, bill) => facility.replace(bill, { price: bill.price + 1000 }, 'raises its charge'),
  },
  'void days': {
    weight: 2,
    targets: (_, cast) => answered(cast),
    play: ({ facility }, bill) => facility.void(bill, 'voids a bill, to start afresh'),
  },
  'issue an authorization again': {
    weight: 4,
    targets: (story) => story.authorizations,
    async play({ story, dice }, old) {
      await story.county.api.post(`authorizations/${old.number}/cancel`, { note });
      story.authorizations.splice(story.authorizations.indexOf(old), 1);
      story.tell(`Staff cancel the authorization from ${old.from.slice(5)}.`);
      await authorize(story, story.stays[0], { ...old, units: Math.max(1, old.units + dice.pick([-1, 0, 0, 2])) });
    },
  },
  'hold days': {
    weight: 2,
    targets: (story) => story.stayClaims.filter((claim) => isPayable(claim) && !isFinalized(claim) && !isHeld(claim)),
    play: ({ staff }, claim) => staff.hold(claim),
  },
  'take days back, and think again': {
    weight: 2,
    targets: (story) => story.stayClaims.filter(isPayable),
    async play({ staff }, claim) {
      if (await staff.takeBack(claim, staff.reason('DU', claim))) await staff.take('reinstate', claim, { note });
    },
  },
};
