import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#kernel';

test('the reference page and the JSON Schema are what the source generates', () => {
  const script = join(PACKAGE_ROOT, 'scripts/rules-reference.js');
  expect(spawnSync(process.execPath, [script, '--check'], { encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
});
