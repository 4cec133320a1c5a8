import { execFileSync } from 'node:child_process';
import { PACKAGE_ROOT } from '#kernel';

/** For a test that asks for /openapi.json or /docs. It is slow after a change of source, so no other test pays for it. */
export function buildApiReference() {
  execFileSync(process.execPath, ['scripts/build-responses.js'], { cwd: PACKAGE_ROOT });
}
