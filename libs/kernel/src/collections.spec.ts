import { setTimeout as sleep } from 'node:timers/promises';
import { sideBySide } from '.';

describe('work side by side', () => {
  test('gives its results in order, with no more under way than allowed', async () => {
    const results = [];
    let [underWay, most] = [0, 0];
    const work = async (milliseconds) => {
      most = Math.max(most, ++underWay);
      await sleep(milliseconds);
      underWay--;
      return milliseconds;
    };
    for await (const result of sideBySide([9, 1, 5, 2], 2, work)) results.push(result);
    expect({ results, most }).toEqual({ results: [9, 1, 5, 2], most: 2 });
  });

  test('fails only once the rest has ended, and starts nothing more', async () => {
    const ended = [];
    const work = (item) => (item === 1 ? Promise.reject(new Error('first')) : sleep(5).then(() => ended.push(item)));
    await expect(sideBySide([1, 2, 3], 2, work).next()).rejects.toThrow('first');
    expect(ended).toEqual([2]);
  });
});
