import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { inspect } from '#x12';
import { bufferSource } from '#bytes';
import { zip } from '../support/workbook';
import { COUNSELING, inspected, readClaims, RECOVERY, submissionsOf } from '../support/x12-files';

// FUZZ_RUNS=100000 FUZZ_SEED=7 npx jest test/x12/properties runs a long fuzz.
const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 837), numRuns: Number(process.env.FUZZ_RUNS ?? 150) };
const FILE = RECOVERY + COUNSELING.replace('SAMPLE*MEDICAID', 'MUÑOZ*RENÉE');

const place = fc.nat({ max: 100_000 });
const insertion = fc.oneof(
  fc.constantFrom(
    ...'*~:^\n\r\0 -.0A',
    'ISA*',
    'IEA*1*1~',
    'SE*',
    'HL*2*1*22~',
    'CLM*',
    'LX*1~',
    'SBR*P~',
    'ST*837*1~',
    'GS*',
  ),
  fc.string({ unit: 'binary', maxLength: 4 }),
);

/** Changes to bytes, and to whole segments, which keep SE01 right and so reach further. */
const mutated = fc
  .tuple(
    fc.array(fc.tuple(place, place), { maxLength: 2 }),
    fc.array(fc.tuple(place, fc.nat({ max: 12 }), insertion), { maxLength: 3 }),
    fc.option(place, { freq: 2 }),
  )
  .map(([moves, splices, cut]) => {
    const segments = FILE.split('\n');
    for (const [from, to] of moves) segments[to % segments.length] = segments[from % segments.length];
    let text = segments.join('\n');
    for (const [at, length, added] of splices) {
      text = text.slice(0, at % text.length) + added + text.slice((at % text.length) + length);
    }
    return Buffer.from(cut !== null && cut % 4 === 0 ? text.slice(0, cut % text.length) : text);
  });

function cutAt(bytes, sizes) {
  return {
    size: bytes.length,
    *read(start, end) {
      for (let at = start, turn = 0; at < end; turn++) {
        yield bytes.subarray(at, (at = Math.min(at + sizes[turn % sizes.length], end)));
      }
    },
  };
}

it('gives the same result for any cut into chunks, of a sound file or a damaged one', async () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 1500 }), { minLength: 1, maxLength: 8 });
  const property = fc.asyncProperty(mutated, sizes, async (bytes, cuts) => {
    expect(await inspect(cutAt(bytes, cuts))).toEqual(await inspect(bufferSource(bytes)));
  });
  await fc.assert(property, RUNS);
});

it('gives the same claims for any delimiters, line width and encoding', async () => {
  const expected = await submissionsOf(FILE);
  const delimiters = fc.shuffledSubarray([...'*:^~|!"#$%&\'()+,/;<=>?@[\\]_`{}\x1c\x1d\x1e\x1f\x07§'], {
    minLength: 4,
    maxLength: 4,
  });
  const encoding = fc.constantFrom('utf8', 'latin1', 'utf16le');
  const width = fc.integer({ min: 1, max: 200 });
  const property = fc.asyncProperty(delimiters, width, encoding, width, async (chosen, columns, encoded, chunk) => {
    const text = FILE.replace(/[*:^~]|\n/g, (old) => chosen['*:^~'.indexOf(old)] ?? '');
    const bytes = Buffer.from(text.replace(new RegExp(`.{${columns}}`, 'g'), '$&\n'), encoded);
    expect(await submissionsOf(bytes, chunk)).toEqual(expected);
  });
  await fc.assert(property, RUNS);
});

it('reads a mutated file or refuses it with a cause, and the quick pass agrees', async () => {
  const property = fc.asyncProperty(mutated, async (bytes) => {
    const inspection = await inspected(bytes);
    const verdicts = ({ problems }) => problems.filter(({ level }) => level === 'set' || level === 'interchange');
    expect(verdicts(await inspected(bytes, { wantsUnits: () => false }))).toEqual(verdicts(inspection));
    expect(verdicts(inspection).length === 0).toBe(inspection.accepted);
    for (const { message } of inspection.problems) expect(message).toMatch(/^[ -~]{10,300}$/);
    if (!inspection.accepted) return;

    // Nothing is lost: every CLM is handed over, and every line that is not in a rejected one.
    const claims = await readClaims(bytes);
    expect(claims.length).toBe(inspection.submissions);
    const sound = claims.filter(({ problems }) => problems.every(({ level }) => level === 'warning'));
    const lines = sound.flatMap(({ submission }) => submission.lines);
    if (sound.length === claims.length) expect(lines.length).toBe(inspection.lines);
    for (const { from, procedure } of lines) expect(`${from} ${procedure}`).toMatch(/^\d{4}-\d\d-\d\d \S/);
  });
  await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 3 });
});

it('reads a damaged archive whole or not at all', async () => {
  const archive = fc.constantFrom(gzipSync(RECOVERY), zip({ 'a.837': RECOVERY }));
  const property = fc.asyncProperty(archive, place, fc.nat({ max: 255 }), async (sound, at, byte) => {
    const bytes = Buffer.from(sound);
    bytes[at % bytes.length] = byte;
    const { accepted, problems, billed } = await inspected(bytes);
    if (accepted) expect({ problems, billed }).toEqual({ problems: [], billed: '380.00' });
    else expect(problems.map(({ level }) => level)).toContain('interchange');
  });
  await fc.assert(property, RUNS);
});
