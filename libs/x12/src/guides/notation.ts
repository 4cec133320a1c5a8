import { getOrAdd, required } from '#kernel';
import { shared } from '../reading/segment';
import { SEGMENTS } from './dictionary';
import type { ElementRule, ElementType, LoopEntry, ImplementationGuide, LoopRule, SegmentRule } from './guide';

export interface GuideDescription {
  transaction: string;
  /** Without errata, such as `005010X222`. */
  release: string;
  /** Segments that the shared dictionary lacks or that differ here, in its notation. */
  segments?: Record<string, string>;
  /**
   * What stands between ST and SE. Indentation nests, and commas separate the segments of a line.
   *
   *     [2300] many unit: claim
   *       CLM! 01!<patient control number> 05-3=1|7|8, DTP*090|091 x2, HI~
   *
   * - `[2300]` is a loop, which its first segment opens. A `unit` is handed over, and rejected, alone.
   * - `*090|091` are the qualifiers that tell a segment from its neighbours.
   * - `!` is required; `~` is required, but only warned of; `x2` or `many` allows repeats.
   * - `01` and `05-3` refine an element or component: `!` required, `=A|B` its codes, and `<meaning>` that we
   *   rely on it. A fault in an element that we rely on rejects; in any other it is a warning.
   */
  outline: string;
}

const LOOP = /^\[(\w+)\]([!~]?)(?: (x\d+|many))?( unit)?: (.+)$/;
const SEGMENT = /^([A-Z][A-Z0-9]{1,2})(?:\*([\w|]+))?([!~]?)(?: (x\d+|many))?((?: \d\d.*)?)$/;
const REFINEMENT = / (\d\d)(?:-(\d))?(!?)(?:=([\w|]+))?(?:<([^>]+)>)?/gy;
const ELEMENT = /(?:\(([^)]*)\)|([A-Z]+)(?:(\d+)-)?(\d+)?)(!?)(\^?)/g;
const TYPES: ElementType[] = ['COMPOSITE', 'ID', 'AN', 'N', 'R', 'MONEY', 'UNITS', 'DT', 'TM', 'PERIOD'];

interface Line {
  text: string;
  indent: number;
  children: Line[];
}

/** The outline is compiled when first used, so that a command pays only for the guides that it reads. */
export function defineGuide({ transaction, release, segments, outline }: GuideDescription): ImplementationGuide {
  let root: LoopRule | undefined;
  return {
    transaction,
    release,
    version: release.startsWith('004') ? '4010' : '5010',
    get root() {
      return (root ??= compileRoot(outline, { ...SEGMENTS, ...segments }));
    },
  };
}

function compileRoot(outline: string, dictionary: Record<string, string>): LoopRule {
  const entries = compileEntries(nest(outline), 'header', dictionary);
  return loopRule({ id: '', name: 'header', region: 'header', streamed: true }, entries);
}

function nest(outline: string): Line[] {
  const top: Line = { text: '', indent: -1, children: [] };
  const open = [top];
  for (const sent of outline.split('\n').filter((text) => text.trim())) {
    const line: Line = { text: sent.trim(), indent: sent.search(/\S/), children: [] };
    while ((open.at(-1) ?? top).indent >= line.indent) open.pop();
    (open.at(-1) ?? top).children.push(line);
    open.push(line);
  }
  return top.children;
}

function holdsUnit(line: Line): boolean {
  return Boolean(LOOP.exec(line.text)?.[4]) || line.children.some(holdsUnit);
}

function compileEntries(lines: Line[], region: LoopRule['region'], dictionary: Record<string, string>): LoopEntry[] {
  return lines.flatMap((line) => {
    const match = LOOP.exec(line.text);
    if (!match) {
      if (line.children.length > 0) throw badNotation(line.text);
      return line.text.split(/, (?![^<]*>)/).map((text) => compileSegment(text, dictionary));
    }
    const [, id = '', usage, repeat, unit, name = ''] = match;
    if (unit && region === 'unit') throw badNotation(`a unit within a unit, ${line.text}`);
    const streamed = holdsUnit(line);
    const within = unit ? 'unit' : streamed ? 'ancestor' : region;
    const [opener, ...rest] = compileEntries(line.children, within, dictionary);
    if (!opener || opener.loop) throw badNotation(`a loop with no first segment, ${line.text}`);
    const loop = loopRule({ id: shared(id), name, region: within, streamed }, rest);
    return entry(opener.segment, loop, usage, repeat);
  });
}

function loopRule(
  { id, name, region, streamed }: Pick<LoopRule, 'id' | 'name' | 'region' | 'streamed'>,
  entries: LoopEntry[],
): LoopRule {
  const entriesById = new Map<string, LoopEntry[]>();
  entries.forEach((entry, index) => {
    const before = entries[index - 1];
    const sharesRank = before?.segment.id === entry.segment.id && !before.loop === !entry.loop;
    entry.index = index;
    entry.rank = sharesRank ? before.rank : index;
    getOrAdd(entriesById, entry.segment.id, () => []).push(entry);
  });
  return {
    id,
    name,
    region,
    streamed,
    entries,
    entriesById,
    needed: entries.filter(({ usage }) => usage !== 'optional'),
  };
}

function entry(segment: SegmentRule, loop: LoopRule | null, mark = '', repeat = 'x1'): LoopEntry {
  const usage = mark === '!' ? 'required' : mark === '~' ? 'expected' : 'optional';
  return { segment, loop, usage, max: repeat === 'many' ? Infinity : Number(repeat.slice(1)), index: 0, rank: 0 };
}

function compileSegment(text: string, dictionary: Record<string, string>): LoopEntry {
  const match = SEGMENT.exec(text);
  if (!match) throw badNotation(text);
  const [, id = '', qualifiers, usage, repeat, refinements = ''] = match;
  const elements = compileElements(required(dictionary[id], `segment ${id} in the dictionary`));
  if (refinements.replace(REFINEMENT, '') !== '') throw badNotation(text);
  for (const [, index, component, isRequired, codes, meaning] of refinements.matchAll(REFINEMENT)) {
    const whole = elements[Number(index) - 1];
    const element = component ? whole?.components[Number(component) - 1] : whole;
    if (!element) throw badNotation(text);
    element.required ||= Boolean(isRequired);
    element.codes = codeSet(codes);
    element.meaning = meaning ?? null;
  }
  const segment: SegmentRule = {
    id: shared(id),
    qualifiers: codeSet(qualifiers),
    elements,
    lastRequired: elements.findLastIndex((element) => element.required) + 1,
    reliedOn: refinements.includes('<'),
  };
  return entry(segment, null, usage, repeat);
}

function compileElements(description: string): ElementRule[] {
  return [...description.matchAll(ELEMENT)].map(([text, components, type, min, max, isRequired, repeats]) => {
    const known = TYPES.find((name) => name === (type ?? 'COMPOSITE'));
    if (!known) throw badNotation(text);
    return {
      type: known,
      min: Number(min ?? 1),
      max: Number(max ?? 35),
      required: Boolean(isRequired),
      repeats: Boolean(repeats),
      codes: null,
      meaning: null,
      components: components ? compileElements(components) : [],
    };
  });
}

function codeSet(codes: string | undefined): Set<string> | null {
  return codes ? new Set(codes.split('|').map(shared)) : null;
}

function badNotation(text: string): Error {
  return new Error(`Bad guide notation: ${text}`);
}

/** Places a shared part of an outline at a depth, in spaces. */
export function indented(spaces: number, outline: string): string {
  return outline.replaceAll('\n', `\n${' '.repeat(spaces)}`);
}
