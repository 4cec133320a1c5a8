import { type CalendarDate, canonicalId, getOrAdd, groupBy } from '#kernel';
import { coversDay, type Dated } from '#reference';

/** A line for each period: its first day, its last day and its codes, between spaces. An open end is empty. */
export function packCodes(rows: Iterable<Dated & { code: string }>): string {
  const byPeriod = groupBy(rows, ({ from, to }) => `${from ?? ''} ${to ?? ''}`);
  return [...byPeriod].map(([period, same]) => `${period} ${same.map((row) => row.code).join(' ')}`).join('\n');
}

interface Unpacked {
  exact: Map<string, Dated[]>;
  prefixes: Map<string, Dated[]>;
}

/** A set of codes, each in it for some period. It is unpacked when first asked, so a set that is not used costs nothing. */
export class CodeSet {
  private unpacked: Unpacked | undefined;

  constructor(private readonly packed: string) {}

  /** With no date, whether it is in the set on any day. */
  has(code: string, date?: CalendarDate): boolean {
    const { exact, prefixes } = (this.unpacked ??= unpack(this.packed));
    const holds = (periods?: Dated[]) => periods?.some((period) => !date || coversDay(period, date)) ?? false;
    if (holds(exact.get(keyOf(code)))) return true;
    for (let length = 0; prefixes.size > 0 && length <= code.length; length++) {
      if (holds(prefixes.get(code.slice(0, length)))) return true;
    }
    return false;
  }
}

/** A spreadsheet drops the zero of place 03 or revenue code 0124, so leading zeros do not count. */
function keyOf(code: string): string {
  return code.startsWith('0') ? canonicalId(code) : code;
}

function unpack(packed: string): Unpacked {
  const { exact, prefixes }: Unpacked = { exact: new Map(), prefixes: new Map() };
  for (const line of packed.split('\n')) {
    const [from, to, ...codes] = line.split(' ');
    const period = { from: from || null, to: to || null };
    const alone = [period];
    for (const code of codes) {
      if (code.endsWith('*')) getOrAdd(prefixes, code.slice(0, -1), () => []).push(period);
      else exact.set(keyOf(code), exact.get(keyOf(code))?.concat(period) ?? alone);
    }
  }
  return { exact, prefixes };
}
