import { addDays, isFinalized } from '../figures';
import { isOwed, isPlace, unmended, wrongFields } from './chart';
import { visitsOn } from './staff';
import { isDuplicate, isHeld, isPayable } from './story';

// What the board's staff do before the close. They mend a provider's mistake once, and never one of the product's.

const ownClaims = (story) => story.openLines.flatMap((line) => story.claimOf(line) ?? []);
const mistakesOn = (claim) =>
  unmended(claim.line, claim.line.received).filter((field) => wrongFields(claim, visitsOn(claim)).includes(field));
const isMisplaced = (claim) => wrongFields(claim, visitsOn(claim)).some(isPlace);
const isOwedOn = (claim) => visitsOn(claim).every(isOwed);

/** A denial is of one visit, so it goes on the only claim that was ever made for it, and one that bills no other. */
function standsAlone(story, claim) {
  const [visit, ...more] = claim.line.sent.visits;
  const lines = story.submissions.flatMap(({ versions }) =>
    versions.filter(({ values }) => values.visits.includes(visit)),
  );
  const isWhereItBelongs = lines.every(
    ({ line, values }) =>
      line === claim.line && wrongFields(values).every((field) => field === 'units' || field === 'billed'),
  );
  return (
    isPayable(claim) &&
    more.length === 0 &&
    isWhereItBelongs &&
    story.stragglersOf(claim).length === 0 &&
    !visit.refused
  );
}

async function refuse(staff, claim, body) {
  if (await staff.takeBack(claim, body)) visitsOn(claim)[0].refused = true;
}

export const STAFF_STEPS = {
  hold: {
    weight: 2,
    targets: (story) =>
      ownClaims(story).filter((claim) => isPayable(claim) && !isFinalized(claim) && !claim.line.asked),
    play: ({ staff }, claim) => staff.hold(claim),
  },
  'decide a held claim': {
    weight: 2,
    targets: (story) => story.claims.filter((claim) => isHeld(claim) && isOwedOn(claim) && !claim.line.bill.silent),
    play: ({ staff }, claim) => staff.examine(claim),
  },
  correct: {
    weight: 7,
    targets: (story, { staff }) =>
      ownClaims(story).filter(
        (claim) =>
          isPayable(claim) &&
          !isMisplaced(claim) &&
          [claim, ...story.stragglersOf(claim)].some((each) => !isMisplaced(each) && mistakesOn(each).length > 0) &&
          isOwedOn(claim) &&
          staff.dueOn(claim).length > 0,
      ),
    play: ({ staff }, claim) => staff.correct(claim, staff.dueOn(claim)),
  },
  fold: {
    weight: 9,
    targets: (story, { staff }) =>
      ownClaims(story).filter((claim) => staff.isStraggler(claim) && staff.payerFor(claim)),
    play: ({ staff }, claim) => staff.take('fold', claim),
  },
  reenter: {
    weight: 5,
    targets: (story) =>
      ownClaims(story).filter(
        (claim) => (isPayable(claim) || isDuplicate(claim)) && mistakesOn(claim).some(isPlace) && isOwedOn(claim),
      ),
    play: ({ staff }, claim) => staff.reenter(claim),
  },
  'take back for a wrong client or date': {
    weight: 1,
    targets: (story) =>
      ownClaims(story).filter((claim) => isPayable(claim) && isMisplaced(claim) && mistakesOn(claim).some(isPlace)),
    play: ({ staff }, claim) => staff.takeBackAsMisplaced(claim),
  },
  'deny a visit that never was': {
    weight: 5,
    targets: (story) => ownClaims(story).filter((claim) => standsAlone(story, claim) && !visitsOn(claim)[0].given),
    play: ({ staff }, claim) => refuse(staff, claim, staff.reason('DU', claim)),
  },
  'ask for the chart': {
    weight: 3,
    targets: (story) =>
      story.taken.length < 5 ? ownClaims(story).filter((claim) => standsAlone(story, claim) && !claim.line.asked) : [],
    async play({ story, staff }, claim) {
      if (await staff.take('notify', claim, staff.reason('UN', claim))) claim.line.asked = story.county.now.date;
    },
  },
  'deny for no response': {
    weight: 30,
    targets: (story) =>
      ownClaims(story).filter(
        (claim) =>
          standsAlone(story, claim) && claim.line.asked && addDays(claim.line.asked, 30) < story.county.now.date,
      ),
    async play({ staff }, claim) {
      claim.line.asked = null;
      await refuse(staff, claim, { reason: 'NPR30' });
    },
  },
  reinstate: {
    weight: 4,
    targets: (story) =>
      ownClaims(story).filter(
        (claim) => visitsOn(claim).every(({ given, refused }) => given && refused) && claim.line.asked === null,
      ),
    async play({ story, staff }, claim) {
      visitsOn(claim)[0].refused = false;
      story.tell(`The chart of ${visitsOn(claim)[0].name} turns up.`);
      await staff.take('reinstate', claim, { note: 'The chart has come.' });
    },
  },
  reprocess: {
    weight: 2,
    targets: (story) => (story.allClaims.length + story.enrollments.length > 1 ? [{ name: 'all' }] : []),
    play: ({ story, staff, policyDesk }) => (story.policy ? policyDesk : staff).reprocess(),
  },
};
