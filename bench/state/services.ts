import { COPAY, DEDUCTIBLE, LINES_A_MEMBER, type Member, RATES, YEARLY_SUPPORT_UNITS } from './population';
import type { Random } from './random';

export interface Line {
  day: number;
  procedure: string;
  modifiers: string[];
  units: number;
  billed: number;
}

export interface Visit {
  lines: Line[];
  /** Only on a submission of one line, so that it needs no sharing out. */
  otherPaid: number;
  wrongBirthDate: boolean;
  place: string;
  diagnosis: string;
  /** An NPI. */
  practitioner?: string;
  /** The one that the submission names. */
  contract?: string;
}

/** In cents. */
export interface Totals {
  lines: number;
  net: number;
  held: number;
  /** What earns down advances, and so pays no cash. */
  earned: number;
}

function lineOn(day: number, random: Random): Line {
  const procedure = random.chance(55) ? 'H0004' : random.chance(60) ? 'H0036' : random.chance(50) ? 'H0031' : 'S0201';
  const units = 1 + random.below(procedure === 'H0004' || procedure === 'H0036' ? 6 : 2);
  const billed = units * (RATES[procedure] + (random.below(5) - 1) * 150);
  return { day, procedure, modifiers: [random.chance(3) ? 'ZZ' : 'HE'], units, billed };
}

/** A member's month: 2% duplicates, 3% bad modifiers, some over a limit. */
export function visitsOf(random: Random): Visit[] {
  const lines: Line[] = [];
  for (let day = 1; day <= LINES_A_MEMBER; day++) {
    const previous = lines.at(-1);
    lines.push(previous && random.chance(2) ? previous : lineOn(day, random));
  }
  return inVisits(lines, random);
}

/** Takes the lines, one to six for each submission. */
export function inVisits(lines: Line[], random: Random): Visit[] {
  const visits: Visit[] = [];
  while (lines.length > 0) {
    const own = lines.splice(0, 1 + random.below(6));
    const otherPaid = own.length === 1 && random.chance(40) ? 500 + random.below(2000) : 0;
    visits.push({ lines: own, otherPaid, wrongBirthDate: random.chance(1), place: '53', diagnosis: 'F329' });
  }
  return visits;
}

/** What the member's first month should pay, worked out here so that the product is checked against other arithmetic. */
export function addExpected(totals: Totals, member: Member, visits: Visit[], rates: typeof RATES): void {
  const seen = new Set<Line>();
  let supportLeft = member.plan === 'MCD' ? YEARLY_SUPPORT_UNITS : Infinity;
  let deductibleLeft = member.plan === 'DED' ? DEDUCTIBLE : 0;
  for (const { lines, otherPaid, wrongBirthDate } of visits) {
    for (const line of lines) {
      totals.lines++;
      if (line.modifiers[0] === 'ZZ' || seen.has(line)) continue;
      seen.add(line);
      const covered = Math.min(
        line.units,
        line.procedure === 'S0201' ? 1 : line.procedure === 'H0036' ? supportLeft : Infinity,
      );
      if (line.procedure === 'H0036') supportLeft -= covered;
      const allowed = Math.min(line.billed, rates[line.procedure as keyof typeof RATES] * line.units);
      let left = Math.max(0, Math.round((allowed * covered) / line.units) - otherPaid);
      const deductible = Math.min(left, deductibleLeft);
      deductibleLeft -= deductible;
      left -= deductible;
      left -= Math.min(left, (member.plan === 'DED' ? COPAY : 0) + Math.round((left * member.slidingFeePercent) / 100));
      totals.net += left;
      if (wrongBirthDate) totals.held += left;
    }
  }
}
