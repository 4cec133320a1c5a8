import type { CalendarDate } from '#kernel';
import { type Findings, type TableSource, textLines, unreadable } from '#tabular';

/** A serial number, the code in columns 7 to 13, and in column 15 whether it may be billed. */
const ORDER_LINE = /^\d{5} ([A-Z][A-Z\d ]{6}) ([01])(?: |$)/;

export async function readIcd10(
  source: TableSource,
  findings: Findings,
): Promise<{ rows: number; codes: Set<string> }> {
  const codes = new Set<string>();
  let rows = 0;
  for await (const { number, text } of textLines(source)) {
    const [, code, billable] = ORDER_LINE.exec(text) ?? [];
    if (!code && rows === 0)
      throw unreadable(source.name, 'is not the ICD-10-CM order file, which is named like icd10cm_order_2027.txt');
    rows++;
    if (!code) findings.problem(number, null, 'It needs a code in columns 7 to 13, and 0 or 1 in column 15.');
    else if (billable === '1') codes.add(code.trim());
  }
  findings.refuseIfBad();
  if (codes.size === 0) throw unreadable(source.name, 'has no code that may be billed');
  return { rows, codes };
}

/** A file is named for its federal fiscal year, which starts in October of the year before. One update comes in April. */
export function editionNamed(name: string): CalendarDate | undefined {
  const year = /(?<!\d)20\d\d(?!\d)/.exec(name)?.[0];
  if (year === undefined) return undefined;
  return /apr/i.test(name) ? `${year}-04-01` : `${Number(year) - 1}-10-01`;
}
