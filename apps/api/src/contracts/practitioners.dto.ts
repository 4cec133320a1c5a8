import { PRACTITIONERS } from '#contracts';
import { IdField, TextField } from '../http/fields';
import { recordBody } from '../reference/record-body';
import { HistoryQuery } from '../reference/reference.dto';

export class NewPractitioner extends recordBody(PRACTITIONERS) {}

export class PractitionerQuery extends HistoryQuery {
  @TextField({ optional: true, description: 'An NPI, or part of a last name' }) search?: string;
  @IdField({ optional: true, description: 'Those for this provider, and those for any' }) upi?: string;
}
