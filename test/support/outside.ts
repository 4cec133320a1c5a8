import { spawnSync } from 'node:child_process';
import { outsidePath } from '../../scripts/outside-checks';

/** Files from the test suites of other X12 libraries. They are theirs, so they lie outside the repository. */
export const X12_SAMPLES = outsidePath('X12_SAMPLES');
export const X12VALID = outsidePath('X12VALID');
const CHECK_835 = outsidePath('CHECK_835');

export function expectPyx12ToAccept(paths) {
  const { stdout, stderr } = spawnSync(X12VALID, paths, { encoding: 'utf8' });
  // Only its verdicts: it also complains that it cannot write its own 999 for a 5010 835, which has no ST03.
  const verdicts = (stdout + stderr).split('\n').filter((line) => paths.some((path) => line.startsWith(path)));
  expect(verdicts).toEqual(paths.map((path) => `${path}: OK`));
}

/** Asks CHECK_835, if it is set, about all of a payer's 835s, oldest first. */
export function expectCheck835ToAgree(paths) {
  if (!CHECK_835 || paths.length === 0) return;
  const { stdout, stderr } = spawnSync(CHECK_835, ['--history', ...paths], { encoding: 'utf8' });
  expect(stdout + stderr).toMatch(/^\d+ payments, \d+ claims, 0 faults\n$/);
}
