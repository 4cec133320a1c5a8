import { Entity } from 'typeorm';
import type { CalendarDate, Cents, Units } from '#kernel';
import {
  type Chooser,
  ChooserField,
  DatedColumns,
  defineRecord,
  NotBeforeFrom,
  PERIOD,
  RecordField,
  type RecordQuery,
  type RecordRow,
  type RecordView,
  RowChoice,
  type RowVersion,
  SAME_START_REPLACES,
  Satisfies,
  type Stored,
} from '#reference';
import { BadCell, cell, type CellType, column, optional, withDefault } from '#tabular';
import { levelCell } from './shared-cells';

/** A spreadsheet drops the zero of `02`. */
const placeCell: CellType<string> = {
  read: (text) => (/^\d\d?$/.test(text) ? text.padStart(2, '0') : new BadCell('is not a place of service, like 11')),
  write: (place) => place,
};

function holderProblem({ contract, schedule }: { contract: string; schedule: string | null }): string | undefined {
  if (schedule === null) return contract === '' ? 'It is empty. Give a contract, or else a schedule.' : undefined;
  return contract === '' ? undefined : 'A rate is for a contract or for a schedule. Leave one of them empty.';
}

function modifiersProblem({ modifier, modifiers }: { modifier: string | null; modifiers: string[] }) {
  if (modifier !== null && modifiers.includes(modifier)) return `${modifier} is in modifier too. Give it once.`;
  return modifiers.length + Number(modifier !== null) > 4 ? 'A line has at most four modifiers.' : undefined;
}

function thresholdProblem({ afterUnits, basis }: { afterUnits: Units | null; basis: string }): string | undefined {
  return afterUnits !== null && basis === 'case' ? 'A case rate is paid once, whatever the units.' : undefined;
}

@Entity('rates')
export class RateEntity extends DatedColumns {
  // An explanation has named the contract before it comes to the rate.
  @ChooserField(withDefault(cell.label(), ''), { exact: true, words: () => '', description: 'Empty for a schedule' })
  @Satisfies(holderProblem)
  contract!: Chooser<string>;
  @ChooserField(column(cell.procedureCode), { words: String }) procedure!: Chooser<string>;
  // It is asked for with the line's first modifier.
  @ChooserField(optional(cell.modifier), { precedence: 1, words: String, description: 'For any modifier without one' })
  modifier!: Chooser<string | null>;
  @RecordField(PERIOD.from, SAME_START_REPLACES) from!: CalendarDate;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
  @RecordField(column(cell.price), { example: '22.50' }) rate!: Cents;
  @RecordField(withDefault(cell.oneOf(['unit', 'case']), 'unit')) basis!: 'unit' | 'case';
  @ChooserField(withDefault(cell.listOf(cell.modifier), []), {
    precedence: 1,
    words: (modifiers) => `with ${modifiers.join(' and ')}`,
    description: 'All must be on the line, in any order',
  })
  @Satisfies(modifiersProblem)
  modifiers!: Chooser<string[], readonly string[]>;
  @ChooserField<string[], string>(withDefault(cell.listOf(placeCell), []), {
    precedence: 3,
    anyOf: true,
    words: (places) => `at place ${places.join(' or ')}`,
    description: 'For any place of service without them',
  })
  places!: Chooser<string[], string>;
  @ChooserField(optional(levelCell), {
    precedence: 2,
    words: (level) => `by level ${level}`,
    description: "The rendering practitioner's. For any without one",
  })
  level!: Chooser<string | null>;
  @RecordField(optional(cell.units), {
    separates: true,
    description: "It prices the member's units of a day with the provider past this many",
    example: '6',
  })
  @Satisfies(thresholdProblem)
  afterUnits!: Units | null;
  @ChooserField(optional(cell.label()), { exact: true, words: () => '', description: 'In place of a contract' })
  schedule!: Chooser<string | null>;
}

export const RATES = defineRecord('rates', RateEntity);
export const RATE_CHOICE = new RowChoice<RateRow, RateQuery>(RATES);

export type RateRow = RecordRow<RateEntity>;
export type Rate = Stored<RateRow>;
export interface RateView extends RecordView<RateRow>, RowVersion {}
export type RateQuery = RecordQuery<RateEntity>;

/** The service that a rate is for, as a claim's explanation words it. */
export const serviceOfRate = (rate: RateRow): string => RATE_CHOICE.words(rate);
