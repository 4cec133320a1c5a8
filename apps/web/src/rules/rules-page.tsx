import { Button, Group } from '@mantine/core';
import { Link } from 'react-router';
import { useGet } from '../api/queries';
import type { Schema } from '../api/types';
import { useMe } from '../shell/session';
import { type Column, DataTable } from '../ui/data-table';
import { capitalized } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Tag } from '../ui/marks';
import { Page, Panel, Tabs } from '../ui/page';
import { Editor } from './editor';
import { editorAddress, SOURCES, useRuleFilters, useRuleOwner } from './rule-scope';
import { Versions } from './versions';

export function RulesPage() {
  return (
    <Page title="Rules">
      <Tabs
        tabs={[
          { name: 'rules', label: 'In plain words', content: <InPlainWords /> },
          { name: 'reasons', label: 'Reason codes', content: <ReasonCodes /> },
          { name: 'editor', label: 'Editor', content: <Editor /> },
          { name: 'versions', label: 'Versions', content: <Versions /> },
        ]}
      />
    </Page>
  );
}

const SEARCH = { name: 'search', label: 'Containing', width: 220 } as const;

const containing =
  (search = '') =>
  (row: object) =>
    Object.values(row).join(' ').toLowerCase().includes(search.toLowerCase());

function InPlainWords() {
  const { query, bar } = useRuleFilters(
    SEARCH,
    { name: 'on', label: 'In force on', kind: 'date' },
    { name: 'version', label: 'Version', linked: true },
  );
  const { search, ...choice } = query;
  const forBoard = Boolean(useMe().board ?? choice.board);
  const { writes } = useRuleOwner(choice.board);
  const verb = writes ? 'Edit' : 'Try changing';
  const ruleSet = useGet('/v1/rules', { query: choice });
  const stages = useGet('/v1/rules/vocabulary', undefined, { lasting: true }).data?.stages ?? [];
  const columns: Column<Schema<'RuleView'>>[] = [
    [
      'Rule',
      (rule) => (
        <>
          <strong>{rule.description}</strong> <span className="dim code">{rule.name}</span>
          <div>{rule.words}</div>
        </>
      ),
      'prose',
    ],
    [
      'Standing',
      ({ name, enabled, fixed, source }) => (
        <>
          {!enabled && <Tag tone="warn">Switched off</Tag>}
          {source !== 'shipped' && <Tag tone="info">{SOURCES[source]}</Tag>}
          {fixed && <Tag>Fixed by the state</Tag>}
          {!(fixed && forBoard) && (
            <Button
              component={Link}
              to={editorAddress(choice.board, { rule: name })}
              aria-label={`${verb} ${name}`}
              variant="subtle"
              size="compact-xs"
            >
              {verb}
            </Button>
          )}
        </>
      ),
      'actions',
    ],
  ];
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <span className="dim">{ruleSet.data && `Version ${ruleSet.data.version}`}</span>
          <Button component={Link} to={editorAddress(choice.board, { add: 'rule' })}>
            {writes ? 'Add a rule' : 'Try a new rule'}
          </Button>
        </Group>
      </Group>
      <Loaded query={ruleSet}>
        {({ rules }) => {
          const found = rules.filter(containing(search));
          if (found.length === 0) return <p className="sheet empty">No rule matches.</p>;
          return stages.map(({ stage, question }) => {
            const own = found.filter((rule) => rule.stage === stage);
            return (
              own.length > 0 && (
                <Panel key={stage} title={capitalized(stage)} actions={<span className="dim">{question}</span>} flush>
                  <DataTable label={`${capitalized(stage)} rules`} rows={own} empty="" columns={columns} />
                </Panel>
              )
            );
          });
        }}
      </Loaded>
    </>
  );
}

const onThe835 = ({ group, code, remark = '' }: Schema<'Adjustment'>) => `${group}-${code} ${remark}`.trim();

function ReasonCodes() {
  const {
    query: { board, search },
    bar,
  } = useRuleFilters(SEARCH);
  const { writes } = useRuleOwner(board);
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        {writes && (
          <Button component={Link} to={editorAddress(board, { add: 'reason' })}>
            Add a reason code
          </Button>
        )}
      </Group>
      <Loaded query={useGet('/v1/reasons', { query: { board } })}>
        {({ items }) => (
          <DataTable
            label="Reason codes"
            rows={items.filter(containing(search))}
            empty="No reason code matches."
            columns={[
              ['Code', (reason) => reason.code],
              ['Meaning', (reason) => reason.meaning, 'prose'],
              ['Staff may use it to', (reason) => reason.actions.join(', ')],
              [
                'On the 835',
                ({ adjustment, variants }) =>
                  [
                    adjustment && onThe835(adjustment),
                    ...Object.entries(variants).map(([name, variant]) => `${onThe835(variant)} (${name})`),
                  ]
                    .filter(Boolean)
                    .join(', '),
                'prose',
              ],
            ]}
          />
        )}
      </Loaded>
    </>
  );
}
