import { isFinalized } from '../figures';
import { FATES } from './state';
import { isPayable } from './story';

// What the state does beyond paying at once, and what staff do about it before the close.

const isTroubled = (story) => story.troubles.includes('state');
const isDueAtState = (story) =>
  story.allClaims.some((claim) => claim.funding === 'MCD' && isPayable(claim) && !isFinalized(claim));

export const STATE_STEPS = {
  ...Object.fromEntries(
    Object.keys(FATES).map((fate) => [
      `the state ${fate}`,
      {
        weight: 4,
        targets: (story, { state }) =>
          isTroubled(story) && isDueAtState(story) && !state.fate ? [{ name: 'next' }] : [],
        play({ story, state }) {
          state.fate = fate;
          story.tell(`With the next extract, the state ${fate}.`);
        },
      },
    ]),
  ),
  'the state takes back': {
    weight: 4,
    targets: (story, { state }) => (isTroubled(story) ? state.payments : []),
    play: ({ state, dice, how }, claim) => state.takeBack(claim, how.paysAgain ?? dice.chance(35)),
  },
  'refresh what the state rejected': {
    weight: 8,
    targets: (story) => story.rejectedByState,
    play: ({ staff }, claim) => staff.take('refresh', claim),
  },
};
