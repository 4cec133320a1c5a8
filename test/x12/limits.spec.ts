import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PACKAGE_ROOT } from '#kernel';
import { inspect } from '#x12';
import { scratchFolder } from '../support/office';
import { RECOVERY } from '../support/x12-files';
import { writeFileSync } from 'node:fs';

const MEGABYTE = 1024 ** 2;
const START = RECOVERY.slice(0, RECOVERY.indexOf('LX*1'));

/** `start`, then `filler` again and again up to 2 GB. */
function endless(start, filler) {
  const source = {
    size: 2048 * MEGABYTE,
    given: 0,
    *read(from, end) {
      yield Buffer.from(start.padEnd(512));
      const chunk = Buffer.alloc(65_536, filler);
      for (let at = from + 512; at < end; at += chunk.length) {
        source.given += chunk.length;
        yield chunk;
      }
    },
  };
  return source;
}

it.each([
  ['an endless segment', endless(START, 'X'), /longer than the limit of 64 KB/],
  ['endless text with no ISA', endless('', 'X'), /not an X12 file/],
  ['endless text after the IEA', endless(RECOVERY, 'X'), /Nothing after that was read/],
  ['a file past 2 GB', { ...endless('', ' '), size: 2048 * MEGABYTE + 1 }, /is more than the limit of 2 GB/],
])('refuses %s within its first megabyte', async (_, source, message) => {
  const { accepted, problems } = await inspect(source);
  expect([accepted, problems.at(-1).message]).toEqual([false, expect.stringMatching(message)]);
  expect(source.given).toBeLessThan(MEGABYTE);
});

/** In a process of its own, whose peak memory can be told. */
function inspectAlone(start, filler, megabytes, end = '') {
  const path = join(scratchFolder(), 'large.gz');
  const member = gzipSync(filler.repeat(MEGABYTE / filler.length));
  writeFileSync(path, Buffer.concat([gzipSync(start), ...Array(megabytes).fill(member), gzipSync(end)]));
  const script = `
    const { inspect } = require(${JSON.stringify(join(PACKAGE_ROOT, 'dist/libs/x12/src'))});
    const { openFileSource } = require(${JSON.stringify(join(PACKAGE_ROOT, 'dist/libs/bytes/src'))});
    openFileSource(process.argv[1]).then(inspect).then((result) =>
      console.log(JSON.stringify({ ...result, megabytes: process.resourceUsage().maxRSS / 1024 })));`;
  return JSON.parse(execFileSync(process.execPath, ['-e', script, path]));
}

it('refuses an archive that unpacks past 2 GB, within 512 MB', () => {
  const { problems, megabytes } = inspectAlone(RECOVERY, '\0', 2049);
  expect(problems.at(-1).message).toMatch(/unpacks to more than the limit of 2 GB/);
  expect(megabytes).toBeLessThan(512);
});

it('holds a claim of 750,000 segments within 512 MB', () => {
  const { problems, megabytes } = inspectAlone(
    START,
    'LX*1~SV1*HC:H0005*1*UN*1~DTP*472*D8*20261005~'.padEnd(64),
    16,
    'SE*1*1~',
  );
  expect(problems.map(({ message }) => message).join()).toMatch(/more than 50 times.*far too much/);
  expect(megabytes).toBeLessThan(512);
});
