import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#kernel';
import { CLAIM_GUIDES, inspect, readSubmission, readX12 } from '#x12';
import { bufferSource } from '#bytes';

/** 18 submissions, 31 lines, $3,266.65. One segment a line, so a segment's number is its line's. */
export const COUNSELING = readFileSync(join(PACKAGE_ROOT, 'example/counseling-5010.837'), 'latin1');
/** 4 submissions, 5 lines, $380.00. */
export const RECOVERY = readFileSync(join(PACKAGE_ROOT, 'example/recovery-4010.837'), 'latin1');

/** Makes each replacement once, and then puts SE01 right. */
export function edited(text, ...replacements) {
  for (const [from, to] of replacements) {
    if (text.replace(from, to) === text) throw new Error(`Nothing to replace: ${from}`);
    text = text.replace(from, to);
  }
  return text.replace(/^(ST\*[^]*?^SE\*)\d+/gm, (_, set) => set + set.split('\n').length);
}

/** The interchange with the sets of others added to its group. */
export function withSets(text, ...others) {
  const sets = [text, ...others].map((file, index) =>
    /^ST\*[^]*^SE.*\n/m.exec(file)[0].replace(/^(ST\*\d+|SE\*\d+)\*\d+/gm, `$1*000${index + 1}`),
  );
  return text.replace(/^ST\*[^]*^GE\*1/m, () => `${sets.join('')}GE*${sets.length}`);
}

/** The counseling file's header and provider over other subscribers: `body` starts at HL 2. */
export function withBody(body, text = COUNSELING) {
  return edited(text, [
    /^HL\*2\*[^]*(?=^SE)/m,
    () =>
      body
        .trim()
        .split(/\s*\n\s*/)
        .join('~\n') + '~\n',
  ]);
}

export function inspected(content, options = {}) {
  return inspect(bufferSource(content), options);
}

/** Every submission with its problems, whatever became of its set. */
export async function readClaims(content, chunkBytes = undefined) {
  const read = [];
  for await (const events of readX12(bufferSource(content, chunkBytes), { guides: CLAIM_GUIDES })) {
    for (const event of events) if (event.kind === 'unit') read.push(readSubmission(event.unit));
  }
  return read;
}

export async function submissionsOf(content, chunkBytes = undefined) {
  return (await readClaims(content, chunkBytes)).map(({ submission }) => submission);
}
