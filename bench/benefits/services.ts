import { LINES_A_MEMBER, type Member } from '../state/population';
import type { Random } from '../state/random';
import { inVisits, type Line, type Visit } from '../state/services';
import { hasProgram, LEVELS, practitionerNpi, runsOut, SCHEDULE } from './terms';

const { counseling, support, ...flat } = SCHEDULE;
const USUAL_RATES = { H0004: counseling.office, H0036: support.first, ...flat };

type Procedure = keyof typeof USUAL_RATES;

function lineOf(procedure: Procedure, day: number, random: Random): Line {
  const isTimed = procedure === 'H0004' || procedure === 'H0036';
  const units = 1 + random.below(isTimed ? 6 : procedure === 'H0031' || procedure === 'S0201' ? 2 : 1);
  const billed = units * (USUAL_RATES[procedure] + (random.below(5) - 1) * 150);
  const modifiers = [random.chance(3) ? 'ZZ' : isTimed && random.chance(15) ? 'HQ' : 'HE'];
  if (isTimed && random.chance(20)) modifiers.push('GT');
  return { day, procedure, modifiers, units, billed };
}

/** The day's main service, and then any that turns on it or shares its count of units. */
function proceduresOfDay(previous: string | undefined, random: Random): Procedure[] {
  if (random.chance(previous === 'H0010' ? 65 : 0.7)) return random.chance(30) ? ['H0010', 'H0004'] : ['H0010'];
  if (random.chance(55)) return random.chance(8) ? ['H0004', '90785'] : ['H0004'];
  if (random.chance(60))
    return random.chance(10) ? ['H0036', 'H0036'] : random.chance(2) ? ['H0036', '90785'] : ['H0036'];
  if (random.chance(50)) return ['H0031'];
  return random.chance(10) ? ['S0201', 'H0036'] : ['S0201'];
}

/** A member's month as in the plain week, with a practitioner, place and diagnosis on each submission. */
export function benefitVisitsOf(random: Random, { plan, provider }: Member): Visit[] {
  const lines: Line[] = [];
  let main: Procedure | undefined;
  for (let day = 1; lines.length < LINES_A_MEMBER; day++) {
    const procedures = proceduresOfDay(main, random);
    [main] = procedures;
    // Where money runs out, who gets the last of it would turn on when a line is put right.
    const isReversed = procedures.length > 1 && random.chance(30) && !runsOut(provider);
    for (const procedure of isReversed ? procedures.toReversed() : procedures) {
      const line = lineOf(procedure, day, random);
      // Of two like lines that wait for a third, either may be the one that is paid.
      lines.push(...(random.chance(2) && !isReversed ? [line, line] : [line]));
    }
  }
  const usual = random.below(LEVELS.length);
  return inVisits(lines.slice(0, LINES_A_MEMBER), random).map((visit) => ({
    ...visit,
    practitioner: practitionerNpi(provider, random.chance(75) ? usual : random.below(LEVELS.length)),
    place: random.chance(15) ? '12' : '53',
    diagnosis: random.chance(0.5) ? 'J069' : random.chance(25) ? 'F1120' : 'F329',
    ...(plan !== 'MCD' && hasProgram(provider) && random.chance(25) && { contract: `P${provider}` }),
  }));
}
