import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { BOARDS, CODE_SETS, PRACTITIONERS, CONTRACTS, LIMITS, PROCEDURES, PROVIDERS, RATES } from '#contracts';
import { ELIGIBILITY, FEE_SCALES, INSURANCE, MEMBERS, PLANS } from '#membership';

const ROOT = join(__dirname, '../..');
const namesOf = (columns) => columns.map(({ name }) => name);

// A column that was meant to choose, but has `@RecordField`, would give its row to every claim.
it.each([
  [RATES, ['from', 'to', 'rate', 'basis', 'after_units']],
  [CONTRACTS, ['contract', 'from', 'to', 'withhold_percent', 'schedule', 'percent', 'program', 'priority']],
  [LIMITS, ['procedure', 'period', 'units', 'from', 'to', 'measure', 'per', 'modifiers', 'beyond', 'source']],
])('only the terms of a row take no part in choosing it (%#)', (record, terms) => {
  expect(namesOf(record.columns.filter(({ chooser }) => !chooser))).toEqual(terms);
});

describe('the manual', () => {
  const manual = readFileSync(join(ROOT, 'docs/board-setup.md'), 'utf8');
  /** For each table of the manual that has a row for the record, the names that each cell lists. */
  const rowsOn = ({ name }) =>
    [...manual.matchAll(new RegExp(`^\\| \`${name}\` +\\|(.*)\\|$`, 'gm'))].map(([, cells]) =>
      cells.split('|').map((text) => text.replace(/\(.*?\)/g, '').match(/\w+/g)),
    );

  it('lists the required and the optional columns of each file', () => {
    for (const record of [
      BOARDS,
      PLANS,
      FEE_SCALES,
      PROVIDERS,
      PROCEDURES,
      CONTRACTS,
      RATES,
      LIMITS,
      MEMBERS,
      ELIGIBILITY,
      PRACTITIONERS,
      CODE_SETS,
      INSURANCE,
    ]) {
      const columns = [true, false].map((is) => namesOf(record.columns.filter(({ required }) => required === is)));
      expect(rowsOn(record)[0]).toEqual(columns);
    }
  });

  it('gives the key of each dated file', () => {
    for (const record of [FEE_SCALES, CONTRACTS, RATES, LIMITS, ELIGIBILITY, PRACTITIONERS, CODE_SETS, INSURANCE]) {
      const key = namesOf(record.columns.filter(({ chooser, separates }) => chooser ?? separates));
      expect(rowsOn(record)[1][0]).toEqual(expect.arrayContaining(key));
    }
  });
});

it('does not compile a declaration that disagrees with its type, or a query that leaves out a chooser', () => {
  const source = `
    import type { Cents, Units } from '#kernel';
    import { type Chooser, ChooserField, RecordField, type RecordQuery } from '#reference';
    import { cell, column, optional } from '#tabular';
    class Sound {
      @ChooserField(optional(cell.code())) place!: Chooser<string | null>;
      @RecordField(column(cell.price)) fee!: Cents;
    }
    class Unsound {
      @RecordField(column(cell.price)) units!: Units; // refused
      @RecordField(optional(cell.code())) neverNull!: string; // refused
      @RecordField(column(cell.percent)) bare!: number; // refused
      @RecordField(optional(cell.code())) neverMatched!: Chooser<string | null>; // refused
      @ChooserField(optional(cell.code())) neverAsked!: string | null; // refused
      @ChooserField(optional(cell.code())) neverEmpty!: Chooser<string>; // refused
      @ChooserField(optional(cell.code())) askedAmiss!: Chooser<string | null, number>; // refused
    }
    const whole: RecordQuery<Sound> = { date: '2026-07-01', place: null };
    const partial: RecordQuery<Sound> = { date: '2026-07-01' }; // refused`;
  const path = join(ROOT, 'libs/sample.ts');
  const { options } = ts.convertCompilerOptionsFromJson(
    ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile).config.compilerOptions,
    ROOT,
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === path ? source : ts.sys.readFile(name));
  const program = ts.createProgram([path], { ...options, baseUrl: ROOT }, host);
  const file = program.getSourceFile(path);
  const faulty = program
    .getSemanticDiagnostics(file)
    .map(({ start }) => file.getLineAndCharacterOfPosition(start).line);
  expect(faulty).toEqual(source.split('\n').flatMap((text, line) => (text.endsWith('// refused') ? [line] : [])));
});
