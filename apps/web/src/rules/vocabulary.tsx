import { useGet } from '../api/queries';
import { DataTable } from '../ui/data-table';
import { Panel } from '../ui/page';

/** What a rule of this stage can test and do. */
export function Vocabulary({ stage }: { stage: string | undefined }) {
  const { data } = useGet('/v1/rules/vocabulary', undefined, { lasting: true });
  const words = data?.stages.find((each) => each.stage === stage);
  if (!data || !words) return null;
  const table = (label: string, rows: [name: string, meaning: string][]) => (
    <details>
      <summary>{label}</summary>
      <div className="scrolls">
        <DataTable
          label={label}
          rows={rows}
          empty=""
          columns={[
            ['Name', ([name]) => <span className="code">{name}</span>],
            ['Meaning', ([, meaning]) => meaning, 'prose'],
          ]}
        />
      </div>
    </details>
  );
  return (
    <Panel title={`Words for ${words.stage} rules`}>
      {table(
        'Facts',
        words.facts.map(({ name, meaning, type, values }) => [name, `${meaning} (${values?.join(', ') ?? type})`]),
      )}
      {table(
        'Operators',
        data.operators.map(({ name, words }) => [name, words]),
      )}
      {table(
        'Events',
        words.events.map(({ type, params }) => [
          type,
          params.length > 0
            ? `Takes ${params.map(({ name, required }) => (required ? name : `${name} (optional)`)).join(', ')}`
            : 'Takes nothing',
        ]),
      )}
    </Panel>
  );
}
