import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { Database } from '#database';
import { PACKAGE_ROOT, required } from '#kernel';
import { type Rulebook, RuleSet, type RuleSetContent } from './rule-set';

function readShipped(): RuleSetContent {
  const folder = join(PACKAGE_ROOT, 'rules');
  const content = { rules: {} as Record<string, unknown> };
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.json'))) {
    const file = JSON.parse(readFileSync(join(folder, name), 'utf8')) as { stage?: string; rules?: unknown };
    if (file.stage) content.rules[file.stage] = file.rules;
    else Object.assign(content, file);
  }
  return content as unknown as RuleSetContent;
}

@Injectable()
export class RuleSets {
  private loaded: Promise<Rulebook> | undefined;

  constructor(private readonly database: Database) {}

  rulebook(): Promise<Rulebook> {
    return (this.loaded ??= this.database.outside(() => this.load()));
  }

  private async load(): Promise<Rulebook> {
    const shipped = JSON.stringify(readShipped());
    const digest = createHash('sha256').update(shipped).digest('hex');
    await this.database.execute('INSERT INTO rule_sets (digest, content) VALUES ($1, $2) ON CONFLICT DO NOTHING', [
      digest,
      shipped,
    ]);
    const rows = await this.database.query<{ id: number; digest: string; content: RuleSetContent }>(
      'SELECT * FROM rule_sets',
    );
    const sets = new Map(rows.map(({ id, content }) => [String(id), new RuleSet(String(id), content)]));
    const version = (name: string) => required(sets.get(name), `rule set ${name}`);
    const base = version(String(rows.find((row) => row.digest === digest)?.id));
    return { inForce: () => base, version };
  }
}
