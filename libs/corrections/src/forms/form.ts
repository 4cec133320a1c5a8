import type { ClaimView } from '#claims';
import type { CalendarDate } from '#kernel';
import type { CorrectionFormEntity } from './correction-form.entity';
import type { FormAnswerEntity } from './form-answer.entity';

export type FormAnswer = Omit<FormAnswerEntity, 'id' | 'formId' | 'claimNumber'>;

export interface FormLine {
  claim: ClaimView;
  reasons: string[];
  /** Oldest first. The last one stands. */
  answers: FormAnswer[];
}

export interface FormSummary extends CorrectionFormEntity {
  claims: number;
  unanswered: number;
}

/** The Claims Correction Form, for one or many claims of one provider and board. */
export interface CorrectionForm extends FormSummary {
  /** The last day for the provider's answer, on a form that the board raised. */
  answerBy: CalendarDate | null;
  lines: FormLine[];
}
