import { FILE_STATUSES, type FileFilter, FILE_REPORT_FORMATS, type FileReportFormat } from '#intake';
import { ChoiceField, CodeField, DateField, IdField, IntegerField, PageQuery, TextField } from '../http/fields';

export class UploadQuery {
  @TextField({ optional: true, description: 'What to call the file and its answers' }) name?: string;
  @IntegerField({ optional: true, max: 60, description: 'Seconds to wait for the result; 10 by default' })
  wait?: number;
}

export class FilesQuery extends PageQuery {
  @CodeField({ optional: true, description: 'Sent to this board' }) board?: string;
  @IdField({ optional: true, description: "Holding this provider's submissions" }) upi?: string;
  @ChoiceField(FILE_STATUSES, { optional: true }) status?: FileFilter['status'];
  @DateField({ optional: true, description: 'Received on or after' }) from?: string;
  @DateField({ optional: true, description: 'Received on or before' }) to?: string;
}

export class FileReportQuery {
  @ChoiceField(FILE_REPORT_FORMATS, { optional: true, description: '`json` by default' }) format?: FileReportFormat;
}
