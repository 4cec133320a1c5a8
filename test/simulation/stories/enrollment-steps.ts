import { addDays } from '../figures';
import { STAY_DAYS } from './calendar';
import { AUDITED_BOARD, BOARD, medicaidIdOf, memberOf, planOf, STAYS } from './contract';

// 834s that reach back over days which may be billed, paid or at the state.

const ifTroubled = (story) =>
  story.troubles.includes('enrollment') && story.enrollments.length < 3 ? [{ name: 'client' }] : [];
const words = (from, to) => `from ${from.slice(5)}${to ? ` to ${to.slice(5)}` : ''}`;

/** Mostly a day that a service falls on, or else any that one may. */
function firstDay({ story, dice, how }) {
  const busy = story.stays.length > 0 ? STAY_DAYS.slice(3, -2) : story.visits.map(({ date }) => date);
  return how.from ?? dice.pick(busy.length > 0 && dice.chance(80) ? busy : STAY_DAYS);
}

async function send({ story }, uci, cover, terms) {
  const { mail, now } = story.county;
  const problems = await mail.enroll({
    ...now,
    board: cover.board,
    member: memberOf(uci),
    plan: planOf(cover),
    ...terms,
  });
  for (const { message } of problems) story.findings.push(`STUCK: an 834 was rejected: ${message}`);
}

export const ENROLLMENT_STEPS = {
  'change the plan': {
    weight: 8,
    targets: ifTroubled,
    async play(cast) {
      const { story, dice, how } = cast;
      const [uci, from] = [story.clients[0], firstDay(cast)];
      const to = !how.from && dice.chance(30) ? addDays(from, dice.between(0, 4)) : undefined;
      const was = story.coverOf({ uci, date: from });
      // An authorization is one board's, so its client stays there.
      const moves = story.stayProcedure !== STAYS.authorization && (how.moves ?? dice.chance(25));
      const board = moves ? (story.home.board === BOARD ? AUDITED_BOARD : BOARD) : story.home.board;
      const cover = { board, funding: was?.funding === 'MCD' ? 'NON' : 'MCD' };
      story.tell(`An 834 gives client 1 ${planOf(cover)} ${words(from, to)}.`);
      await send(cast, uci, cover, { from, to, medicaidId: medicaidIdOf(uci, cover) });
      story.enrollments.push({ uci, from, to, cover });
    },
  },
  'end the plan': {
    weight: 3,
    targets: (story) => (story.enrollments.length === 0 ? ifTroubled(story) : []),
    async play(cast) {
      const { story } = cast;
      const [uci, from] = [story.clients[0], firstDay(cast)];
      story.tell(`An 834 leaves client 1 with no plan ${words(from)}.`);
      await send(cast, uci, story.home, { to: addDays(from, -1), ends: true });
      story.enrollments.push({ uci, from, cover: null });
    },
  },
};
