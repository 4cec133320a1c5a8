import { addDays } from './figures';
import { PROCEDURES } from './region';

export function randomCode(random) {
  const { procedure, modifiers } = random.pick(PROCEDURES);
  return { procedure, modifier: random.chance(4) ? 'ZZ' : random.pick(modifiers.split(' ')) };
}

export function randomQuantity(random) {
  const units = random.pick([1, 1, 1.5, 2, 3, 4, 6]);
  return { units, billed: Math.round(units * random.between(1200, 4500)) };
}

/** Mostly a few days of the last fortnight, so that services collide, and now and then around the filing limit. */
export function randomDate(random, today) {
  return addDays(today, random.chance(5) ? -random.between(335, 370) : -random.pick([1, 2, 8, 9]));
}

/** Members are drawn unevenly, so that some reach their limits. The pseudo member, who comes last, is a busy one. */
export function randomMember(random, members) {
  return random.chance(50) ? members.at(random.between(-1, 1)) : random.pick(members);
}

export function randomLine(random, today, control) {
  return { control, date: randomDate(random, today), ...randomCode(random), ...randomQuantity(random) };
}

export function randomSubmission(random, today, members, control) {
  const member = randomMember(random, members);
  return {
    control,
    member: random.chance(6) ? { ...member, birth_date: '1971-01-01' } : member,
    place: random.chance(8) ? '99' : '53',
    diagnosis: random.chance(4) ? '3004' : 'F329',
    otherPaid: random.chance(15) ? random.between(100, 1200) : 0,
    lines: Array.from({ length: random.between(1, 3) }, (_, index) =>
      randomLine(random, today, `${control}L${index + 1}`),
    ),
  };
}
