import { IntersectionType } from '@nestjs/swagger';
import type { ClaimFilter, KeyedLine, KeyedSubmission, Processing } from '#claims';
import type { Funding } from '#contracts';
import type { Cents, Units } from '#kernel';
import {
  ChoiceField,
  CodeField,
  DateField,
  FlagField,
  IdField,
  IntegerField,
  MoneyField,
  NestedField,
  PageQuery,
  TextField,
  UnitsField,
} from '../http/fields';
import {
  DelayReasonField,
  DiagnosesField,
  ModifiersField,
  NpiField,
  PlaceField,
  ProcedureField,
} from './service-fields';

const optional = true;

export class ClaimFilterQuery implements ClaimFilter {
  @CodeField({ optional, description: 'A claim number. Its reversals and splits match too' }) number?: string;
  @CodeField({ optional }) board?: string;
  @IdField({ optional }) upi?: string;
  @IdField({ optional }) uci?: string;
  @TextField({ optional }) patientControlNumber?: string;
  @CodeField({ optional }) procedure?: string;
  @ChoiceField(['MCD', 'NON'], { optional }) funding?: Funding;
  @ChoiceField(['payable', 'denied'], { optional }) status?: 'payable' | 'denied';
  @ChoiceField(['U', 'H', 'F', 'P'], { optional }) processing?: Processing;
  @CodeField({ optional, description: 'A not-covered, hold or adjustment reason' }) reason?: string;
  @DateField({ optional, description: 'The first date of service' }) from?: string;
  @DateField({ optional, description: 'The last date of service' }) to?: string;
  @IntegerField({ optional, description: 'The file that the claims came in' }) file?: number;
}

export class ClaimListQuery extends IntersectionType(ClaimFilterQuery, PageQuery) {
  @FlagField() reversal?: boolean;
  @FlagField() newestFirst?: boolean;
}

export class KeyedLineBody implements KeyedLine {
  @DateField() serviceDate!: string;
  @ProcedureField() procedure!: string;
  @ModifiersField() modifiers?: string[];
  @UnitsField() units!: Units;
  @MoneyField() billed!: Cents;
  @MoneyField({ optional, description: 'What other payers paid' }) otherCarrier?: Cents;
  @PlaceField({ optional }) place?: string;
  @TextField({ optional, maxLength: 30 }) lineControlNumber?: string;
  @NpiField("In place of the submission's") practitioner?: string;
  @NpiField("In place of the submission's") supervisor?: string;
}

export class KeyedSubmissionBody implements KeyedSubmission {
  @CodeField({ optional, description: "The receiving board. The caller's own by default" }) board?: string;
  @IdField() upi!: string;
  @IdField() uci!: string;
  @TextField({ maxLength: 38 }) patientControlNumber!: string;
  @PlaceField() place!: string;
  @DiagnosesField() diagnoses?: string[];
  @CodeField({ optional }) authorizationNumber?: string;
  @NpiField('Who gave the service') practitioner?: string;
  @NpiField('Who supervised it') supervisor?: string;
  @CodeField({ optional, description: "The service facility's NPI, or else its name" }) facility?: string;
  @DelayReasonField() delayReason?: string;
  @CodeField({ optional, description: 'The contract that the claim names' }) namedContract?: string;
  @CodeField({ optional }) payerId?: string;
  @NestedField(KeyedLineBody, { listOf: 50 }) lines!: KeyedLineBody[];
  @FlagField({ optional, description: 'Decide the claim, and store nothing' }) preview?: boolean;
}
