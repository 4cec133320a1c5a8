import { type CalendarDate, compactDate } from '#kernel';
import { type ElementValue, segmentText, x12Text } from './segment-text';

export type X12Version = '4010' | '5010';

export interface InterchangeOptions {
  version: X12Version;
  /** ISA06, and GS02 unless the group names another. */
  sender: string;
  /** ISA08, and GS03 unless the group names another. */
  receiver: string;
  /** ISA05 and ISA07; `ZZ` by default. */
  senderQualifier?: string;
  receiverQualifier?: string;
  /** ISA13 and the first GS06. Past nine digits it wraps round to 1. */
  controlNumber: number;
  date: CalendarDate;
  /** `HHMM`; `0000` by default. */
  time?: string;
  /** ISA15 `T`. */
  test?: boolean;
}

export interface GroupOptions {
  /** GS01, such as `HP` for an 835. */
  functionalId: string;
  /** GS08, such as `005010X221A1`. */
  guide: string;
  sender?: string;
  receiver?: string;
}

const CONTROL_NUMBERS = 999_999_999;

/**
 * Writes one interchange, and keeps its counts and control numbers.
 * Call `take` whenever you like to pass on the text so far, and `end` for the rest.
 *
 *     const writer = new InterchangeWriter({ version: '5010', sender: '25B', receiver: '10045', controlNumber, date });
 *     writer.beginGroup({ functionalId: 'HP', guide: '005010X221A1' }).beginSet('835');
 *     writer.add('CLP', x12Text(patientControlNumber, 38), '1', x12Amount(billed), x12Amount(net));
 *     const text = writer.end();
 */
export class InterchangeWriter {
  private text: string;
  private groups = 0;
  private setsInGroup = 0;
  private sets = 0;
  private segmentsInSet = 0;
  private levels = 0;
  private group: GroupOptions | null = null;

  constructor(readonly options: InterchangeOptions) {
    const { version, sender, receiver, senderQualifier = 'ZZ', receiverQualifier = 'ZZ', date, test } = options;
    const fixed = (value: string, width: number) => x12Text(value, width).padEnd(width);
    const parties = [fixed(senderQualifier, 2), fixed(sender, 15), fixed(receiverQualifier, 2), fixed(receiver, 15)];
    const noSecurity = ['00', fixed('', 10), '00', fixed('', 10)];
    const standard = version === '5010' ? ['^', '00501'] : ['U', '00401'];
    const control = [this.isa13, '0', test ? 'T' : 'P', ':'];
    const when = [compactDate(date).slice(2), this.time];
    this.text = `${['ISA', ...noSecurity, ...parties, ...when, ...standard, ...control].join('*')}~\n`;
  }

  get time(): string {
    return this.options.time ?? '0000';
  }

  /** How many characters `take` would give. */
  get pending(): number {
    return this.text.length;
  }

  /** Ends the open group, if any. */
  beginGroup(group: GroupOptions): this {
    this.endGroup();
    this.group = group;
    this.groups += 1;
    this.setsInGroup = 0;
    const party = (id: string) => x12Text(id, 15).padStart(2, '0');
    const parties = [party(group.sender ?? this.options.sender), party(group.receiver ?? this.options.receiver)];
    const when = [compactDate(this.options.date), this.time];
    return this.add('GS', group.functionalId, ...parties, ...when, this.gs06, 'X', group.guide);
  }

  /** Ends the open set, if any. ST03 names the guide in 5010, except in the 835, whose guide does not use it. */
  beginSet(transaction: string): this {
    if (!this.group) throw new Error('A transaction set needs a group');
    this.endSet();
    this.sets += 1;
    this.setsInGroup += 1;
    this.levels = 0;
    const namesGuide = this.options.version === '5010' && transaction !== '835';
    this.add('ST', transaction, this.st02, namesGuide ? this.group.guide : null);
    this.segmentsInSet = 1;
    return this;
  }

  add(id: string, ...elements: ElementValue[]): this {
    this.text += segmentText(id, elements);
    if (this.segmentsInSet > 0) this.segmentsInSet += 1;
    return this;
  }

  /** Writes the next HL and returns its number, for its children to name as their parent. */
  addLevel(parent: number | null, levelCode: string, hasChildren?: boolean): number {
    this.levels += 1;
    this.add('HL', this.levels, parent, levelCode, hasChildren === undefined ? null : Number(hasChildren));
    return this.levels;
  }

  /** The text written since the last call. */
  take(): string {
    const text = this.text;
    this.text = '';
    return text;
  }

  /** Closes whatever is open, and gives the text not yet taken. */
  end(): string {
    this.endGroup();
    return this.add('IEA', this.groups, this.isa13).take();
  }

  private endSet(): void {
    if (this.segmentsInSet > 0) this.add('SE', this.segmentsInSet + 1, this.st02);
    this.segmentsInSet = 0;
  }

  private endGroup(): void {
    this.endSet();
    if (this.group) this.add('GE', this.setsInGroup, this.gs06);
    this.group = null;
  }

  private get isa13(): string {
    return String(inNineDigits(this.options.controlNumber)).padStart(9, '0');
  }

  private get gs06(): number {
    return inNineDigits(this.options.controlNumber + this.groups - 1);
  }

  private get st02(): string {
    return String(this.sets).padStart(4, '0');
  }
}

/** Wraps round to 1, never to 0. */
function inNineDigits(controlNumber: number): number {
  return ((Math.max(controlNumber, 1) - 1) % CONTROL_NUMBERS) + 1;
}
