export * from './file-intake';
export * from './intake.module';
export * from './report/file-reports';
export { problemText, summaryText } from './report/report-formats';
export { dollars, verdictOf } from './report/report-layout';
export { FILE_STATUSES } from './storage/records';
export type { FileListing } from './views/file-rows';
export * from './views/files';
export * from './immediate-answers';
