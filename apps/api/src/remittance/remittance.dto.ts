import { ADVICE_FORMATS, type AdviceFormat } from '#remittance';
import { ChoiceField } from '../http/fields';
import { PaymentPeriodQuery } from '../payables/payables.dto';

const optional = true;

export class RemittanceQuery extends PaymentPeriodQuery {}

export class AdviceQuery {
  @ChoiceField(ADVICE_FORMATS, { optional, description: 'A printable page by default' }) format?: AdviceFormat;
}
