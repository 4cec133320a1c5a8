import { type BasisPoints, type CalendarDate, type Cents, HUNDRED_PERCENT, type Period, type Units } from '#kernel';
import type { DateRange } from '../reading/segment';
import type { InterchangeWriter } from '../writing/interchange-writer';
import { type ElementValue, x12Amount, x12Date, x12Period, x12Text, x12Units } from '../writing/segment-text';
import type { EligibilityInquiry } from './eligibility-inquiry';
import {
  beginResponse,
  organization,
  type Party,
  type PersonParty,
  type ResponseHeader,
  writeBirthDate,
  writeParty,
  writeTraces,
} from './parties';

export const ELIGIBILITY_GUIDE = '005010X279A1';

/** What a deductible allows in a period, and what is left of that. */
export interface Allowance<Quantity> {
  period: DateRange;
  total: Quantity;
  left: Quantity;
}

/** Quantities are in thousandths of the measure. An answer that an earlier release stored has none of the optional fields. */
export interface LimitBenefit {
  procedure: string;
  modifiers?: string[];
  kind?: keyof typeof LIMIT_TIME;
  measure?: 'units' | 'minutes' | 'dollars' | 'days' | 'admissions';
  period: DateRange;
  total: Units;
  /** Null where that is not known. */
  left: Units | null;
  needsAuthorization?: boolean;
  message?: string | null;
}

export interface PlanBenefits extends Period {
  plan: string;
  board: { id: string; name: string };
  isMedicaid: boolean;
  copay: Cents;
  slidingFeePercent: BasisPoints;
  /** The most that the client owes in a calendar month. */
  monthlyCap?: Allowance<Cents> | null;
  deductible: Allowance<Cents> | null;
  limits: LimitBenefit[];
}

export interface Eligibility {
  member: PersonParty;
  period: DateRange;
  /** One for each span that covers a day of the period. None means inactive. */
  plans: PlanBenefits[];
  /** Of those asked about. Null for one that is not on file. */
  procedures: { procedure: string; authorizationRequired: boolean | null }[];
}

/** `rejection` is the code of an AAA. */
export type EligibilityAnswer = Eligibility | { rejection: string };

const BENEFIT = {
  active: '1',
  inactive: '6',
  share: 'A',
  copay: 'B',
  deductible: 'C',
  limit: 'F',
  outOfPocket: 'G',
  notCovered: 'I',
};
const TIME = { year: '22', visit: '27', month: '34', remaining: '29', lifetimeRemaining: '33' };
const LIMIT_TIME = { day: '7', week: '35', month: TIME.month, year: TIME.year, calendar_year: '23', lifetime: '32' };
const PLAN_COVERAGE = '30';
const PATIENT_NOT_FOUND = '67';

/** One 271 set, written into an open HB group. Give each receiver, then its inquiries. */
export class EligibilityResponse {
  private readonly sourceLevel: number;
  private receiverLevel = 0;

  constructor(
    private readonly writer: InterchangeWriter,
    private readonly header: ResponseHeader,
  ) {
    this.sourceLevel = beginResponse(writer, '271', header, { structure: '0022', purpose: '11', source: 'PR' });
  }

  addReceiver(receiver: Party): void {
    this.receiverLevel = this.writer.addLevel(this.sourceLevel, '21', true);
    writeParty(this.writer, receiver);
  }

  add({ traces, member, dependents }: EligibilityInquiry, answer: EligibilityAnswer): void {
    const { writer } = this;
    const level = writer.addLevel(this.receiverLevel, '22', dependents.length > 0);
    writeTraces(writer, traces);
    if ('rejection' in answer) this.reject(member, answer.rejection);
    else this.addEligibility(answer);
    // Every client is a subscriber here, so a dependent is never found.
    for (const dependent of dependents) {
      writer.addLevel(level, '23', false);
      writeTraces(writer, dependent.traces);
      this.reject(dependent.person, PATIENT_NOT_FOUND);
    }
  }

  private reject(person: PersonParty, code: string): void {
    writeParty(this.writer, person);
    this.writer.add('AAA', 'N', '', code, 'C');
    writeBirthDate(this.writer, person);
  }

  private addEligibility({ member, period, plans, procedures }: Eligibility): void {
    const { writer } = this;
    writeParty(writer, member);
    writeBirthDate(writer, member);
    writer.add('DTP', '291', ...x12Period(period.from, period.to));
    if (plans.length === 0) return void writer.add('EB', BENEFIT.inactive, 'IND', PLAN_COVERAGE);
    for (const plan of plans) this.addPlan(plan);
    for (const { procedure, authorizationRequired: required } of procedures) {
      const needs = required === null ? null : required ? 'Y' : 'N';
      this.addBenefit(needs ? BENEFIT.active : BENEFIT.notCovered, { 11: needs, 13: procedureOf(procedure) });
    }
  }

  private addPlan({
    plan,
    board,
    isMedicaid,
    from,
    to,
    copay,
    slidingFeePercent,
    monthlyCap,
    deductible,
    limits,
  }: PlanBenefits): void {
    const ofPlan = { 3: PLAN_COVERAGE, 5: x12Text(plan, 50) };
    this.addBenefit(BENEFIT.active, { ...ofPlan, 4: isMedicaid ? 'MC' : 'OT' });
    this.addDate('356', from);
    if (to) this.addDate('357', to);
    if (board.id !== this.header.board.id) {
      this.writer.add('LS', '2120');
      writeParty(this.writer, organization('PR', board.name, 'PI', board.id));
      this.writer.add('LE', '2120');
    }
    this.addBenefit(BENEFIT.copay, { ...ofPlan, 6: TIME.visit, 7: x12Amount(copay) });
    this.addBenefit(BENEFIT.share, { ...ofPlan, 8: String(slidingFeePercent / HUNDRED_PERCENT) });
    if (monthlyCap) {
      this.addBenefit(BENEFIT.outOfPocket, { ...ofPlan, 6: TIME.month, 7: x12Amount(monthlyCap.total) });
      this.addBenefit(BENEFIT.outOfPocket, { ...ofPlan, 6: TIME.remaining, 7: x12Amount(monthlyCap.left) });
      this.writer.add('DTP', '292', ...x12Period(monthlyCap.period.from, monthlyCap.period.to));
    }
    if (deductible) {
      this.addBenefit(BENEFIT.deductible, { ...ofPlan, 6: TIME.year, 7: x12Amount(deductible.total) });
      this.addBenefit(BENEFIT.deductible, { ...ofPlan, 6: TIME.remaining, 7: x12Amount(deductible.left) });
      this.writer.add('DTP', '292', ...x12Period(deductible.period.from, deductible.period.to));
    }
    for (const limit of limits) this.addLimit(limit, ofPlan[5]);
  }

  private addLimit(limit: LimitBenefit, plan: ElementValue): void {
    const { period, total, left, message, kind = period.from === period.to ? 'day' : 'year' } = limit;
    const about = { 5: plan, 13: procedureOf(limit.procedure, limit.modifiers) };
    this.addBenefit(BENEFIT.limit, { ...about, ...quantityOf(total, limit), 6: LIMIT_TIME[kind] });
    if (message) this.writer.add('MSG', x12Text(message, 264));
    if (left === null) return;
    this.addBenefit(BENEFIT.limit, {
      ...about,
      ...quantityOf(left, limit),
      6: kind === 'lifetime' ? TIME.lifetimeRemaining : TIME.remaining,
      ...(limit.needsAuthorization && left === 0 && { 11: 'Y' }),
    });
    if (kind !== 'lifetime') this.writer.add('DTP', '292', ...x12Period(period.from, period.to));
  }

  private addBenefit(kind: string, elements: Elements): void {
    this.writer.add('EB', kind, 'IND', ...Array.from({ length: 11 }, (_, index) => elements[index + 3]));
  }

  private addDate(kind: string, date: CalendarDate): void {
    this.writer.add('DTP', kind, 'D8', x12Date(date));
  }
}

/** EB03 to EB13, by number. */
type Elements = Record<number, ElementValue>;

/** EB13 has no qualifier for a revenue code. */
function procedureOf(code: string, modifiers: string[] = []): ElementValue {
  return [/^\d{4}$/.test(code) ? 'ZZ' : 'HC', x12Text(code, 48), ...modifiers.slice(0, 4)];
}

/** EB09 has no code for minutes, so they are given as hours. */
function quantityOf(thousandths: Units, { measure }: LimitBenefit): Elements {
  if (measure === 'dollars') return { 7: x12Amount((thousandths / 10) as Cents) };
  if (measure === 'minutes') return { 9: 'HS', 10: x12Units(Math.floor(thousandths / 60) as Units) };
  return { 9: measure === 'days' ? 'DY' : 'P6', 10: x12Units(thousandths) };
}
