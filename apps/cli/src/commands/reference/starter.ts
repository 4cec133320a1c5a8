import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { addDays, benefitYear, type CalendarDate, compactDate, PACKAGE_ROOT, required } from '#kernel';

const FOLDER = join(PACKAGE_ROOT, 'starter');
/** As in the starter's `boards.csv`. */
const YEAR_STARTS = '07-01';

/** What each `{{name}}` in the files stands for. With fixed dates, the set would stop working as it aged. */
function datesAround(today: CalendarDate): Record<string, string> {
  const startOf = (yearsAhead: number) => `${benefitYear(today, YEAR_STARTS) + yearsAhead}-${YEAR_STARTS}`;
  return {
    lastYearFrom: startOf(-1),
    yearFrom: startOf(0),
    yearTo: addDays(startOf(1), -1),
    ccyymmdd: compactDate(today),
    yymmdd: compactDate(today).slice(2),
  };
}

/** The text of each file of the starter set, by its path within the set. */
export function starterFiles(today: CalendarDate): Map<string, string> {
  const dates = datesAround(today);
  const dated = (text: string) => text.replace(/\{\{(\w+)\}\}/g, (_, name: string) => required(dates[name], name));
  const paths = readdirSync(FOLDER, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.sort().map((path) => [relative(FOLDER, path), dated(readFileSync(path, 'utf8'))]));
}
