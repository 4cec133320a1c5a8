import { CODE_SETS } from '#contracts';
import { CodeField } from '../http/fields';
import { recordBody } from '../reference/record-body';
import { HistoryQuery } from '../reference/reference.dto';

export class NewSetCode extends recordBody(CODE_SETS) {}

export class SetCodeQuery extends HistoryQuery {
  @CodeField({ optional: true }) set?: string;
  @CodeField({ optional: true, description: 'The start of a code' }) code?: string;
}
