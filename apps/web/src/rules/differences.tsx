import { diffWords } from 'diff';
import type { Schema } from '../api/types';
import { DataTable } from '../ui/data-table';
import { capitalized } from '../ui/format';
import { Tag } from '../ui/marks';

function Wording({ difference: { before, after, fields } }: { difference: Schema<'RuleDifference'> }) {
  return (
    <>
      {diffWords(before ?? '', after ?? '').map(({ value, added, removed }, index) =>
        added ? (
          <ins key={index} className="tone-good">
            {value}
          </ins>
        ) : removed ? (
          <del key={index} className="tone-bad">
            {value}
          </del>
        ) : (
          value
        ),
      )}
      {fields.length > 0 && <div className="dim">Differs in: {fields.join(', ')}</div>}
    </>
  );
}

export function Differences({ differences, empty }: { differences: Schema<'RuleDifference'>[]; empty: string }) {
  return (
    <DataTable
      label="Differences"
      rows={differences}
      empty={empty}
      columns={[
        [
          'What',
          ({ name, change }) => (
            <>
              <div className="code">{name}</div>
              <Tag>{capitalized(change)}</Tag>
            </>
          ),
        ],
        ['In plain words', (difference) => <Wording difference={difference} />, 'prose'],
      ]}
    />
  );
}
