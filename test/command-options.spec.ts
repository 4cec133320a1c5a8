import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLE, Office } from './support/office';

describe('options that several commands share', () => {
  let office;
  const run = (line, ...more) => office.run(...line.split(' '), ...more);

  beforeAll(async () => (office = await Office.withExampleWeek()));
  afterAll(() => office.close());

  test.each(['--provider', '--upi'])('%s names a provider', async (flag) => {
    // example/recovery-4010.837 is provider 10078's, with five lines.
    expect(await run(`claims list ${flag} 10078`)).toHaveLength(5);
    expect(await run(`claims list ${flag}=0010078`)).toHaveLength(5);
    expect(await run(`reprocess ${flag} 10078`)).toMatchObject({ examined: 5 });
    expect(await run(`files list ${flag} 10078`)).toMatchObject([{ name: 'recovery-4010.837' }]);
    expect((await run(`reports extract claims ${flag} 10078 --out`, office.folder)).records).toBe(5);
    await run(`tokens create --name portal${flag} --role provider ${flag} 10078`);
    expect((await run('tokens list'))[0].upi).toBe('10078');
  });

  test.each(['claims list', 'reprocess', 'claims mismatches', 'files list', 'verify', 'rules show'])(
    '%s refuses a board that does not exist',
    async (line) => {
      await expect(run(`${line} --board 99Z`)).rejects.toMatchObject({
        code: 'NOT_FOUND',
        message: 'There is no board 99Z.',
      });
    },
  );

  test.each(['--preview', '--dry-run'])('%s changes nothing', async (flag) => {
    const before = [await run('claims list'), await run('members show 4100005')];
    await run(`import eligibility ${flag}`, join(EXAMPLE, 'retroactive-eligibility.csv'));
    await run(`claims deny 10000000010 --reason MCDWC ${flag}`);
    await office.on('2026-11-09').run('ap', 'finalize', flag);
    expect([await run('claims list'), await run('members show 4100005')]).toEqual(before);
  });

  test('a choice is read in any case, and anything else is wrong usage', async () => {
    expect(await run('claims list --processing h --funding non --status PAYABLE')).toMatchObject([
      { lineControlNumber: 'A14L1' },
    ]);
    await expect(run('claims list --funding levy')).rejects.toMatchObject({ code: 'USAGE' });
  });

  test.each(['claims notify 10000000270 --out', 'claims list --patient-control-number', 'claims notify'])(
    '%s with an empty value is wrong usage, and says so',
    async (line) => {
      const { status, stderr } = await office.command(...line.split(' '), '');
      expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('Expected') });
    },
  );

  test.each([
    ['claims notify 10000000270', 'forms list'],
    [
      'authorizations enter --uci 4100001 --upi 10045 --procedure H0004 --from 2026-11-01 --to 2026-11-30 --units 4',
      'authorizations list',
    ],
    ['cycle', 'ap payments'],
  ])('%s does nothing when its files cannot be written', async (line, list) => {
    await expect(run(line, '--out', office.write('a-file', ''))).rejects.toMatchObject({ code: 'BAD_FOLDER' });
    expect(await run(list)).toEqual([]);
  });

  test.each(['export rates', 'rules export', 'claims notify 10000000270', 'files original 1', 'reports run outliers'])(
    '%s lists its files under "written"',
    async (line) => {
      const { written } = await run(line, '--out', join(office.folder, 'written'));
      expect(written.length).toBeGreaterThan(0);
      expect(written.filter((path) => !existsSync(path))).toEqual([]);
    },
  );
});
