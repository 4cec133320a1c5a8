import { DateField, FlagField, IntegerField, PageQuery, TextField } from '../http/fields';

const optional = true;

export class KindPath {
  @TextField({ maxLength: 40, description: 'A kind of reference file, such as `rates`' }) kind!: string;
}

export class RowPath {
  @IntegerField() id!: number;
}

export class ImportQuery {
  @FlagField({ optional, description: 'Check every row and count what would change, but change nothing' })
  dryRun?: boolean;
  @TextField({ optional, description: "The file's name, for messages" }) name?: string;
}

export class KindImportQuery extends ImportQuery {
  @DateField({ optional, description: 'For a national file: the first date of service that it is for' }) from?: string;
}

export class HistoryQuery extends PageQuery {
  @FlagField({ optional, description: 'Superseded rows too' }) history?: boolean;
}

export class VersionQuery extends PageQuery {
  @FlagField({ optional, description: "A row for each dated version, and not only for today's" })
  everyVersion?: boolean;
}
