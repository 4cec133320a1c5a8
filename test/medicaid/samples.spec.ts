import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#kernel';
import { Office } from '../support/office';

// Files from the test suites of other X12 libraries. They are theirs, so they lie outside the repository.
const FOLDER = process.env.X12_SAMPLES ?? join(PACKAGE_ROOT, '../shared/x12-samples');
const INDEX = join(FOLDER, 'index.tsv');

(existsSync(INDEX) ? it : it.skip)("reads every claim of other projects' valid 835s", async () => {
  const rows = readFileSync(INDEX, 'utf8')
    .split('\n')
    .map((row) => row.split('\t'));
  const files = rows.filter((row) => row[2] === '835' && row[7] === 'valid').map((row) => join(FOLDER, row[0]));
  expect(files.length).toBeGreaterThan(0);
  const office = await Office.open();
  try {
    for (const file of files) {
      const claims = readFileSync(file, 'latin1').match(/CLP\*/g).length;
      const posted = await office.run('medicaid', 'post', file);
      expect(posted).toMatchObject({ answers: claims, listed: claims });
      expect(posted.items.map((item) => item.kind)).not.toContain('unreadable');
    }
  } finally {
    await office.close();
  }
});
