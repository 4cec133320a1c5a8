import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#kernel';
import type { PolicyEntry } from '../versions/policy';
import { entriesIn, entryOf, type FileContent } from './draft';
import { ruleFilesAt } from './folder';
import { SCHEMA_FILE } from './schema';

export const SHIPPED_FOLDER = join(PACKAGE_ROOT, 'rules');

/** The statewide base that comes with this release. A test holds it to every check of a load. */
export class ShippedRules {
  readonly entries: PolicyEntry[];
  readonly digest: string;

  constructor(folder = SHIPPED_FOLDER) {
    this.entries = ruleFilesAt(folder)
      .filter(({ name }) => name !== SCHEMA_FILE)
      .flatMap(({ name, content }) => entriesIn({ ...(JSON.parse(content) as FileContent), name }))
      .map((written) => entryOf(written));
    this.digest = createHash('sha256').update(JSON.stringify(this.entries)).digest('hex');
  }
}
