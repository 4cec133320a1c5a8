import type { CalendarDate } from '#kernel';
import { CodeField, DateField, Field, IdField, NestedField, TextField } from '../http/fields';

const VERSION = { maxLength: 40 };
const BOARD = { optional: true, description: "The caller's own by default. With none, the statewide rules" };
const PROVIDER = { optional: true, description: "Only this provider's claims" };
const SERVED_FROM = { optional: true, description: 'The first date of service' };
const SERVED_TO = { optional: true, description: 'The last date of service' };

export class BoardQuery {
  @CodeField(BOARD) board?: string;
}

export class RuleSetQuery extends BoardQuery {
  @DateField({ optional: true, description: 'For claims received on this date; today by default' }) on?: CalendarDate;
  @TextField({ ...VERSION, optional: true, description: 'A version by name, in place of the date' }) version?: string;
}

export class DifferencesQuery extends BoardQuery {
  @TextField(VERSION) older!: string;
  @TextField({ ...VERSION, optional: true, description: 'The version in force by default' }) newer?: string;
}

class ChangeBody extends BoardQuery {
  @DateField({ optional: true, description: 'The first received date that it applies to; today by default' })
  from?: CalendarDate;

  @TextField({ optional: true, maxLength: 500, description: 'Why, for the list of versions' }) note?: string;
}

class RuleFileBody {
  @TextField() name!: string;

  @Field(
    { description: "The file's text, or the JSON that it holds" },
    { oneOf: [{ type: 'string' }, { type: 'object', additionalProperties: true }] },
    'text or JSON',
    (value) => value,
  )
  content!: unknown;
}

export class RuleFilesBody extends ChangeBody {
  @NestedField(RuleFileBody, { listOf: 100 }) files!: RuleFileBody[];
  @TextField({ ...VERSION, optional: true, description: 'Ignored, so that an export can be sent back whole' })
  version?: string;
}

export class RestoreBody extends ChangeBody {
  @TextField(VERSION) version!: string;
}

export class RulesTrialBody extends RuleFilesBody {
  @IdField(PROVIDER) upi?: string;
  @DateField(SERVED_FROM) servedFrom?: CalendarDate;
  @DateField(SERVED_TO) servedTo?: CalendarDate;
}

export class RatesTrialQuery {
  @TextField({ optional: true, description: "The file's name, for messages" }) name?: string;
  @CodeField({ optional: true, description: "Only this board's claims" }) board?: string;
  @IdField(PROVIDER) upi?: string;
  @DateField(SERVED_FROM) servedFrom?: CalendarDate;
  @DateField(SERVED_TO) servedTo?: CalendarDate;
}
