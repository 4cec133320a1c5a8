import { Button, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api } from '../api/client';
import { useJob } from '../api/jobs';
import type { Schema } from '../api/types';
import { dateFilters, useProviderChoice } from '../reference/choices';
import { useMay } from '../shell/session';
import { Action } from '../ui/action';
import { useFilters } from '../ui/filters';
import { Failure, JobProgress } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { Panel } from '../ui/page';
import { DollarReport } from '../worklists/dollar-report';
import { useRuleOwner } from './rule-scope';

type Candidate = Pick<Schema<'RuleFilesBody'>, 'board' | 'files'>;

const reveal = (element: HTMLElement | null) => element?.scrollIntoView({ block: 'nearest' });

/** Rules go in force only after their dollars have been seen. */
export function Trial({ ready, ...candidate }: Candidate & { ready: boolean }) {
  const { whose, writes } = useRuleOwner(candidate.board);
  const reprocesses = useMay('claims.write');
  const { query, bar } = useFilters<{ upi?: string; from?: string; to?: string }>([
    useProviderChoice(),
    ...dateFilters('Service'),
  ]);
  const { follow, progress } = useJob();
  const trial = useMutation({
    mutationFn: () =>
      follow(
        api.post('/v1/rules/try', {
          body: { ...candidate, upi: query.upi, servedFrom: query.from, servedTo: query.to },
        }),
      ),
  });

  const putInForce = (
    <Action<Pick<Schema<'RuleFilesBody'>, 'note' | 'from'>>
      label="Put in force"
      look="primary"
      disabled={!trial.isSuccess}
      about={`The change applies to ${whose}. The Versions tab has the way back.`}
      fields={[
        { name: 'note', label: 'Why' },
        { name: 'from', label: 'For claims received from', kind: 'date', hint: 'Empty for today' },
      ]}
      run={async (values) => {
        const { version, from, warnings } = await api.post('/v1/rules/load', { body: { ...candidate, ...values } });
        return (
          <>
            <Notice tone="good">
              {[`Version ${version} applies to claims received from ${from}.`, ...warnings].join('\n')}
            </Notice>
            <p>
              Stored claims stay as they are until they are reprocessed under today's rules.{' '}
              {reprocesses && (
                <Link
                  to={`/worklists?tab=reprocess&rules=current${candidate.board ? `&board=${candidate.board}` : ''}`}
                >
                  Preview that
                </Link>
              )}
            </p>
          </>
        );
      }}
    />
  );
  return (
    <Panel
      title="The dollars, on stored claims"
      actions={
        <>
          <Button variant="default" disabled={!ready} loading={trial.isPending} onClick={() => trial.mutate()}>
            Try
          </Button>
          {writes && putInForce}
        </>
      }
    >
      {bar}
      <JobProgress progress={progress} />
      <Failure error={trial.error} />
      {trial.data ? (
        <Stack ref={reveal}>
          <DollarReport report={trial.data} />
        </Stack>
      ) : (
        <p className="dim">Try decides the stored claims under your edit, and writes nothing.</p>
      )}
    </Panel>
  );
}
