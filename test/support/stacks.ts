import { execFile } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { PACKAGE_ROOT } from '#kernel';
import { launch } from './processes';

const SOURCE = 'libs/kernel/src/settings.ts';
const STATEMENT = "new Refusal('BAD_SETTING'";

/** Where the refusal of a bad setting is made, as `path:line:column`, read from the source. */
export function placeOfBadSetting(root = PACKAGE_ROOT) {
  const lines = readFileSync(join(PACKAGE_ROOT, SOURCE), 'utf8').split('\n');
  const at = lines.findIndex((line) => line.includes(STATEMENT));
  return `${join(realpathSync(root), SOURCE)}:${at + 1}:${lines[at].indexOf(STATEMENT) + 1}`;
}

/** The stack that the built command prints when it refuses a setting. */
export async function debugStack(options = {}) {
  const settings = { CLAIMBOARD_DEBUG: '1', CLAIMBOARD_LOG_LEVEL: 'loud' };
  return (await launch(['tokens', 'list'], settings, options).ended).stderr;
}

/** The frames that the built product logs for such a refusal. */
export async function loggedFrames(root = PACKAGE_ROOT) {
  const script = `
    const { badSetting, Settings } = require('./dist/libs/kernel/src');
    const { LogService } = require('./dist/libs/logging/src');
    new LogService(new Settings({})).error('failed', badSetting('PORT', 'a number'));`;
  const { stderr } = await promisify(execFile)(process.execPath, ['-e', script], { cwd: root });
  return JSON.parse(stderr).error.frames;
}
