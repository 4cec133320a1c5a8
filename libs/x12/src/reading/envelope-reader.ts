import { plus } from '#kernel';
import { billedAmount } from '../claims/read-submission';
import { type ClaimTotals, noClaimTotals } from './claim-totals';
import type { FunctionalGroup, Interchange, X12Event } from './envelopes';
import type { InterchangeStart } from './interchange-start';
import { checkIsa, readHeader, sameControlNumber } from './isa-check';
import { addProblem, quoted } from './problem';
import type { X12ReadOptions } from './read-options';
import type { Segment } from './segment';
import { SetReader } from './set-reader';

const NO_ISA = 'The ISA segment that must begin an interchange is missing or cannot be read.';

/** Follows ISA, GS and ST to their trailers, and checks their counts and control numbers. */
export class EnvelopeReader {
  interchanges = 0;
  private sets = 0;
  private interchange: Interchange | null = null;
  private group: FunctionalGroup | null = null;
  private set: SetReader | null = null;
  private isa12 = '';
  private groupsInInterchange = 0;
  private setsBeforeInterchange = 0;
  private lastSegment = 0;
  private wasOutsideSet = false;

  constructor(
    private readonly options: X12ReadOptions,
    private readonly events: X12Event[],
  ) {}

  begin(isa: Segment | null, irregular: InterchangeStart['irregular'], part: string | null): void {
    this.endWithoutTrailer();
    const segment = isa?.number ?? this.lastSegment + 1;
    this.interchange = {
      ordinal: ++this.interchanges,
      segment,
      part,
      header: isa && readHeader(isa),
      problems: isa ? checkIsa(isa, irregular) : [{ level: 'interchange', segment, code: '022', message: NO_ISA }],
      totals: noClaimTotals(),
    };
    this.isa12 = isa?.text(12) ?? '';
    this.lastSegment = segment;
    this.groupsInInterchange = 0;
    this.setsBeforeInterchange = this.sets;
    this.wasOutsideSet = false;
    this.events.push({ kind: 'interchange', interchange: this.interchange });
  }

  add(segment: Segment): void {
    const { interchange, set } = this;
    if (!interchange) return;
    this.lastSegment = segment.number;
    switch (segment.id) {
      case 'GS':
        return this.beginGroup(segment, interchange);
      case 'ST':
        return this.beginSet(segment);
      case 'SE':
        return set ? this.endSet(segment) : this.outsideSet(segment);
      case 'GE':
        return this.group ? this.endGroup(segment) : this.outsideSet(segment);
      case 'IEA':
        return this.endInterchange(segment, interchange);
      case 'CLM':
      case 'SV1':
      case 'SV2':
      case 'SV3':
        count(segment, interchange.totals, set?.set.totals);
    }
    if (set) set.add(segment);
    else if (segment.id !== 'TA1') this.outsideSet(segment);
  }

  /** At the end of a file, or at the next ISA. */
  endWithoutTrailer(): void {
    const { interchange } = this;
    if (!interchange) return;
    if (interchange.header) {
      const where = `The interchange stops at segment ${this.lastSegment} with no IEA to end it`;
      this.fault('023', `${where}: the file was cut short. Send the whole file again.`);
    }
    // That its set and group have no trailers either needs no saying.
    if (interchange.header) this.closeSet();
    this.endGroup(null, false);
    this.events.push({ kind: 'interchangeEnd', interchange });
    this.interchange = null;
  }

  private beginGroup(gs: Segment, interchange: Interchange): void {
    this.endGroup(null);
    const release = gs.code(8);
    const sentAs = /^00[45]/.test(release) ? release : this.isa12;
    this.group = {
      interchange,
      functionalId: gs.code(1),
      sender: gs.text(2),
      receiver: gs.text(3),
      controlNumber: gs.text(6),
      release,
      version: sentAs.startsWith('004') ? '4010' : '5010',
      sets: 0,
    };
    this.groupsInInterchange += 1;
    if (!/^[A-Z]{2}$/.test(gs.code(1))) this.fault('024', `GS01 is ${quoted(gs.text(1))}, which is no kind of group.`);
    if (!/^\d{1,9}$/.test(gs.text(6))) {
      this.fault('024', `GS06, the group's control number, is ${quoted(gs.text(6))}. It must be 1 to 9 digits.`);
    }
    if (interchange.header && release && !release.startsWith(this.isa12)) {
      const message = `ISA12 says version ${quoted(this.isa12)} but GS08 says ${quoted(release)}. GS08 was followed.`;
      addProblem(interchange.problems, { level: 'warning', segment: gs.number, message });
    }
    this.events.push({ kind: 'group', group: this.group });
  }

  private beginSet(st: Segment): void {
    this.endSet(null);
    if (!this.group) return this.outsideSet(st);
    this.group.sets += 1;
    this.wasOutsideSet = false;
    this.set = new SetReader(st, this.group, ++this.sets, this.options, this.events);
    this.events.push({ kind: 'set', set: this.set.set });
  }

  private endSet(se: Segment | null): void {
    if (se) this.set?.end(se);
    else this.set?.endWithoutTrailer(this.lastSegment);
    this.closeSet();
  }

  private closeSet(): void {
    if (this.set) this.events.push({ kind: 'setEnd', set: this.set.set });
    this.set = null;
  }

  private endGroup(ge: Segment | null, expectsTrailer = true): void {
    this.endSet(null);
    const { group } = this;
    if (!group) return;
    if (ge && !sameControlNumber(ge.text(2), group.controlNumber)) {
      const numbers = `GS06 is ${quoted(group.controlNumber)} and GE02 is ${quoted(ge.text(2))}`;
      this.fault('024', `The group's control numbers differ: ${numbers}.`);
    }
    if (ge && !sameControlNumber(ge.text(1), String(group.sets))) {
      this.fault('024', `GE01 counts ${quoted(ge.text(1))} transaction sets, but the group has ${group.sets}.`);
    }
    if (!ge && expectsTrailer) this.fault('024', `Group ${quoted(group.controlNumber)} has no GE segment to end it.`);
    this.events.push({ kind: 'groupEnd', group });
    this.group = null;
  }

  private endInterchange(iea: Segment, interchange: Interchange): void {
    this.endGroup(null);
    const { header } = interchange;
    if (header && !sameControlNumber(iea.text(2), header.controlNumber)) {
      const numbers = `ISA13 is ${quoted(header.controlNumber)} and IEA02 is ${quoted(iea.text(2))}`;
      this.fault('001', `The interchange's control numbers differ: ${numbers}.`);
    }
    if (!sameControlNumber(iea.text(1), String(this.groupsInInterchange))) {
      const counted = quoted(iea.text(1));
      this.fault('021', `IEA01 counts ${counted} groups, but the interchange has ${this.groupsInInterchange}.`);
    }
    if (this.sets === this.setsBeforeInterchange && !this.wasOutsideSet) {
      this.fault('024', 'The interchange holds no transaction set: at most a TA1 acknowledgment.');
    }
    this.events.push({ kind: 'interchangeEnd', interchange });
    this.interchange = null;
  }

  /** It may be part of a claim, so it cannot be passed over. One message covers a run of them. */
  private outsideSet(segment: Segment): void {
    if (!this.wasOutsideSet && this.interchange?.header) {
      const missing = this.group ? 'an ST' : 'a GS';
      this.fault('022', `Segment ${quoted(segment.id)} stands outside its envelope: ${missing} is missing before it.`);
    }
    this.wasOutsideSet = true;
  }

  private fault(code: string, message: string): void {
    if (!this.interchange) return;
    addProblem(this.interchange.problems, { level: 'interchange', segment: this.lastSegment, code, message });
  }
}

function count(segment: Segment, interchange: ClaimTotals, set: ClaimTotals = noClaimTotals()): void {
  if (segment.id === 'CLM') {
    const billed = billedAmount(segment);
    interchange.submissions += 1;
    interchange.billed = plus(interchange.billed, billed);
    set.submissions += 1;
    set.billed = plus(set.billed, billed);
  } else {
    interchange.lines += 1;
    set.lines += 1;
  }
}
