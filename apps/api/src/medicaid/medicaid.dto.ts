import { type BasisPoints, type CalendarDate, parsePercent } from '#kernel';
import { CodeField, DateField, Field, FlagField, IdField, IntegerField, PageQuery, TextField } from '../http/fields';

const readPercent = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' ? parsePercent(String(value)) : undefined;

export class MedicaidPath {
  @IntegerField() id!: number;
}

export class MedicaidClaimPath {
  @CodeField() number!: string;
}

export class MedicaidScope {
  @CodeField({ optional: true, description: 'Every board in your scope by default' }) board?: string;
}

export class MedicaidListQuery extends PageQuery {
  @CodeField({ optional: true }) board?: string;
}

export class StateItemsQuery extends MedicaidListQuery {
  @FlagField({ optional: true, description: 'Those that were dealt with, instead of the open ones' })
  resolved?: boolean;
}

export class FfpQuery extends MedicaidScope {
  @IdField({ optional: true }) upi?: string;
  @DateField({ optional: true, description: 'First date of service' }) from?: CalendarDate;
  @DateField({ optional: true, description: 'Last date of service' }) to?: CalendarDate;
}

export class FfpRateBody {
  @DateField({ description: 'First date of service' }) from!: CalendarDate;
  @Field({}, { type: String, example: '64.85' }, 'a percentage such as "64.85"', readPercent) percent!: BasisPoints;
}

export class StateFileQuery {
  @TextField({ optional: true, description: "The file's name, for messages and the record" }) name?: string;
  @FlagField({ optional: true, description: 'Say what would happen, but change nothing' }) preview?: boolean;
}

export class NotReceivedBody {
  @TextField({ optional: true, maxLength: 1000, description: 'What the state said' }) note?: string;
}

export class ResolutionBody {
  @TextField({ maxLength: 1000, description: 'What was done about it' }) note!: string;
  @FlagField({ optional: true, description: "Count a take-back or a further payment toward the claim's FFP" })
  book?: boolean;
  @FlagField({ optional: true, description: 'Send the void that was rejected, or is owed, in the next extract' })
  sendVoid?: boolean;
}

export class GiveUpBody {
  @TextField({ maxLength: 1000, description: 'Why the state will not answer' }) note!: string;
}

export class SampleAnswerQuery {
  @CodeField({ optional: true, listOf: 200, description: 'Claims to reject; the rest are paid' }) reject?: string[];
  @CodeField({ optional: true, listOf: 200, description: 'Claims to leave pended' }) pend?: string[];
}

export class MatchBody {
  @CodeField() medicaidId!: string;
  @IdField() uci!: string;
  @FlagField({ description: "Whether the state's person is this member" }) samePerson!: boolean;
}

export class AcceptBody extends MedicaidScope {
  @IdField({ listOf: 1000, description: 'The members whose changes to accept' }) ucis!: string[];
  @CodeField({ optional: true, description: 'The Medicaid plan to give, instead of the one proposed' }) plan?: string;
  @FlagField({ optional: true, description: 'Also change their claims. Without it, that is previewed' })
  reprocess?: boolean;
}
