import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { addressOf } from '../api/client';
import { useGet } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { type Column, DataTable } from '../ui/data-table';
import { Download } from '../ui/download';
import { count, plural } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { ClaimLink, MemberLink, Money, ProviderLink } from '../ui/marks';
import { Figure, Panel } from '../ui/page';

type ReportColumn = Schema<'ReportColumn'>;
export type ReportRow = Record<string, string | number | null>;
export type ReportQuery = Query<'/v1/reports/{name}'>;

interface Table {
  title: string;
  columns: ReportColumn[];
  rows: ReportRow[];
}

/** A report is streamed and describes its own columns, so the API's document gives it no type. */
type Report = Table & { rowCount: number; totals: ReportRow; summaries: Table[] };

const MOST_SHOWN = 500;
const SHORT_TEXT = 16;

function cellOf({ key, kind }: ReportColumn, row: ReportRow): ReactNode {
  const value = row[key];
  if (value === null || value === undefined) return null;
  const text = String(value);
  if (kind === 'money') return <Money amount={text} />;
  if (kind === 'count') return count(Number(value));
  if (kind === 'percent') return `${text}%`;
  if (key === 'claimNumber') return <ClaimLink number={text} />;
  if (key === 'uci') return <MemberLink uci={text} />;
  return key === 'upi' ? <ProviderLink upi={text} /> : text;
}

function columnsOf({ columns, rows }: Table): Column<ReportRow>[] {
  return columns.map((column) => {
    const isText = column.kind === 'text' || column.kind === 'date';
    const isLong = rows.some((row) => String(row[column.key]).length > SHORT_TEXT);
    return [column.label, (row) => cellOf(column, row), isText ? (isLong ? 'prose' : undefined) : 'number'];
  });
}

interface ReportTableProps {
  name: string;
  query: ReportQuery;
  filters: ReactNode;
  empty: string;
  bulk?: (rows: ReportRow[], clear: () => void) => ReactNode;
}

export function ReportTable({ name, query, filters, empty, bulk }: ReportTableProps) {
  const path = { name };
  const report = useGet('/v1/reports/{name}', { path, query: { ...query, limit: MOST_SHOWN } });
  return (
    <>
      <Group justify="space-between" align="end">
        {filters}
        <Group>
          <Download page href={addressOf('/v1/reports/{name}', { path, query: { ...query, format: 'html' } })}>
            Print
          </Download>
          <Download href={addressOf('/v1/reports/{name}', { path, query: { ...query, format: 'csv' } })}>
            Save as CSV
          </Download>
        </Group>
      </Group>
      <Loaded query={{ ...report, data: report.data as unknown as Report | undefined }}>
        {(found) => (
          <>
            <Totals report={found} />
            {found.rows.length < found.rowCount && (
              <p className="dim">
                The first {count(found.rows.length)} of {plural(found.rowCount, 'row')}. The totals and the CSV cover
                all.
              </p>
            )}
            <DataTable<ReportRow>
              label={found.title}
              rows={found.rows}
              empty={empty}
              columns={columnsOf(found)}
              bulk={bulk}
              rowKey={bulk && ((row) => String(row.claimNumber))}
            />
            {found.rowCount > 0 &&
              found.summaries.map((summary) => (
                <Panel key={summary.title} title={summary.title} flush>
                  <DataTable label={summary.title} rows={summary.rows} empty="" columns={columnsOf(summary)} />
                </Panel>
              ))}
          </>
        )}
      </Loaded>
    </>
  );
}

function Totals({ report: { columns, totals, rowCount } }: { report: Report }) {
  const sums = columns.filter(({ summed, kind }) => summed && kind === 'money');
  if (rowCount === 0 || sums.length === 0) return null;
  return (
    <div className="figures">
      <Figure label="Rows" value={count(rowCount)} />
      {sums.map((column) => (
        <Figure key={column.key} label={column.label} value={cellOf(column, totals)} />
      ))}
    </div>
  );
}
