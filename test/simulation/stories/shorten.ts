import { play } from './county';

const ruleOf = ({ findings }) => findings[0]?.split(':')[0];

/** The steps less each one, each neighbouring pair, and each tail. */
function shorterScripts({ seed, setting, steps, meddle }) {
  const cuts = steps.flatMap((_, index) => [1, 2, steps.length].map((count) => steps.toSpliced(index, count)));
  const distinct = new Map(cuts.map((cut) => [cut.map(({ turn }) => turn).join(), cut]));
  return [...distinct.values()].filter((cut) => cut.length > 0).map((cut) => ({ seed, setting, steps: cut, meddle }));
}

/** Drops steps from each failed story for as long as it breaks the same rule. Every try of a round is played at once. */
export async function shortened(failures) {
  const shortest = new Map(failures.map((failure) => [failure.seed, failure]));
  for (let shrinking = failures; ;) {
    const scripts = shrinking.flatMap(shorterScripts);
    if (scripts.length === 0) return [...shortest.values()];
    const { outcomes: tries } = await play(scripts);
    shrinking = shrinking.flatMap((failure) => {
      const failing = tries.filter((each) => each.seed === failure.seed && ruleOf(each) === ruleOf(failure));
      return failing.toSorted((a, b) => a.steps.length - b.steps.length).slice(0, 1);
    });
    for (const failure of shrinking) shortest.set(failure.seed, failure);
  }
}

export function accountOf({ seed, setting, steps, journal, findings }) {
  const again = `STORY_SEEDS=${seed} npx jest test/simulation/stories/seeds`;
  return [
    `Seed ${seed} fails, in ${steps.length} steps. To play it again: ${again}`,
    ...(setting?.policies ? [`Its policies: ${setting.policies.join(', ')}.`] : []),
    ...journal,
    ...findings,
  ].join('\n');
}
