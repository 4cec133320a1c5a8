import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from '#x12';
import { openFileSource } from '#bytes';
import { X12_SAMPLES } from '../support/outside';

(X12_SAMPLES ? describe : describe.skip)('X12 files of other projects', () => {
  const rows = X12_SAMPLES ? readFileSync(join(X12_SAMPLES, 'index.tsv'), 'utf8').trim().split('\n').slice(1) : [''];

  it.each(rows.map((row) => row.split('\t')))('reads %s with the counts of the index', async (...row) => {
    const [file, , set, , submissions, lines, billed, verdictOfPyx12] = row;
    const inspection = await inspect(await openFileSource(join(X12_SAMPLES, file)));
    expect(inspection).toMatchObject({ submissions: Number(submissions), lines: Number(lines), billed });
    if (set === '837' && verdictOfPyx12 === 'valid') expect(inspection).toMatchObject({ accepted: true, problems: [] });
  });
});
