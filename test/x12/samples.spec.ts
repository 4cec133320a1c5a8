import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#kernel';
import { inspect } from '#x12';
import { openFileSource } from '#bytes';

// Files from the test suites of other X12 libraries. They are theirs, so they lie outside the repository.
const FOLDER = process.env.X12_SAMPLES ?? join(PACKAGE_ROOT, '../shared/x12-samples');
const INDEX = join(FOLDER, 'index.tsv');

(existsSync(INDEX) ? describe : describe.skip)('X12 files of other projects', () => {
  const rows = existsSync(INDEX) ? readFileSync(INDEX, 'utf8').trim().split('\n').slice(1) : [''];

  it.each(rows.map((row) => row.split('\t')))('reads %s with the counts of the index', async (...row) => {
    const [file, , set, , submissions, lines, billed, verdictOfPyx12] = row;
    const inspection = await inspect(await openFileSource(join(FOLDER, file)));
    expect(inspection).toMatchObject({ submissions: Number(submissions), lines: Number(lines), billed });
    if (set === '837' && verdictOfPyx12 === 'valid') expect(inspection).toMatchObject({ accepted: true, problems: [] });
  });
});
