import { Max } from 'class-validator';
import { Column } from 'typeorm';
import { cell, column, Findings, optional, readFields, withDefault } from '#tabular';
import { secret } from '../secrets';
import { NotBeforeFrom, PERIOD } from './period';
import { ChooserField, RecordField } from './record-field';
import { defineRecord } from './reference-record';
import { RowChoice } from './row-choice';

/** A fee schedule with more choosers than rates have, declared in another order than their precedence. */
class Fee {
  @ChooserField(column(cell.procedureCode), { words: String }) procedure;
  @ChooserField(optional(cell.code())) servicePlace;
  @ChooserField(optional(cell.code()), { precedence: 2 }) level;
  @ChooserField(optional(cell.modifier), { precedence: 1, words: String }) modifier;
  @ChooserField(withDefault(cell.listOf(cell.modifier), []), { precedence: 1 }) modifiers;
  @ChooserField(optional(cell.wholeNumber(0, 150)), { fits: (least, age) => age >= least }) @Max(65) age;
  @RecordField(PERIOD.from) from;
  @RecordField(PERIOD.to) @NotBeforeFrom() to;
  @RecordField(column(cell.price, 'amount')) fee;
  @RecordField(optional(secret(cell.bankAccount))) account;
}

const FEES = defineRecord('fees', Fee);
const CHOICE = new RowChoice(FEES);

const ANY = { procedure: 'H0004', servicePlace: null, level: null, modifier: null, modifiers: [], age: null };
const fee = (values) => ({ ...ANY, from: '2026-01-01', to: null, fee: 100, account: null, ...values });
const line = (values) => ({ ...ANY, age: 10, date: '2026-07-01', ...values });

describe('the row that is chosen', () => {
  const rows = {
    general: fee({}),
    home: fee({ servicePlace: '12' }),
    doctor: fee({ level: 'MD' }),
    doctorAtHome: fee({ level: 'MD', servicePlace: '12' }),
    group: fee({ modifier: 'HQ' }),
    remoteGroup: fee({ modifiers: ['GT', 'HQ'] }),
    adult: fee({ age: 18 }),
    august: fee({ servicePlace: '03', from: '2026-08-01', to: '2026-08-31' }),
  };

  it.each([
    ['general', {}],
    ['general', { servicePlace: '11' }],
    ['home', { servicePlace: '12' }],
    ['doctorAtHome', { servicePlace: '12', level: 'MD' }],
    ['doctor', { servicePlace: '11', level: 'MD' }],
    ['group', { servicePlace: '12', level: 'MD', modifier: 'HQ', modifiers: ['HQ'] }],
    ['remoteGroup', { modifier: 'HQ', modifiers: ['HQ', 'U1', 'GT'] }],
    ['general', { modifier: 'GT', modifiers: ['GT'] }],
    ['general', { age: 17 }],
    ['adult', { age: 18 }],
    ['home', { age: 18, servicePlace: '12' }],
    ['general', { servicePlace: '03', date: '2026-07-31' }],
    ['august', { servicePlace: '03', date: '2026-08-01' }],
    ['august', { servicePlace: '03', date: '2026-08-31' }],
    ['general', { servicePlace: '03', date: '2026-09-01' }],
    ['none', { procedure: 'H0031' }],
    ['none', { date: '2025-12-31' }],
  ])('is %s for %j, in whichever order they are stored', (name, asked) => {
    for (const stored of [Object.values(rows), Object.values(rows).reverse()]) {
      expect(CHOICE.bestFitting(stored)(line(asked))).toBe(rows[name]);
    }
  });

  it('is among all that fit, which keep their order', () => {
    const fitting = CHOICE.allFitting(Object.values(rows))(line({ servicePlace: '12', age: 40 }));
    expect(fitting).toEqual([rows.general, rows.home, rows.adult]);
  });

  it('is explained by each chooser that it fills', () => {
    expect(CHOICE.words(rows.general)).toBe('H0004');
    expect(CHOICE.words(rows.group)).toBe('H0004 HQ');
    expect(CHOICE.words(rows.doctorAtHome)).toBe('H0004 with service place 12 with level MD');
  });

  it('is the rival only of rows with the same choosers', () => {
    expect(new Set(Object.values(rows).map((row) => FEES.rivalKey(row))).size).toBe(8);
    const repriced = fee({ modifiers: ['HQ', 'GT'], from: '2026-03-01', fee: 200 });
    expect(FEES.rivalKey(repriced)).toBe(FEES.rivalKey(rows.remoteGroup));
  });
});

describe('a declaration', () => {
  it("gives the file's columns and the table's, in its order", () => {
    const choosers = ['procedure', 'service_place', 'level', 'modifier', 'modifiers', 'age'];
    expect(FEES.columns.map(({ name }) => name)).toEqual([...choosers, 'from', 'to', 'fee', 'account']);
    expect(FEES.stored.names).toEqual([...choosers, 'from_date', 'to_date', 'fee', 'account']);
  });

  it("checks a row with class-validator's decorators and with ours", () => {
    const findings = new Findings(null);
    readFields(
      FEES,
      { procedure: 'H0004', age: 70, from: '7/2/2026', to: '7/1/2026', fee: '1' },
      findings,
      '2026-07-01',
    );
    expect(findings.problems).toEqual([
      { row: 1, column: 'age', message: 'age must not be greater than 65' },
      { row: 1, column: 'to', message: '2026-07-01 is before from, 2026-07-02.' },
    ]);
  });

  it('shows amounts as text and masks secrets', () => {
    const view = FEES.view(fee({ age: 18, fee: 2250, account: '123456789' }));
    expect(view).toEqual(fee({ age: 18, fee: '22.50', account: '*****6789' }));
  });

  it('refuses a column that only the table would know', () => {
    class Forgetful extends Fee {
      @Column('text') county;
    }
    expect(() => defineRecord('fees', Forgetful)).toThrow('Forgetful.county needs @RecordField or @ChooserField');
  });
});
