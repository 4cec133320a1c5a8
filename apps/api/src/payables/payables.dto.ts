import type { Cents } from '#kernel';
import { PAYMENT_STATUSES, type PaymentView } from '#payables';
import {
  ChoiceField,
  CodeField,
  DateField,
  FlagField,
  IdField,
  IntegerField,
  MoneyField,
  PageQuery,
  TextField,
} from '../http/fields';

const optional = true;

export class PaymentPath {
  @IntegerField() payment!: number;
}

export class RegisterPath {
  @IntegerField() register!: number;
}

export class RegisterQuery extends PageQuery {
  @CodeField({ optional }) board?: string;
}

export class BalanceQuery extends RegisterQuery {
  @IdField({ optional }) upi?: string;
}

export class PaymentPeriodQuery extends BalanceQuery {
  @DateField({ optional, description: 'On or after this date' }) from?: string;
  @DateField({ optional, description: 'On or before this date' }) to?: string;
}

export class PaymentQuery extends PaymentPeriodQuery {
  @ChoiceField(PAYMENT_STATUSES, { optional }) status?: PaymentView['status'];
  @CodeField({ optional }) checkNumber?: string;
}

export class BalancePath {
  @CodeField() board!: string;
  @IdField() upi!: string;
}

class SettlementBody {
  @MoneyField({ description: 'At most what is owed. A refund may also be for reversals that are not run yet' })
  amount!: Cents;
  @TextField({ optional, maxLength: 1000, description: 'Not sent to the provider' }) note?: string;
}

export class RefundBody extends SettlementBody {
  @TextField({ maxLength: 30, description: "The number of the provider's check" }) checkNumber!: string;
}

export class WriteOffBody extends SettlementBody {
  @TextField({ optional, maxLength: 30, description: 'The same one is never posted twice' }) reference?: string;
}

export class SettlementPath {
  @IntegerField() settlement!: number;
}

export class WhyBody {
  @TextField({ maxLength: 1000, description: 'Why. Not sent to the provider' }) note!: string;
}

export class RenumberBody extends WhyBody {
  @CodeField() checkNumber!: string;
  @DateField({ optional, description: 'A later date than it has records the reissue of a lost check' })
  checkDate?: string;
  @FlagField({ optional, description: "The payment that has that number takes this one's" }) swap?: boolean;
}

export class AdvancePath {
  @IntegerField() advance!: number;
}

export class AdvanceQuery extends BalanceQuery {
  @CodeField({ optional }) contract?: string;
}

export class AdvanceBody {
  @CodeField() contract!: string;
  @MoneyField() amount!: Cents;
  @TextField({ maxLength: 30, description: 'Shown on the 835. The same one is never posted twice on a contract' })
  reference!: string;
  @CodeField({ optional, description: 'The board that pays, for a statewide contract' }) board?: string;
  @TextField({ optional, maxLength: 1000, description: 'Not sent to the provider' }) note?: string;
}
