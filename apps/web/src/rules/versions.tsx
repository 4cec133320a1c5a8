import { Stack } from '@mantine/core';
import { Link } from 'react-router';
import { api } from '../api/client';
import { useGet } from '../api/queries';
import type { Schema } from '../api/types';
import { Action } from '../ui/action';
import { DataTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { moment } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Tag } from '../ui/marks';
import { Differences } from './differences';
import { SOURCES, useRuleFilters, useRuleOwner } from './rule-scope';

function Between(query: { board?: string; older: string; newer: string }) {
  return (
    <Loaded query={useGet('/v1/rules/differences', { query })}>
      {({ differences }) => <Differences differences={differences} empty="The two versions say the same." />}
    </Loaded>
  );
}

export function Versions() {
  const {
    query: { board },
    bar,
  } = useRuleFilters();
  const { whose, writes } = useRuleOwner(board);

  function actions({ version }: Schema<'RuleLoadView'>, previous: string | undefined, inForce: string) {
    return (
      <>
        {previous && (
          <DialogButton label="What changed" title={`From version ${previous} to ${version}`} look="row" size={820}>
            <Between board={board} older={previous} newer={version} />
          </DialogButton>
        )}
        {version !== inForce && (
          <DialogButton
            label="Compare with today"
            title={`From version ${version} to ${inForce}`}
            look="row"
            size={820}
          >
            <Between board={board} older={version} newer={inForce} />
          </DialogButton>
        )}
        {version !== inForce && writes && (
          <Action<Pick<Schema<'RestoreBody'>, 'note' | 'from'>>
            label="Go back to this"
            title={`Go back to version ${version}`}
            confirm="Go back"
            look="row"
            size={820}
            about={
              <Stack>
                <p>
                  The changes made for {whose} return to what they were, as a new version. Stored claims change only
                  when they are reprocessed.
                </p>
                <Between board={board} older={inForce} newer={version} />
              </Stack>
            }
            fields={[
              { name: 'note', label: 'Why' },
              { name: 'from', label: 'For claims received from', kind: 'date', hint: 'Empty for today' },
            ]}
            run={async (values) => {
              const loaded = await api.post('/v1/rules/restore', { body: { ...values, board, version } });
              return loaded.changed
                ? `Version ${loaded.version} applies from ${loaded.from}.`
                : 'There was nothing to go back from.';
            }}
          />
        )}
      </>
    );
  }

  return (
    <>
      {bar}
      <Loaded query={useGet('/v1/rules/versions', { query: { board } })}>
        {({ items, inForce }) => (
          <DataTable
            label="Versions"
            rows={items}
            empty="The shipped rules are in force, unchanged."
            columns={[
              [
                'Version',
                ({ version }) => (
                  <>
                    <Link to={`?tab=rules&version=${encodeURIComponent(version)}${board ? `&board=${board}` : ''}`}>
                      {version}
                    </Link>{' '}
                    {version === inForce && <Tag tone="good">In force</Tag>}
                  </>
                ),
              ],
              ['Source', (row) => SOURCES[row.source]],
              ['Applies from', (row) => row.from ?? 'The start'],
              ['Loaded', (row) => `${moment(row.loadedAt)} by ${row.loadedBy}`],
              ['Why', (row) => row.note, 'prose'],
              ['Actions', (row) => actions(row, items[items.indexOf(row) + 1]?.version, inForce), 'actions'],
            ]}
          />
        )}
      </Loaded>
    </>
  );
}
