import { Button, Checkbox, Group, VisuallyHidden } from '@mantine/core';
import { type MouseEvent, type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import type { Listing } from '../api/queries';
import { count, plural, sum } from './format';
import { Loaded } from './loaded';
import { Money } from './marks';

/** Money and counts are formatted, and can be totaled. Only prose wraps. */
export type Column<Row> =
  | [title: string, cell: (row: Row) => ReactNode, kind?: 'number' | 'prose' | 'actions']
  | [title: string, amount: (row: Row) => string, kind: 'money']
  | [title: string, value: (row: Row) => number, kind: 'count'];

interface Drawn<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  kind?: string;
  total?: (rows: Row[]) => ReactNode;
}

function drawn<Row>([title, read, kind]: Column<Row>): Drawn<Row> {
  if (kind === 'money') {
    const total = (rows: Row[]) => <Money amount={sum(rows.map(read))} />;
    return { title, kind: 'number', cell: (row) => <Money amount={read(row)} />, total };
  }
  if (kind === 'count') {
    const total = (rows: Row[]) => count(rows.reduce((so, row) => so + read(row), 0));
    return { title, kind: 'number', cell: (row) => count(read(row)), total };
  }
  return { title, kind, cell: read };
}

interface TableProps<Row> {
  label: string;
  columns: (Column<NoInfer<Row>> | false)[];
  /** What to say in place of no rows. */
  empty: ReactNode;
  /** Needed where rows are ticked, or hold dialogs. */
  rowKey?: (row: Row) => string | number;
  opens?: (row: Row) => string;
  totals?: boolean;
  /** Lets rows be ticked, and gives what can be done with those that are. */
  bulk?: (rows: Row[], clear: () => void) => ReactNode;
}

export function DataTable<Row>({
  rows,
  label,
  empty,
  rowKey,
  opens,
  totals,
  bulk,
  ...props
}: TableProps<Row> & { rows: Row[] }) {
  const navigate = useNavigate();
  const [ticked, setTicked] = useState<ReadonlySet<string | number>>(new Set());
  const columns = props.columns.filter((shown) => shown !== false).map(drawn);
  const keyed = rows.map((row, index) => ({ row, key: rowKey?.(row) ?? index }));
  // A row that a filter has since hidden is never acted on.
  const selected = keyed.filter(({ key }) => ticked.has(key)).map(({ row }) => row);
  const clear = () => setTicked(new Set());
  const toggle = (key: string | number) =>
    setTicked(new Set(ticked.has(key) ? [...ticked].filter((other) => other !== key) : [...ticked, key]));

  function open(event: MouseEvent, row: Row) {
    const target = event.target as Element;
    // React also brings here the clicks in a dialog that the row opened.
    const onRow = event.currentTarget.contains(target) && !target.closest('a, button, .tick');
    if (opens && onRow && !getSelection()?.toString()) void navigate(opens(row));
  }

  if (rows.length === 0) return <div className="sheet empty">{empty}</div>;
  return (
    <>
      {bulk && selected.length > 0 && (
        <Group className="selection tone-info">
          <strong>{count(selected.length)} selected</strong>
          {bulk(selected, clear)}
          <Button variant="subtle" onClick={clear}>
            Clear
          </Button>
        </Group>
      )}
      <div className="sheet" tabIndex={0} role="group" aria-label={label}>
        <table aria-label={label}>
          <thead>
            <tr>
              {bulk && (
                <th className="tick">
                  <Checkbox
                    aria-label="Select all shown"
                    checked={selected.length === rows.length}
                    indeterminate={selected.length > 0 && selected.length < rows.length}
                    onChange={() => (selected.length > 0 ? clear() : setTicked(new Set(keyed.map(({ key }) => key))))}
                  />
                </th>
              )}
              {columns.map(({ title, kind }, index) => (
                <th key={index} scope="col" className={kind}>
                  {kind === 'actions' ? <VisuallyHidden>{title}</VisuallyHidden> : title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {keyed.map(({ row, key }) => (
              <tr
                key={key}
                tabIndex={-1}
                data-opens={Boolean(opens)}
                data-selected={ticked.has(key)}
                onClick={(event) => open(event, row)}
              >
                {bulk && (
                  <td className="tick">
                    <Checkbox aria-label={`Select ${key}`} checked={ticked.has(key)} onChange={() => toggle(key)} />
                  </td>
                )}
                {columns.map(({ cell, kind }, index) => (
                  <td key={index} className={kind}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
          {totals && rows.length > 1 && (
            <tfoot>
              <tr>
                {bulk && <td />}
                {columns.map(({ kind, total }, index) => (
                  <td key={index} className={kind}>
                    {index === 0 ? 'Total' : total?.(rows)}
                  </td>
                ))}
              </tr>
            </tfoot>
          )}
        </table>
      </div>
    </>
  );
}

/** A table of a list from the API. Totals show only once the whole list is there. */
export function ListTable<Row>({ list, totals, ...table }: TableProps<Row> & { list: Listing<Row> }) {
  const { more, stale } = list;
  return (
    <Loaded query={list}>
      {(rows) => (
        <>
          <DataTable {...table} rows={rows} totals={totals && !more} />
          {(more || stale || rows.length > 15) && (
            <Group px="sm" aria-busy={stale}>
              <span className="dim">
                {stale ? 'Loading…' : `${more ? 'The first' : 'All'} ${plural(rows.length, 'row')}`}
              </span>
              {more && (
                <Button variant="default" loading={more.loading} onClick={more.load}>
                  Show more
                </Button>
              )}
            </Group>
          )}
        </>
      )}
    </Loaded>
  );
}
