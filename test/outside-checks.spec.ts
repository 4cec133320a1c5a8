import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outsideChecks } from '../scripts/outside-checks';
import { scratchFolder } from './support/office';

test('a check is skipped unless its variable is set', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'index.tsv'), '');
  writeFileSync(join(folder, 'check-835'), '#!/bin/sh\n', { mode: 0o755 });
  expect(outsideChecks({ X12_SAMPLES: folder, CHECK_835: join(folder, 'check-835'), X12VALID: '' })).toEqual([
    expect.stringContaining(`run, with X12_SAMPLES=${folder}`),
    expect.stringContaining('run, with CHECK_835='),
    expect.stringContaining('skipped, since X12VALID is not set'),
  ]);
});

test.each(['X12_SAMPLES', 'CHECK_835', 'X12VALID'])('%s must name what its check needs', (variable) => {
  const empty = scratchFolder();
  for (const path of [empty, join(empty, 'missing')])
    expect(() => outsideChecks({ [variable]: path })).toThrow(`${variable} must name`);
});
