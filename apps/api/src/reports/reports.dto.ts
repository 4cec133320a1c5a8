import type { CalendarDate } from '#kernel';
import {
  DATE_BASES,
  type DateBasis,
  EXTRACT_FORMATS,
  EXTRACT_KINDS,
  type ExtractFormat,
  type ExtractKind,
  REPORT_FORMATS,
  type ReportFormat,
} from '#reports';
import { ChoiceField, CodeField, DateField, IdField, IntegerField } from '../http/fields';

export class OverviewQuery {
  @CodeField({ optional: true, description: 'Every board in your scope by default' }) board?: string;
}

class ReportFilterQuery extends OverviewQuery {
  @IdField({ optional: true }) upi?: string;
  @DateField({ optional: true }) from?: CalendarDate;
  @DateField({ optional: true }) to?: CalendarDate;
  @ChoiceField(Object.keys(DATE_BASES), { optional: true, description: 'The date that the period applies to' })
  dates?: DateBasis;
}

export class ReportQuery extends ReportFilterQuery {
  @ChoiceField(REPORT_FORMATS, { optional: true, description: 'json by default' }) format?: ReportFormat;
  @IntegerField({ optional: true, description: 'The most rows to give. The totals cover them all' }) limit?: number;
}

export class BoardExtractPath {
  @ChoiceField(EXTRACT_KINDS) kind!: ExtractKind;
}

export class BoardExtractQuery extends ReportFilterQuery {
  @ChoiceField(EXTRACT_FORMATS, { optional: true, description: 'fixed by default' }) format?: ExtractFormat;
}
