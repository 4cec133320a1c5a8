import { api } from '../api/client';
import type { Schema } from '../api/types';
import { Action } from '../ui/action';

export function GiveUp({ number }: { number: string }) {
  return (
    <Action<Schema<'GiveUpBody'>>
      label="Give up"
      look="row"
      needs="medicaid.run"
      about={`Stops waiting for the state's answer on claim ${number}. The claim can then be corrected, and it or its void goes in the next extract. A late answer is still posted.`}
      fields={[{ name: 'note', label: 'Why the state will not answer', kind: 'note', required: true }]}
      run={async (body) => {
        const { freed } = await api.post('/v1/medicaid/claims/{number}/give-up', { path: { number }, body });
        return freed === 'void' ? 'The void will go again.' : 'The claim is free.';
      }}
    />
  );
}
