import { UNREADABLE } from '#bytes';
import { type Cents, parseMoney, parseUnits, type Units } from '#kernel';
import { quoted } from '../reading/problem';
import { readDate, type Segment } from '../reading/segment';
import type { ElementRule, SegmentRule } from './guide';

export interface ElementFault {
  index: number;
  /** 0 for a simple element. */
  component: number;
  /** The error code of an IK4. */
  code: string;
  message: string;
  reliedOn: boolean;
}

/** The most that the 5010 guides allow in an amount. Sums of such amounts stay exact. */
export const MAX_AMOUNT = 99_999_999_99 as Cents;
export const MAX_UNITS = 999_999_999 as Units;

type Complaint = readonly [code: string, what: string];

const MISSING: Complaint = ['1', 'is missing'];

/** Null when all is well, which is the case to be quick about. */
export function checkElements(segment: Segment, { elements, lastRequired }: SegmentRule): ElementFault[] | null {
  let faults: ElementFault[] | null = null;
  const sent = segment.elementCount;
  const last = Math.max(lastRequired, Math.min(sent, elements.length));
  for (let index = 1; index <= last; index++) {
    const rule = elements[index - 1] as ElementRule;
    if (rule.type !== 'COMPOSITE') {
      const complaint = checkElement(segment, index, 0, rule);
      if (complaint) (faults ??= []).push(fault(segment, index, 0, rule, complaint));
    } else if (rule.required || hasContent(segment, index)) {
      for (let component = 1; component <= rule.components.length; component++) {
        const part = rule.components[component - 1] as ElementRule;
        const complaint = checkElement(segment, index, component, part);
        if (complaint) (faults ??= []).push(fault(segment, index, component, part, complaint));
      }
    }
  }
  for (let index = elements.length + 1; index <= sent; index++) {
    if (segment.lengthOf(index) === 0) continue;
    const message = `${segment.id} has more than its ${elements.length} elements.`;
    return [...(faults ?? []), { index, component: 0, code: '3', message, reliedOn: false }];
  }
  return faults;
}

function hasContent(segment: Segment, index: number): boolean {
  if (segment.lengthOf(index) === 0) return false;
  return (
    segment.lengthOf(index, 1) > 0 || segment.peek(index).replaceAll(segment.delimiters.component, '').trim() !== ''
  );
}

function checkElement(segment: Segment, index: number, component: number, rule: ElementRule): Complaint | undefined {
  const length = segment.lengthOf(index, component);
  if (length === 0) return rule.required ? MISSING : undefined;
  if (rule.repeats)
    return segment
      .repeats(index)
      .map((repeat) => checkValue(repeat, rule, ''))
      .find(Boolean);
  if (rule.codes) return checkCode(segment.code(index, component), rule.codes);
  if (!rule.meaning && (rule.type === 'AN' || rule.type === 'ID')) return checkLength(length, rule);
  return checkValue(segment.peek(index, component), rule, rule.type === 'PERIOD' ? segment.code(index - 1) : '');
}

function checkCode(code: string, codes: ReadonlySet<string>): Complaint | undefined {
  return codes.has(code) ? undefined : ['7', `must be ${[...codes].join(' or ')}`];
}

function checkValue(value: string, rule: ElementRule, format: string): Complaint | undefined {
  switch (rule.type) {
    case 'MONEY':
      return checkNumber(parseMoney(value), MAX_AMOUNT, 'an amount in dollars and cents');
    case 'UNITS':
      return checkNumber(parseUnits(value), MAX_UNITS, 'a number with at most three decimals');
    case 'DT':
      return readDate(value) ? undefined : ['8', 'is not a real date in the form CCYYMMDD'];
    case 'PERIOD':
      return checkPeriod(value, format);
    case 'TM':
      return /^([01]\d|2[0-3])[0-5]\d([0-5]\d\d{0,2})?$/.test(value) ? undefined : ['9', 'is not a time (HHMM)'];
    case 'N':
      return /^-?\d+$/.test(value) ? checkLength(value.length, rule) : ['6', 'is not a whole number'];
    case 'R':
      return /^-?(\d+\.?\d*|\.\d+)$/.test(value)
        ? checkLength(value.replace(/[-.]/g, '').length, rule)
        : ['6', 'is not a number'];
    default:
      if (rule.codes) return checkCode(value, rule.codes);
      if (rule.meaning && value.includes(UNREADABLE)) return ['6', 'holds a character that cannot be read'];
      return checkLength(value.length, rule);
  }
}

function checkLength(length: number, { min, max }: ElementRule): Complaint | undefined {
  if (length < min) return ['4', `is shorter than ${min} characters`];
  return length > max ? ['5', `is longer than ${max} character${max === 1 ? '' : 's'}`] : undefined;
}

function checkNumber(scaled: number | undefined, max: number, expected: string): Complaint | undefined {
  if (scaled === undefined) return ['6', `is not ${expected}`];
  return Math.abs(scaled) > max ? ['5', 'is too large'] : undefined;
}

function checkPeriod(value: string, format: string): Complaint | undefined {
  if (format === 'TM') return /^\d{4}$/.test(value) ? undefined : ['9', 'is not a time (HHMM)'];
  if (format === 'DT') {
    return /^\d{12}$/.test(value) && readDate(value.slice(0, 8)) ? undefined : ['8', 'is not a real date and time'];
  }
  if (format !== 'RD8' || value.length === 8)
    return readDate(value) ? undefined : ['8', 'is not a real date in the form CCYYMMDD'];
  const from = readDate(value.slice(0, 8));
  const to = value[8] === '-' ? readDate(value.slice(9)) : undefined;
  if (!from || !to) return ['8', 'is not a range of real dates in the form CCYYMMDD-CCYYMMDD'];
  return from > to ? ['8', 'ends before it starts'] : undefined;
}

function fault(segment: Segment, index: number, component: number, rule: ElementRule, [code, what]: Complaint) {
  const name = `${segment.id}${String(index).padStart(2, '0')}${component ? `-${component}` : ''}`;
  const subject = rule.meaning ? `The ${rule.meaning} (${name})` : name;
  const value = segment.peek(index, component);
  // A stray separator can move a name or an SSN into any element of these segments.
  const personal = rule.type === 'AN' || ['NM1', 'DMG', 'HI', 'N3', 'N4', 'PER', 'PAT', 'INS'].includes(segment.id);
  const message = `${subject} ${what}${value === '' || personal ? '' : `: ${quoted(value)} was sent`}.`;
  return { index, component, code, message, reliedOn: rule.meaning !== null };
}
