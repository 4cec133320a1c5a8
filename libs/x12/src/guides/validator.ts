import type { TransactionSet, UnitLoop } from '../reading/envelopes';
import { addProblem, type Problem, type ProblemLevel, quoted } from '../reading/problem';
import type { Segment } from '../reading/segment';
import { checkElements } from './element-check';
import type { LoopEntry, ImplementationGuide, LoopRule } from './guide';
import { followsLevel, OpenLoop, qualifierOf, reliesOn } from './open-loop';

/** The segment error codes of an IK3. */
const CODE = { unknown: '1', unexpected: '2', missing: '3', loopRepeats: '4', repeats: '5', order: '7', element: '8' };

const MAX_HELD_BYTES = 16 * 1024 ** 2;
const BYTES_A_SEGMENT = 200;

/**
 * Walks one transaction set through its guide, and builds its loops.
 * A fault of structure rejects the unit that it is in, or else the set. A fault in an element that we rely on
 * rejects its unit, the units beneath its loop, or in the header the set.
 */
export class SetValidator {
  private current: OpenLoop;
  private lastLevel = 0;
  /** From the loops above the units. They go with the next unit, where a clerk can find them. */
  private warnings: Problem[] = [];

  constructor(
    guide: ImplementationGuide,
    private readonly set: TransactionSet,
    /** Null to check only what can reject the set. */
    private readonly onUnit: ((unit: UnitLoop) => void) | null,
  ) {
    this.current = new OpenLoop(guide.root, null);
    set.root = this.current.loop;
  }

  add(segment: Segment): void {
    for (let open: OpenLoop | null = this.current; open; open = open.parent) {
      const entry = open.next(segment);
      if (!entry) continue;
      while (this.current !== open) this.close(segment);
      return this.take(segment, entry);
    }
    this.refuse(segment);
  }

  end(se: Segment): void {
    while (this.current.parent) this.close(se);
    this.advance(Infinity, se);
    for (const warning of this.warnings) addProblem(this.set.problems, warning);
  }

  private take(segment: Segment, entry: LoopEntry): void {
    const open = this.current;
    if (entry.rank > open.rank) this.advance(entry.rank, segment);
    const count = (open.counts[entry.index] = (open.counts[entry.index] ?? 0) + 1);
    if (count === entry.max + 1) {
      const times = entry.max === 1 ? 'once' : `${entry.max} times`;
      const message = `${nameOf(entry)} occurs more than ${times} in ${placeOf(open.rule)}.`;
      this.report(this.structureLevel(), segment, entry.loop ? CODE.loopRepeats : CODE.repeats, message);
    }
    if (entry.loop) this.current = new OpenLoop(entry.loop, open);
    if (segment.id === 'HL') this.checkLevel(segment);
    else if (entry.loop?.streamed && open.lostLevel) addProblem(this.set.problems, open.lostLevel);
    open.lostLevel = null;
    if (this.onUnit || this.current.rule.region === 'header') this.checkElements(segment, entry);
    if (this.onUnit || this.current.rule.region !== 'unit') this.keep(segment, entry);
  }

  private keep(segment: Segment, entry: LoopEntry): void {
    const { holder, loop, parent } = this.current;
    if (holder.size > MAX_HELD_BYTES) return;
    holder.size += segment.length + BYTES_A_SEGMENT;
    loop.segments.push(segment);
    if (entry.loop && !entry.loop.streamed) parent?.loop.children.push(loop);
    if (holder.size > MAX_HELD_BYTES) {
      this.report(this.structureLevel(), segment, CODE.repeats, `There is far too much in ${placeOf(holder.rule)}.`);
    }
  }

  /** Moves on in the current loop, and reports what should have come before. */
  private advance(rank: number, at: Segment): void {
    const open = this.current;
    for (const entry of open.rule.needed) {
      if (entry.rank < open.rank || entry.rank >= rank || open.counts[entry.index]) continue;
      const level = entry.usage === 'required' ? this.structureLevel() : 'warning';
      const message = `${nameOf(entry)} is missing from ${placeOf(open.rule)}.`;
      this.report(level, at, CODE.missing, message, {
        segmentId: entry.segment.id,
        loop: (entry.loop ?? open.rule).id,
      });
    }
    open.rank = rank;
  }

  private close(at: Segment): void {
    const open = this.current;
    this.advance(Infinity, at);
    this.current = open.parent ?? open;
    if (!this.onUnit || open.rule.region !== 'unit' || !open.rule.streamed) return;
    const problems = [...this.warnings.splice(0), ...open.problems];
    for (let above = open.parent; above; above = above.parent) problems.unshift(...above.problems);
    this.onUnit({ set: this.set, loop: open.loop, problems });
  }

  private checkElements(segment: Segment, entry: LoopEntry): void {
    const faults = checkElements(segment, entry.segment);
    if (!faults) return;
    const { rule } = this.current;
    for (const { message, reliedOn, ...element } of faults) {
      const level = !reliedOn ? 'warning' : rule.region === 'header' ? 'set' : 'submission';
      const located = reliedOn ? message : `In ${placeOf(rule)}, ${message}`;
      this.report(level, segment, CODE.element, located, { element });
    }
  }

  /** Nesting says whose claim it is, and so does HL02. Where they disagree, neither can be trusted. */
  private checkLevel(hl: Segment): void {
    const open = this.current;
    const broken = (index: number, message: string) =>
      this.report('set', hl, CODE.element, message, { element: { index, component: 0, code: '7' } });
    const number = /^\d{1,12}$/.test(hl.peek(1)) ? Number(hl.peek(1)) : NaN;
    if (!(number > this.lastLevel)) {
      broken(1, `The HL tree is broken: HL01 is ${quoted(hl.peek(1))} where ${this.lastLevel + 1} comes next.`);
    } else {
      const gap = `HL01 is ${number} where ${this.lastLevel + 1} comes next. Check that nothing was left out.`;
      if (number > this.lastLevel + 1) this.report('warning', hl, CODE.element, gap);
      this.lastLevel = number;
    }
    if (hl.peek(2).replace(/^0+/, '') !== open.level) {
      const actual = open.level ? `it stands under HL ${open.level}` : 'it has none';
      broken(2, `The HL tree is broken: HL02 names ${quoted(hl.peek(2))} as the parent, but ${actual}.`);
    }
    open.level = String(number);
  }

  /** A segment for which the guide has no place from here on. */
  private refuse(segment: Segment): void {
    const { rule, holder } = this.current;
    if (!/^[A-Z][A-Z0-9]{1,2}$/.test(segment.id)) {
      const message = `A segment in ${placeOf(rule)} does not start with a segment id. Check for a stray terminator.`;
      return this.report(this.structureLevel(), segment, CODE.unknown, message);
    }
    const qualifier = /^(HL|NM1|N1|REF|DTP|DTM|AMT|HI)$/.test(segment.id) ? qualifierOf(segment) : '';
    const name = /^\w{1,3}$/.test(qualifier) && segment.id !== 'HL' ? `${segment.id}*${qualifier}` : segment.id;
    if (segment.id === 'HL') {
      const message = `The HL tree is broken: a level of kind ${quoted(qualifier)} cannot stand here.`;
      return this.report('set', segment, CODE.unexpected, message);
    }
    const alike = rule.entriesById.get(segment.id)?.filter(({ loop }) => !loop) ?? [];
    const isExtra = alike.some(({ rank }) => rank >= this.current.rank);
    if (isExtra && !reliesOn(rule.region === 'unit' ? holder.rule : rule, segment, 'anywhere within')) {
      return this.report(
        'warning',
        segment,
        CODE.unexpected,
        `${name} is not used in ${placeOf(rule)} and was ignored.`,
      );
    }
    const fault = alike.length > 0 ? 'is out of order' : 'does not belong';
    const code = alike.length > 0 ? CODE.order : CODE.unexpected;
    this.report(this.structureLevel(), segment, code, `Segment ${name} ${fault} in ${placeOf(rule)}.`);

    if (rule.region === 'unit' && holder.parent?.rule.region === 'ancestor') this.doubt(holder.parent, segment, name);
  }

  /** A stray segment may be the next subscriber's, whose claims must not be paid for the one before. */
  private doubt(above: OpenLoop, segment: Segment, name: string): void {
    const cause = `the ${name} at segment ${segment.number} has no HL before it.`;
    if (followsLevel(above.rule, segment)) {
      above.lostLevel ??= this.problem('set', segment, CODE.unexpected, `The HL tree is broken: ${cause}`);
    }
    if (above.problems.length === 0 && reliesOn(above.rule, segment, 'here')) {
      above.problems.push(
        this.problem('submission', segment, CODE.unexpected, `It is unclear whom this is for: ${cause}`),
      );
    }
  }

  private structureLevel(): ProblemLevel {
    return this.current.rule.region === 'unit' ? 'submission' : 'set';
  }

  private report(level: ProblemLevel, at: Segment, code: string, message: string, place?: Partial<Problem['place']>) {
    const { rule, holder } = this.current;
    const problem = this.problem(level, at, code, message, place);
    if (level === 'set' || rule.region === 'header') addProblem(this.set.problems, problem);
    else if (!this.onUnit) return;
    else addProblem(level === 'warning' && rule.region === 'ancestor' ? this.warnings : holder.problems, problem);
  }

  private problem(level: ProblemLevel, at: Segment, segmentCode: string, message: string, place = {}): Problem {
    const here = { segmentId: at.id.slice(0, 4), position: at.position, loop: this.current.rule.id || null };
    return { level, segment: at.number, message, code: '5', place: { ...here, segmentCode, ...place } };
  }
}

function nameOf({ segment, loop }: LoopEntry): string {
  const [qualifier, other] = segment.qualifiers ?? [];
  const id = qualifier && !other && segment.id !== 'HL' ? `${segment.id}*${qualifier}` : segment.id;
  if (loop) return `The ${loop.name} (loop ${loop.id}, ${id})`;
  const meaning = segment.elements.flatMap((element) => [element, ...element.components]).find((rule) => rule.meaning);
  return meaning ? `Segment ${id}, with the ${meaning.meaning},` : `Segment ${id}`;
}

function placeOf({ id, name }: LoopRule): string {
  return id ? `the ${name} (loop ${id})` : 'the transaction set';
}
