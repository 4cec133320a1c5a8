import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Office } from '../support/office';
import { X12_SAMPLES } from '../support/outside';

(X12_SAMPLES ? it : it.skip)("reads every claim of other projects' valid 835s", async () => {
  const rows = readFileSync(join(X12_SAMPLES, 'index.tsv'), 'utf8')
    .split('\n')
    .map((row) => row.split('\t'));
  const files = rows.filter((row) => row[2] === '835' && row[7] === 'valid').map((row) => join(X12_SAMPLES, row[0]));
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
