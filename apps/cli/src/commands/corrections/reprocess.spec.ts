import { PassThrough } from 'node:stream';
import { Refusal } from '#kernel';
import { Output } from '../../output';
import { printReprocessing } from './reprocess';

test('a run that fails after its first batch still prints one JSON document', async () => {
  const stdout = new PassThrough();
  const out = new Output({ stdout, stderr: new PassThrough() }, true);
  const changes = [{ claimNumber: '10000000010' }];
  const run = async (onChanges) => {
    await onChanges(changes);
    throw new Refusal('UNAVAILABLE', 'The database stopped.');
  };
  await expect(printReprocessing(out, run)).rejects.toThrow('The database stopped.');
  expect(JSON.parse(String(stdout.read()))).toEqual({ changes, code: 'UNAVAILABLE', message: 'The database stopped.' });
});
