import { Button, Group, Stack } from '@mantine/core';
import { useDebouncedValue, useId } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { type Follow, useJob } from '../api/jobs';
import { DialogButton, type DialogButtonProps, useDialog } from './dialogs';
import { bodyOf, type Draft, draftOf, type Field, Fields, isComplete } from './fields';
import { Failure, JobProgress, Waiting } from './loaded';
import { Notice } from './marks';
import { toast } from './toast';
import { useWrite } from './use-write';

export interface ActionFormProps<Body> {
  confirm: string;
  about?: ReactNode;
  fields?: (Field<Body> | false)[];
  initial?: object;
  /** Sends only the fields that differ from `initial`. */
  changesOnly?: boolean;
  /** Shows what would happen. The action cannot be confirmed until it has, for the very values in the form. */
  preview?: (body: Body, follow: Follow) => Promise<ReactNode>;
  /** A string is said in passing. Anything else stays in the dialog until it is closed. */
  run: (body: Body, follow: Follow) => Promise<ReactNode>;
}

/** A button that opens a form, which previews, runs and reports one action. */
export function Action<Body>({
  label,
  title,
  needs,
  look,
  size,
  disabled,
  confirm = label,
  ...form
}: DialogButtonProps & Omit<ActionFormProps<Body>, 'confirm'> & { confirm?: string }) {
  return (
    <DialogButton {...{ label, title, needs, look, size, disabled }}>
      <ActionForm confirm={confirm} {...form} />
    </DialogButton>
  );
}

export function ActionForm<Body>({
  confirm,
  about,
  initial,
  changesOnly,
  preview,
  run,
  ...props
}: ActionFormProps<Body>) {
  const fields = (props.fields ?? []).filter((field) => field !== false);
  const setDialog = useDialog();
  const [before] = useState(() => draftOf(fields, initial));
  const [draft, setDraft] = useState(before);
  const [settled] = useDebouncedValue(draft, 250);
  const { follow, progress } = useJob();
  const body = (typed: Draft) => bodyOf(fields, typed, changesOnly ? before : {});

  const action = useWrite(
    confirm,
    () => run(body(draft), follow),
    (outcome) => outcome,
  );
  const previewed = useQuery({
    queryKey: ['preview', useId(), settled],
    queryFn: async () => ({ shown: await preview?.(body(settled), follow) }),
    enabled: preview !== undefined && isComplete(fields, settled),
    gcTime: 0,
  });

  function closeIfBrief(outcome: ReactNode) {
    if (typeof outcome !== 'string') return;
    toast(outcome);
    setDialog(null);
  }

  if (action.isSuccess) return <Outcome>{action.data}</Outcome>;
  const ready = isComplete(fields, draft) && (!preview || (settled === draft && previewed.isSuccess));
  return (
    <form
      onKeyDown={(event) =>
        event.key === 'Enter' && (event.ctrlKey || event.metaKey) && event.currentTarget.requestSubmit()
      }
      onSubmit={(event) => {
        event.preventDefault();
        if (ready && !action.isPending) action.mutate(undefined, { onSuccess: closeIfBrief });
      }}
    >
      <Stack>
        {about && <div>{about}</div>}
        {fields.length > 0 && (
          <div className="fields">
            <Fields fields={fields} draft={draft} onChange={setDraft} />
          </div>
        )}
        {previewed.isLoading && !progress && <Waiting />}
        {previewed.data?.shown}
        <JobProgress progress={progress} />
        <Failure error={previewed.error ?? action.error} />
        <Group justify="end" className="dialog-buttons">
          <Button variant="default" onClick={() => setDialog(null)}>
            {action.isPending ? 'Close' : 'Cancel'}
          </Button>
          <Button
            type="submit"
            disabled={!ready}
            loading={action.isPending}
            data-autofocus={(fields.length === 0 && !preview) || undefined}
          >
            {confirm}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

export function Outcome({ children }: { children: ReactNode }) {
  const setDialog = useDialog();
  return (
    <Stack>
      {children}
      <Group justify="end" className="dialog-buttons">
        <Button autoFocus onClick={() => setDialog(null)}>
          Done
        </Button>
      </Group>
    </Stack>
  );
}

/** The outcome of a write that may come back with warnings, which must be read. */
export function saved({ warnings }: { warnings: string[] }): ReactNode {
  return warnings.length === 0 ? 'Saved.' : <Notice tone="warn">{['Saved.', ...warnings].join('\n')}</Notice>;
}
