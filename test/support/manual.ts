import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#kernel';

/** A page of the manual, cut at its headings. */
export function sectionsOf(page) {
  const [, ...sections] = readFileSync(join(PACKAGE_ROOT, 'docs', page), 'utf8').split(/^(?=#+ )/m);
  return sections.map((text) => {
    const [, marks, title] = /^(#+) (.*)/.exec(text);
    return { depth: marks.length, title, text };
  });
}

/** The rows of the text's first table, by the titles of its columns. */
export function tableIn(text) {
  const cellsOf = (line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim());
  const [titles, , ...rows] = /(^\|.*\n)+/m.exec(text)[0].trim().split('\n').map(cellsOf);
  return rows.map((cells) => Object.fromEntries(titles.map((title, index) => [title, cells[index]])));
}
