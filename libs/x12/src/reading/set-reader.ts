import { SetValidator } from '../guides/validator';
import { noClaimTotals } from './claim-totals';
import type { FunctionalGroup, TransactionSet, X12Event } from './envelopes';
import { chooseGuide } from './guide-choice';
import { sameControlNumber } from './isa-check';
import { addProblem, quoted } from './problem';
import type { X12ReadOptions } from './read-options';
import type { Segment } from './segment';

/** Reads from ST to SE: counts the segments, and passes them to the validator of the set's guide. */
export class SetReader {
  readonly set: TransactionSet;
  private readonly validator: SetValidator | null = null;
  private position = 1;

  constructor(st: Segment, group: FunctionalGroup, ordinal: number, options: X12ReadOptions, events: X12Event[]) {
    const choice = chooseGuide(options.guides, st.code(1), group.release, st.code(3));
    const set: TransactionSet = (this.set = {
      ordinal,
      segment: st.number,
      group,
      transaction: st.code(1),
      controlNumber: st.text(2),
      release: st.code(3) || group.release,
      guide: 'message' in choice ? null : choice,
      root: null,
      problems: [],
      totals: noClaimTotals(),
    });
    if (!/^.{1,9}$/.test(set.controlNumber))
      this.fault(st.number, '7', 'ST02 must be a control number of 4 to 9 characters.');
    if ('message' in choice) {
      this.fault(st.number, choice.code, choice.message);
      return;
    }
    const wantsUnits = options.wantsUnits?.(set) ?? true;
    this.validator = new SetValidator(choice, set, wantsUnits ? (unit) => events.push({ kind: 'unit', unit }) : null);
  }

  add(segment: Segment): void {
    segment.position = ++this.position;
    this.validator?.add(segment);
  }

  end(se: Segment): void {
    se.position = ++this.position;
    this.validator?.end(se);
    if (!/^\d+$/.test(se.peek(1)) || Number(se.peek(1)) !== this.position) {
      const said = /^\d{1,10}$/.test(se.peek(1)) ? se.peek(1) : quoted(se.peek(1));
      const message = `SE01 says that the set has ${said} segments, but it has ${this.position}.`;
      const place = { segmentId: 'SE', position: this.position, loop: null, segmentCode: '8' };
      const element = { index: 1, component: 0, code: '7' };
      // First in the list, since it is often the cause of the rest.
      this.set.problems.unshift({ level: 'set', segment: se.number, code: '4', message, place: { ...place, element } });
    }
    if (!sameControlNumber(se.text(2), this.set.controlNumber)) {
      const numbers = `ST02 is ${quoted(this.set.controlNumber)} and SE02 is ${quoted(se.text(2))}`;
      this.fault(se.number, '3', `The set's control numbers differ: ${numbers}.`);
    }
  }

  endWithoutTrailer(segment: number): void {
    this.fault(segment, '2', `Transaction set ${quoted(this.set.controlNumber)} has no SE segment to end it.`);
  }

  private fault(segment: number, code: string, message: string): void {
    addProblem(this.set.problems, { level: 'set', segment, code, message });
  }
}
