import { dollars, groups, total } from '../../figures';
import { DAYS_A_YEAR, STAY_MODIFIER, STAYS, yearOf } from '../contract';
import { nightsOf, paidADay } from '../facility';
import { earnedWithin, priced } from '../worth';
import { paidOn } from './visits';

function worthOf(story, { date, biller }) {
  const day = { uci: story.clients[0], date, biller, modifier: STAY_MODIFIER, units: 1, otherPaid: paidADay(story) };
  return priced(story.termsOf(day), day).net;
}

/** The cap that a night counts against. */
function poolOf(story, { date }) {
  if (story.stayProcedure === STAYS.limit) return { name: yearOf(date), room: DAYS_A_YEAR };
  if (story.stayProcedure === STAYS.nothing) return { name: 'every night', room: Infinity };
  const authorization = story.authorizations.find(({ from, to }) => from <= date && date <= to);
  return { name: authorization?.number, room: authorization?.units ?? 0 };
}

function* compared(name, pools, entries) {
  const { count, least, most } = earnedWithin(pools);
  const [days, paid] = [total(entries, ({ paid, line }) => Math.sign(paid) * Math.abs(line.units)), paidOn(entries)];
  const earned = `$${dollars(least)}${most > least ? ` to $${dollars(most)}` : ''}`;
  const figures = `${name} earned ${earned} for ${count} nights, and the 835s pay $${dollars(paid)} for ${days}`;
  if (days > count || paid > most) yield `OVERPAID: ${figures}`;
  else if (days < count || paid < least) yield `UNDERPAID: ${figures}`;
}

/** Each real night is paid once on its own day's terms, as far as its limit or authorization goes. */
export function* stayFindings(story, entries) {
  const nights = story.stays
    .flatMap((stay) => nightsOf(stay).map((date) => ({ date, biller: stay.biller })))
    .filter((night) => worthOf(story, night) > 0);
  const poolsOf = (some) =>
    [...groups(some, (night) => poolOf(story, night).name).values()].map((same) => ({
      room: poolOf(story, same[0]).room,
      worths: same.map((night) => worthOf(story, night)),
    }));
  // A limit is the client's, across facilities. Otherwise each facility's nights stand alone.
  const partOf = ({ date, upi }) => (story.stayProcedure === STAYS.limit ? yearOf(date) : `${yearOf(date)} at ${upi}`);
  const real = groups(nights, ({ date, biller }) => partOf({ date, upi: biller.upi }));
  const reported = groups(entries, partOf);
  // An authorization runs across years.
  if (story.stayProcedure === STAYS.authorization) yield* compared('the stay', poolsOf(nights), entries);
  else {
    for (const part of new Set([...real.keys(), ...reported.keys()]))
      yield* compared(`the stay in ${part}`, poolsOf(real.get(part) ?? []), reported.get(part) ?? []);
  }
}
