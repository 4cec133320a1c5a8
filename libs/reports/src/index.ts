export * from './extracts/board-extracts';
export * from './framework/render';
export { DATE_BASES, type DateBasis, type ReportColumn, type ReportFilter, type Row } from './framework/report';
export type * from './framework/report-run';
export * from './overview';
export * from './reports';
export * from './reports.module';
