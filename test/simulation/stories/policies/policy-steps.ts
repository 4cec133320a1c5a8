import { memberOf, PRICE } from '../contract';
import { ORIGINAL, outcomeWords, REPLACEMENT, VOID } from '../provider';
import { answered, isSettled } from '../provider-steps';
import { misstatements } from './policy';

// What happens only in a story that has policies.

const once = (suits) => (suits ? [{ name: 'next' }] : []);
const standing = (story) => story.elsewhere.filter(({ given }) => given);

/** The neighbour is a second provider of the first client. It bills each visit rightly, and may void it. */
function sendFromNeighbour(story, visit, frequency) {
  const { county, neighbour, home, place } = story;
  const { practitioner, ...particulars } = story.particularsFrom(neighbour);
  story.tell(`The neighbour ${frequency === VOID ? 'voids' : 'bills'} ${story.words(visit)}.`);
  county.mail.post({
    ...{ biller: neighbour, board: home.board, made: county.now, due: county.now.turn },
    submission: {
      ...{ control: `P${place}${visit.name}`, member: memberOf(visit.uci), diagnosis: 'F329', ...particulars },
      ...{ frequency, replaces: visit.claimNumber },
      lines: [{ ...visit, practitioner, billed: visit.units * PRICE, control: visit.name }],
    },
    answer({ lines, problems }) {
      const rejection = problems.find(({ level }) => level === 'submission');
      story.tell(`  It is ${outcomeWords(lines, rejection)}.`);
      visit.claimNumber = lines[0]?.claimNumber;
    },
  });
}

export const POLICY_STEPS = {
  'misstate the particulars': {
    weight: 2,
    targets: (story) =>
      story.policy ? answered(story).filter((bill) => !bill.misstated && isSettled(story, bill)) : [],
    play({ story, provider, dice }, bill) {
      bill.misstated = dice.pick(misstatements(story.policy));
      provider.send(bill, REPLACEMENT, { why: `gives the wrong ${Object.keys(bill.misstated)}` });
    },
  },
  'mend the particulars': {
    weight: 4,
    targets: (story) => answered(story).filter(({ misstated }) => misstated),
    play: ({ provider }, bill) => provider.mendParticulars(bill),
  },
  'the neighbour bills': {
    weight: 6,
    targets: (story) =>
      story.neighbour && story.elsewhere.length < 2
        ? story.visits.filter(({ date }) => story.elsewhere.every((each) => each.date !== date))
        : [],
    play({ story, dice, how }, { uci, date }) {
      const procedure = story.procedures[how.letter ?? dice.pick(['A', 'A', 'B', 'C'])];
      const name = `N${story.county.now.turn}`;
      const visit = { name, uci, date, procedure, modifier: 'HE', units: dice.between(2, 6), given: true };
      story.elsewhere.push(visit);
      sendFromNeighbour(story, visit, ORIGINAL);
    },
  },
  'the neighbour voids': {
    weight: 2,
    targets: standing,
    play({ story }, visit) {
      visit.given = false;
      sendFromNeighbour(story, visit, VOID);
    },
  },
  'work the conflicts': {
    weight: 5,
    targets: (story) => once(story.policy?.has('conflicts') && story.claims.length > 1),
    play: ({ policyDesk }) => policyDesk.workConflicts(),
  },
  'raise an allocation': {
    weight: 3,
    targets: ({ policy, claims }) =>
      claims.length > 0 ? (policy?.allocations ?? []).map((each) => ({ name: each.fund, allocation: each })) : [],
    play: ({ policyDesk, dice }, { allocation }) => policyDesk.raise(allocation, dice.between(500, 7000)),
  },
  'optimize the funds': {
    weight: 2,
    targets: (story) => once(story.policy?.has('funds') && story.claims.length > 0),
    play: ({ policyDesk }) => policyDesk.optimize(),
  },
  'pay an advance': {
    weight: 10,
    targets: (story, { policyDesk }) => once(story.policy?.has('advance') && policyDesk.advanced < 6000),
    play: ({ policyDesk, dice }) => policyDesk.advance(dice.between(2000, 15000)),
  },
};
