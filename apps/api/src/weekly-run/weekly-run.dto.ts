import { CodeField, TextField } from '../http/fields';

const optional = true;

export class RunScope {
  @CodeField({ optional, description: 'Every board in your scope by default' }) board?: string;
}

export class ChecksQuery extends RunScope {
  @TextField({ optional, description: "The file's name, for messages" }) name?: string;
}

export class SchedulePath {
  @CodeField() board!: string;
}

export class ScheduleBody {
  @TextField({ description: 'Five cron fields, such as `0 6 * * MON`' }) cron!: string;
  @TextField({ optional, description: "Such as `America/New_York`. The server's by default" }) timeZone?: string;
}
