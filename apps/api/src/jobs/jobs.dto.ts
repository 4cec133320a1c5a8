import { JOB_STATES, type JobState } from '#jobs';
import { ChoiceField, PageQuery, TextField } from '../http/fields';

export class JobsQuery extends PageQuery {
  @TextField({ optional: true }) kind?: string;
  @ChoiceField(JOB_STATES, { optional: true }) state?: JobState;
}
