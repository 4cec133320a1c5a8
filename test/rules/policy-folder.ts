import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RuleQueryService } from '#rules';
import { scratchFolder } from '../support/office';

export const LARGE_CLAIM = {
  name: 'large-claim',
  conditions: { all: [{ fact: 'allowed', operator: 'greaterThan', value: 400 }] },
  event: { type: 'hold', params: { reason: 'xxxBA' } },
};

/** A folder of rule files, edited as a person's script would. */
export class PolicyFolder {
  readonly path = scratchFolder();

  static async exported(office, board = undefined) {
    const folder = new PolicyFolder();
    const { files } = await office.get(RuleQueryService).export(office.actor, { board });
    for (const { name, content } of files) folder.write(name, content);
    return folder;
  }

  static holding(content) {
    return new PolicyFolder().write('mine.json', content);
  }

  read(name) {
    return JSON.parse(readFileSync(join(this.path, name), 'utf8'));
  }

  write(name, content) {
    writeFileSync(join(this.path, name), typeof content === 'string' ? content : JSON.stringify(content));
    return this;
  }

  edit(name, change) {
    const content = this.read(name);
    change(content);
    return this.write(name, content);
  }

  editRule(name, change, file = 'adjudication.json') {
    return this.edit(file, ({ rules }) => change(rules.find((rule) => rule.name === name)));
  }

  removeRule(name) {
    return this.edit('adjudication.json', (file) => (file.rules = file.rules.filter((rule) => rule.name !== name)));
  }

  /** The filing limit for non-Medicaid claims, with its examples. */
  setFilingLimit(days) {
    return this.editRule('filing-limit-non-medicaid', (rule) => {
      rule.conditions.all[1].value = days;
      for (const example of rule.examples) example.facts.daysOld = example.fires ? days + 1 : days;
    });
  }
}
