import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './support/office';
import { launch } from './support/processes';

const byDate = (name) => name.replace(/^\d+-(\w+-\d+)-(.*)$/, '$2 $1');

describe('the demo', () => {
  test("pays the example's weeks, goes round the Medicaid loop and reaches a ceiling, without touching DATABASE_URL", async () => {
    const cwd = scratchFolder();
    const { status, stdout } = await launch(['demo'], { DATABASE_URL: 'not a database' }, { cwd }).ended;
    expect(status).toBe(0);
    const out = join(cwd, '.claimboard-demo/out');
    const remittances = readdirSync(out).filter((name) => name.endsWith('.835'));
    const texts = remittances
      .sort((a, b) => byDate(a).localeCompare(byDate(b)))
      .map((name) => readFileSync(join(out, name), 'ascii'));
    expect(texts.map((text) => Number(/BPR\*\w\*([\d.]+)/.exec(text)[1]))).toEqual([1426.67, 96.66, 261, 0, 0, 38.08]);
    expect(
      texts
        .join('')
        .match(/FB:[^*]+\*-[\d.]+/g)
        .map((balance) => balance.split('*')[1]),
    ).toEqual(['-188.62', '-14.62']);
    // Sessions of 120.00 against a grant of 300.00.
    const therapy = [...stdout.matchAll(/T01L\d .* ([\d.]+) +U (\w+) *(\w*)$/gm)].map((row) =>
      row.slice(1).join(' ').trim(),
    );
    expect(therapy).toEqual([
      '0.00 denied CONFL',
      '120.00 payable',
      '120.00 payable',
      '60.00 payable OVCAP',
      '0.00 denied OVCAP',
    ]);
    expect(stdout).toMatch(/claimboard medicaid post[^]*sign in as demo, with the password \S{12,}/);
  });

  test('never clears a folder that it did not make', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'mine.txt'), '');
    expect(await launch(['demo', '--dir', folder], {}).ended).toMatchObject({ status: 1 });
    expect(existsSync(join(folder, 'mine.txt'))).toBe(true);
  });
});
