import type { ClaimView } from '#claims';
import type { CalendarDate } from '#kernel';

export const ANSWERS = ['billedInError', 'billedCorrectly'] as const;

/** What the provider says that a claim should have had. */
export interface RightValues {
  uci?: string;
  serviceDate?: CalendarDate;
  procedure?: string;
  modifiers?: string[];
  units?: string;
  billed?: string;
  place?: string;
  otherCarrier?: string;
  diagnoses?: string[];
}

export interface FormAnswer {
  answer: (typeof ANSWERS)[number];
  statement: string | null;
  rightValues: RightValues;
  answeredOn: CalendarDate;
  recordedBy: string;
}

export interface FormLine {
  claim: ClaimView;
  reasons: string[];
  /** Oldest first. The last one stands. */
  answers: FormAnswer[];
}

export interface FormSummary {
  id: number;
  board: string;
  upi: string;
  raisedBy: 'board' | 'provider';
  raisedOn: CalendarDate;
  recordedBy: string;
  message: string | null;
  claims: number;
  unanswered: number;
}

/** The Claims Correction Form, for one or many claims of one provider and board. */
export interface CorrectionForm extends FormSummary {
  /** The last day for the provider's answer, on a form that the board raised. */
  answerBy: CalendarDate | null;
  lines: FormLine[];
}
