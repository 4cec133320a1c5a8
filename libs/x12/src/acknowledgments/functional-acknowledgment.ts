import { unique } from '#kernel';
import type { FunctionalGroup, TransactionSet } from '../reading/envelopes';
import { isFault, type Problem, type ProblemPlace } from '../reading/problem';
import type { InterchangeWriter } from '../writing/interchange-writer';
import { x12Text } from '../writing/segment-text';
import { replyGroup } from './reply';

export type AcknowledgedGroup = Omit<FunctionalGroup, 'interchange' | 'sets' | 'version'>;
export type AcknowledgedSet = Pick<TransactionSet, 'transaction' | 'controlNumber' | 'release' | 'problems'>;

/** The sets that an AK2 may name. Any other is only counted as rejected. */
const NAMEABLE_SETS = ['270', '271', '276', '277', '278', '820', '834', '835', '837'];
const MAX_POSITION = 999_999;

/** The 999, or in a 4010 interchange the 997, that answers one group. It echoes none of the sender's data. */
export class FunctionalAcknowledgment {
  private received = 0;
  private accepted = 0;
  private readonly is999: boolean;

  constructor(
    private readonly writer: InterchangeWriter,
    group: AcknowledgedGroup,
  ) {
    this.is999 = writer.options.version === '5010';
    writer.beginGroup(replyGroup(group, 'FA', this.is999 ? '005010X231A1' : '004010'));
    writer.beginSet(this.is999 ? '999' : '997');
    const release = this.is999 ? x12Text(group.release, 12) || '005010' : null;
    writer.add('AK1', group.functionalId, group.controlNumber, release);
  }

  addSet(set: AcknowledgedSet): void {
    const faults = set.problems.filter(isFault);
    this.received += 1;
    if (faults.length === 0) this.accepted += 1;
    if (!NAMEABLE_SETS.includes(set.transaction)) return;
    const controlNumber = x12Text(set.controlNumber, 9).padStart(4, '0');
    this.writer.add('AK2', set.transaction, controlNumber, this.is999 ? x12Text(set.release, 35) : null);
    for (const place of faults.flatMap((fault) => fault.place ?? []).sort((a, b) => a.position - b.position)) {
      this.addPlace(place);
    }
    const codes = unique(faults.map((fault) => this.codeOf(fault))).slice(0, 5);
    this.writer.add(this.is999 ? 'IK5' : 'AK5', faults.length === 0 ? 'A' : 'R', ...codes);
  }

  end(): void {
    const verdict = this.accepted === this.received ? 'A' : this.accepted === 0 ? 'R' : 'P';
    this.writer.add('AK9', verdict, this.received, this.received, this.accepted);
  }

  private addPlace({ segmentId, position, loop, segmentCode, element }: ProblemPlace): void {
    const id = /^[A-Z0-9]{2,3}$/.test(segmentId) ? segmentId : 'ZZZ';
    const at = Math.min(position, MAX_POSITION);
    // The element holds four characters, so loop 2010AA is given as 2010.
    this.writer.add(this.is999 ? 'IK3' : 'AK3', id, at, loop?.slice(0, 4), segmentCode);
    if (!element) return;
    this.writer.add(
      this.is999 ? 'IK4' : 'AK4',
      [Math.min(element.index, 99), element.component || null],
      '',
      element.code,
    );
  }

  /** The 997 has no code for an unsupported guide, only for an unsupported set. */
  private codeOf({ code = '5' }: Problem): string {
    return code === 'I6' && !this.is999 ? '1' : code;
  }
}
