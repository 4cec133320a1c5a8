import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { emptyDatabaseUrl, Office } from '../support/office';
import { claimboard } from '../support/processes';

// This folder's backup, list of claims and exported rules were written by 0.1.0 (commit 9bf14d2), on which
// make-backup.js played each history of stories.js. Board 25B had loaded a rule that holds claims above 800.00.

export const fixture = (name) => JSON.parse(gunzipSync(readFileSync(join(__dirname, `${name}.json.gz`))).toString());

export async function upgradedOffice(backup = 'database.backup') {
  const DATABASE_URL = await emptyDatabaseUrl();
  await claimboard(['restore', join(__dirname, backup)], { DATABASE_URL });
  return (await Office.open({ DATABASE_URL })).on('2026-12-21');
}
