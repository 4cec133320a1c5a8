import { AUTHORIZATION_STATUSES, type AuthorizationStatus, DENIAL_REASONS, type DenialReason } from '#authorizations';
import type { CalendarDate, Units } from '#kernel';
import { ChoiceField, CodeField, DateField, IdField, PageQuery, TextField, UnitsField } from '../http/fields';

const optional = { optional: true };

export class AuthorizationsQuery extends PageQuery {
  @CodeField(optional) board?: string;
  @IdField(optional) upi?: string;
  @IdField(optional) uci?: string;
  @CodeField(optional) procedure?: string;
  @ChoiceField(AUTHORIZATION_STATUSES, optional) status?: AuthorizationStatus;
  @DateField({ ...optional, description: 'Only those made or decided on or after this day' })
  changedSince?: CalendarDate;
}

export class AuthorizationNoteBody {
  @TextField({ ...optional, maxLength: 264, description: 'The provider sees it' }) note?: string;
}

export class NewAuthorizationBody extends AuthorizationNoteBody {
  @IdField() uci!: string;
  @IdField() upi!: string;
  @CodeField() procedure!: string;
  @DateField() from!: CalendarDate;
  @DateField() to!: CalendarDate;
  @UnitsField() units!: Units;
  @CodeField({ ...optional, description: "By default the caller's, or that of the plan that covers those days" })
  board?: string;
}

export class AuthorizationTermsBody extends AuthorizationNoteBody {
  @DateField(optional) from?: CalendarDate;
  @DateField(optional) to?: CalendarDate;
  @UnitsField(optional) units?: Units;
}

export class AuthorizationDenialBody extends AuthorizationNoteBody {
  @ChoiceField(DENIAL_REASONS) reason!: DenialReason;
}
