import type { ReactNode } from 'react';
import { Action } from '../ui/action';
import { DialogButton } from '../ui/dialogs';
import { Tag } from '../ui/marks';
import { WITHDRAWS } from './dated';
import { ImportExport } from './import-export';
import { RateTrial } from './rate-trial';

export const PROCEDURE_OR_SET = 'A code, or set:NAME';

/** The buttons for a whole file of limits or conflicts. */
export function BenefitFiles({ kind }: { kind: 'limits' | 'conflicts' }) {
  return (
    <>
      <ImportExport kind={kind} needs="contracts.write" />
      <DialogButton label="Try a file" title={`Try a file of ${kind}`} needs="contracts.write" size={900}>
        <RateTrial kind={kind} />
      </DialogButton>
    </>
  );
}

export function Withdraw({ noun, run }: { noun: string; run: () => Promise<unknown> }) {
  return (
    <Action
      label="Withdraw"
      title={`Withdraw a ${noun}`}
      look="row"
      needs="contracts.write"
      about={`For a ${noun} that was entered by mistake. ${WITHDRAWS}`}
      run={() => run().then(() => `The ${noun} is withdrawn.`)}
    />
  );
}

export function whose({ board, source }: { board: string | null; source: string | null }): ReactNode {
  return source ? <Tag>{source.toUpperCase()}</Tag> : (board ?? 'Statewide');
}
