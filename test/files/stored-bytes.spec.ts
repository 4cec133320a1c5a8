import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileIntakeService } from '#intake';
import { emptyDatabaseUrl, Office } from '../support/office';
import { claimboard } from '../support/processes';

let office;
beforeAll(async () => {
  const DATABASE_URL = await emptyDatabaseUrl();
  await claimboard(['restore', join(__dirname, '../released/0.1.0/database.backup')], { DATABASE_URL });
  office = await Office.open({ DATABASE_URL });
});
afterAll(() => office.close());

async function written(command, id) {
  const result = await office.run('files', command, String(id), '--out', office.folder);
  return result.written.map((path) => readFileSync(path));
}

test('the files and answers that 0.1.0 stored read back whole', async () => {
  const files = await office.run('files', 'list');
  expect(files.length).toBeGreaterThan(1);
  for (const { id, sha256 } of files) {
    const [original] = await written('original', id);
    expect(createHash('sha256').update(original).digest('hex')).toBe(sha256);
    const answers = await written('answers', id);
    expect(answers.length).toBeGreaterThan(0);
    for (const answer of answers) expect(answer.toString()).toMatch(/^ISA\*.*IEA\*\d\*\d{9}~\s*$/s);
  }
});

const MEGABYTE = 1024 ** 2;
const SENDER = { name: 'examiner', roles: ['claims'], board: null, upi: null };

test.each([100, MEGABYTE, MEGABYTE + 1, 2.5 * MEGABYTE])(
  'a file of %d bytes comes back as it was sent',
  async (size) => {
    const bytes = createHash('shake256', { outputLength: size }).update(String(size)).digest();
    const { id } = await office.get(FileIntakeService).submit(SENDER, { name: 'noise', content: [bytes] });
    const [original] = await written('original', id);
    expect(original.equals(bytes)).toBe(true);
  },
);
