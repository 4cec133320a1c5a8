import type { ReactNode } from 'react';
import { api } from '../api/client';
import type { Schema } from '../api/types';
import { useMay } from '../shell/session';
import { ActionForm } from '../ui/action';
import { DialogButton } from '../ui/dialogs';
import { count, plural } from '../ui/format';
import { Notice } from '../ui/marks';
import { type ActionName, ACTIONS, type ActionValues, fieldsOf, reasonChoices } from './action-forms';
import { Changes, FormsToPrint, NetChange } from './changes';
import { type Claim, useReasons } from './claim-columns';

/** As much of a claim as choosing an action and its reasons takes. */
export type Target = Pick<Claim, 'claimNumber' | 'board' | 'status' | 'processing' | 'reversal' | 'reversed'> &
  Partial<Pick<Claim, 'funding'>>;

const isOpen = ({ processing }: Target) => processing === 'U' || processing === 'H';

/** Which buttons are worth showing. The preview then says, claim by claim, what the rules allow. */
const FITS: Partial<Record<ActionName, (claim: Target) => boolean>> = {
  hold: isOpen,
  release: ({ processing }) => processing === 'H',
  deny: (claim) => isOpen(claim) && claim.status === 'payable',
  reverse: (claim) => !isOpen(claim) && claim.status === 'payable' && !claim.reversed,
  reinstate: ({ status, reversed }) => reversed || status === 'denied',
};

const USUAL: ActionName[] = ['hold', 'release', 'correct', 'deny', 'reverse', 'reinstate', 'refresh', 'notify'];

export function useBulkActions(actions = USUAL): ((rows: Target[], clear: () => void) => ReactNode) | undefined {
  if (!useMay('claims.write')) return undefined;
  return (rows, clear) => {
    const claims = rows.filter(({ reversal }) => !reversal);
    return actions
      .filter((action) => claims.some(FITS[action] ?? Boolean))
      .map((action) => (
        <DialogButton
          key={action}
          label={ACTIONS[action].label}
          title={`${ACTIONS[action].label}: ${plural(claims.length, 'claim')}`}
          size={900}
        >
          {action === 'notify' ? (
            <NoticeForm claims={claims} onDone={clear} />
          ) : (
            <BulkForm action={action} claims={claims} onDone={clear} />
          )}
        </DialogButton>
      ));
  };
}

function useReasonsFor(claims: Target[], wanted: (reason: Schema<'ReasonView'>) => boolean) {
  const fits = ({ funding }: Schema<'ReasonView'>) =>
    funding === null || claims.some((claim) => (claim.funding ?? funding) === funding);
  return reasonChoices(useReasons(claims[0]?.board).filter(fits).filter(wanted));
}

function Results({ results, preview }: { results: Schema<'ChangeView'>[]; preview: boolean }) {
  const refused = results.filter(({ outcome }) => outcome === 'refused').length;
  return (
    <>
      {refused > 0 && (
        <Notice tone="warn">
          {count(refused)} of {plural(results.length, 'claim')} {preview ? 'would be skipped' : 'skipped'}.
        </Notice>
      )}
      <div className="scrolls">
        <Changes changes={results} />
      </div>
    </>
  );
}

interface FormProps {
  claims: Target[];
  onDone?: () => void;
}

function BulkForm({ action, claims, onDone }: FormProps & { action: Exclude<ActionName, 'notify'> }) {
  const reasons = useReasonsFor(claims, ({ actions }) => actions.some((allowed) => allowed === action));
  const claimNumbers = claims.map(({ claimNumber }) => claimNumber);
  async function send(values: ActionValues, preview: boolean) {
    const { results, netChange } = await api.post('/v1/claim-actions', {
      body: { ...values, action, claimNumbers, preview },
    });
    if (!preview) onDone?.();
    return (
      <>
        <Results results={results} preview={preview} />
        <NetChange amount={netChange} />
      </>
    );
  }
  return (
    <ActionForm
      confirm={ACTIONS[action].label}
      about={ACTIONS[action].about}
      fields={fieldsOf(action, reasons, [])}
      preview={(values) => send(values, true)}
      run={(values) => send(values, false)}
    />
  );
}

export function NoticeForm({ claims, onDone }: FormProps) {
  const reasons = useReasonsFor(claims, ({ actions }) => actions.length > 0);
  const claimNumbers = claims.map(({ claimNumber }) => claimNumber);
  async function send(values: ActionValues, preview: boolean) {
    const { results, formIds } = await api.post('/v1/correction-forms', { body: { ...values, claimNumbers, preview } });
    if (!preview) onDone?.();
    return (
      <>
        <Results results={results} preview={preview} />
        {!preview && <FormsToPrint formIds={formIds} />}
      </>
    );
  }
  return (
    <ActionForm
      confirm="Send"
      about={ACTIONS.notify.about}
      fields={fieldsOf('notify', reasons, [])}
      preview={(values) => send(values, true)}
      run={(values) => send(values, false)}
    />
  );
}
