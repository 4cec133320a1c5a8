import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/office';

/** Writes texts to files, for programs outside the project, and gives their paths. */
export function saved(texts, extension) {
  const folder = scratchFolder();
  const paths = texts.map((_, index) => join(folder, `${index}.${extension}`));
  texts.forEach((text, index) => writeFileSync(paths[index], text));
  return paths;
}
