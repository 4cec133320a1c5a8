import { getOrAdd } from '#kernel';
import type { Reckoner } from '../state/policy';
import { COPAY, DEDUCTIBLE, type Member, YEARLY_SUPPORT_UNITS } from '../state/population';
import type { Line, Visit } from '../state/services';
import * as terms from './terms';

// What the week should pay, worked out here so that the product is checked against other arithmetic.

interface Billed extends Line {
  visit: Visit;
  /** The units that pay, and what is allowed for them. */
  paid: number;
  covered: number;
  isHeld: boolean;
}

/** Each procedure comes after those that it turns on. */
const STAGES = [['S0201', 'H0010'], ['H0004', 'H0031', 'H0036'], ['90785']];

/** October 4, 2026 is a Sunday. */
const weekOf = (day: number): number => Math.floor((day + 3) / 7);
const total = (lines: Billed[], of: (line: Billed) => number): number => lines.reduce((sum, line) => sum + of(line), 0);

/** Of the unit that has `before` others ahead of it on its day. */
function scheduleRate({ procedure, modifiers, visit }: Billed, member: Member, before: number, raise: number): number {
  const { counseling, support, ...flat } = terms.SCHEDULE;
  const isGroup = modifiers.includes('HQ');
  if (procedure === 'H0036')
    return isGroup ? support.group : before < terms.FULL_RATE_SUPPORT_UNITS ? support.first : support.later;
  if (procedure !== 'H0004') return flat[procedure as keyof typeof flat];
  if (isGroup) return raise + (modifiers.includes('GT') ? counseling.remoteGroup : counseling.group);
  if (visit.practitioner === terms.practitionerNpi(member.provider, terms.LEVELS.indexOf('PSY')))
    return raise + counseling.psychologist;
  return raise + (visit.place === '12' ? counseling.home : counseling.office);
}

function worthOf(line: Billed, units: number, member: Member, paying: Billed[], raise: number): number {
  const isMain = member.plan !== 'MCD' && !line.visit.contract;
  const own = isMain ? terms.OWN_RATES[line.procedure] : undefined;
  if (own) return own * units;
  const before = total(paying, (other) =>
    other.day === line.day && other.procedure === line.procedure ? other.paid : 0,
  );
  let worth = 0;
  for (let unit = 0; unit < units; unit++) worth += scheduleRate(line, member, before + unit, raise);
  return isMain ? (worth * terms.BOARD_PERCENT) / 100 : worth;
}

function isDenied(line: Billed, member: Member, paying: Billed[]): boolean {
  const { day, procedure, modifiers, visit } = line;
  const pays = (code: string, on = day) => paying.some((other) => other.procedure === code && other.day === on);
  const repeats = (other: Billed) =>
    other.day === day &&
    other.procedure === procedure &&
    other.modifiers.join() === modifiers.join() &&
    (!terms.tellsPractitionersApart(member.provider) || other.visit.practitioner === visit.practitioner);
  if (modifiers[0] === 'ZZ' || !visit.diagnosis.startsWith('F') || paying.some(repeats)) return true;
  if (procedure === 'H0036') return pays('S0201') && !modifiers.includes('GT');
  if (procedure === 'H0004') return pays('H0010') && pays('H0010', day - 1);
  return procedure === '90785' && !terms.THERAPY.some((code) => pays(code));
}

/** The units that the limits in units, minutes, days and admissions leave. */
function roomFor({ day, procedure }: Billed, member: Member, paying: Billed[]): number {
  const same = paying.filter((other) => other.procedure === procedure);
  const days = new Set(same.map((other) => other.day));
  if (procedure === 'H0036')
    return member.plan === 'MCD' ? YEARLY_SUPPORT_UNITS - total(same, ({ paid }) => paid) : Infinity;
  if (procedure === 'S0201')
    return !days.has(day) &&
      [...days].filter((other) => weekOf(other) === weekOf(day)).length < terms.WEEKLY_PROGRAM_DAYS
      ? 1
      : 0;
  if (procedure === 'H0010')
    return [...days.add(day)].filter((other) => !days.has(other - 1)).length <= terms.YEARLY_ADMISSIONS ? Infinity : 0;
  if (!terms.THERAPY.includes(procedure)) return Infinity;
  const minutesOf = (code: string) => terms.UNIT_MINUTES[code] ?? 0;
  const week = paying.filter((other) => terms.THERAPY.includes(other.procedure) && weekOf(other.day) === weekOf(day));
  const used = total(week, (other) => other.paid * minutesOf(other.procedure));
  return Math.floor((terms.WEEKLY_THERAPY_MINUTES - used) / minutesOf(procedure));
}

/** Fills in what each line covers. */
function cover(lines: Billed[], member: Member, raise: number): void {
  const paying: Billed[] = [];
  for (const line of STAGES.flatMap((stage) => lines.filter(({ procedure }) => stage.includes(procedure)))) {
    if (isDenied(line, member, paying)) continue;
    const same = paying.filter((other) => other.procedure === line.procedure);
    const worth = (units: number) => worthOf(line, units, member, paying, raise);
    const allowed = Math.min(line.billed, worth(line.units));
    const allowedFor = (units: number) => Math.round((allowed * worth(units)) / worth(line.units));
    const isCapped = member.plan !== 'MCD' && line.procedure === 'H0031';
    const left = isCapped ? terms.MONTHLY_ASSESSMENT_CENTS - total(same, ({ covered }) => covered) : Infinity;
    const room = Math.min(line.units, roomFor(line, member, paying));
    // A unit that is paid in part counts whole.
    while (line.paid < room && allowedFor(line.paid) < left) line.paid++;
    line.covered = Math.min(left, allowedFor(line.paid));
    if (member.plan !== 'MCD' && line.procedure === 'H0004')
      line.isHeld ||= total(same, ({ paid }) => paid) + line.paid > terms.MONTHLY_COUNSELING_UNITS;
    if (line.paid > 0) paying.push(line);
  }
}

/** Gives the net of each line in turn, after other payers and the client. */
function sharing(member: Member): (line: Billed) => number {
  const means = terms.meansOf(member);
  const band = means && terms.bandsOf(means.household).find(({ upTo }) => means.income <= upTo);
  const percent = band?.percent ?? member.slidingFeePercent;
  let capLeft = band?.cap ?? Infinity;
  let deductibleLeft = member.plan === 'DED' ? DEDUCTIBLE : 0;
  return ({ covered, modifiers, visit }) => {
    const left = Math.max(0, covered - visit.otherPaid);
    if (modifiers.includes('GT')) return left;
    const deductible = Math.min(left, deductibleLeft, capLeft);
    const fee = (member.plan === 'DED' ? COPAY : 0) + Math.round(((left - deductible) * percent) / 100);
    const owed = Math.min(left, capLeft, deductible + fee);
    deductibleLeft -= deductible;
    capLeft -= owed;
    return left - owed;
  };
}

export function benefitReckoner(members: Member[], raised: boolean): Reckoner {
  const [allocations, advanced] = [terms.allocationsOf(members), terms.advancedAmong(members)];
  const contracts = new Map<number, { room: number; unearned: number }>();
  return (totals, member, visits) => {
    const main = getOrAdd(contracts, member.provider, () => {
      const { grant = 0, levy = Infinity } = allocations.get(member.provider) ?? {};
      return { room: grant + levy, unearned: advanced.includes(member.provider) ? terms.ADVANCE : 0 };
    });
    const lines = visits.flatMap((visit) =>
      visit.lines.map((line): Billed => ({ ...line, visit, paid: 0, covered: 0, isHeld: visit.wrongBirthDate })),
    );
    cover(lines, member, raised ? terms.COUNSELING_RAISE : 0);
    const netOf = sharing(member);
    for (const line of lines) {
      const account = member.plan === 'MCD' || line.visit.contract ? { room: Infinity, unearned: 0 } : main;
      const net = Math.min(netOf(line), account.room);
      const earned = line.isHeld ? 0 : Math.min(net, account.unearned);
      account.room -= net;
      account.unearned -= earned;
      totals.lines++;
      totals.net += net;
      totals.earned += earned;
      if (line.isHeld) totals.held += net;
    }
  };
}
