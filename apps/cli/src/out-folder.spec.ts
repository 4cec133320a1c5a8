import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeDocument } from './out-folder';

// No disk without hard links can be mounted in a test.
jest.mock('node:fs/promises', () => ({
  ...jest.requireActual('node:fs/promises'),
  link: () => Promise.reject(Object.assign(new Error('operation not permitted'), { code: 'EPERM' })),
}));

test('on a disk with no hard links, files are still written and never overwritten', async () => {
  const folder = mkdtempSync(join(process.env.TEST_FOLDER, 'share-'));
  const write = (text) => writeDocument(folder, { name: 'week.835', mediaType: 'text/plain', content: [text] });

  const paths = [await write('first'), await write('first'), await write('second')];

  expect(paths.map((path) => basename(path))).toEqual(['week.835', 'week.835', 'week-2.835']);
  expect(paths.map((path) => readFileSync(path, 'utf8'))).toEqual(['first', 'first', 'second']);
  expect(readdirSync(folder)).toHaveLength(2);
});
