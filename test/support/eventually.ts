import { setTimeout as sleep } from 'node:timers/promises';

/** Gives the first truthy answer of `look`. Jest's time limit ends a wait that never does. */
export async function eventually(look) {
  for (;;) {
    const answer = await look();
    if (answer) return answer;
    await sleep(25);
  }
}
