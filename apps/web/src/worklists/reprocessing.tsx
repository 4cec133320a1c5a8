import { Button, Group } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'react-router';
import { api } from '../api/client';
import { useJob } from '../api/jobs';
import { useGet } from '../api/queries';
import type { Schema } from '../api/types';
import { NetChange } from '../claims/changes';
import { dateFilters, FUNDING_FILTER, useBoardChoice, useProviderChoice } from '../reference/choices';
import { useMay } from '../shell/session';
import { Action } from '../ui/action';
import { useFilters } from '../ui/filters';
import { dollars, plural } from '../ui/format';
import { JobProgress, Loaded } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { DollarReport } from './dollar-report';
import { Mismatches } from './mismatches';

type Request = Schema<'ReprocessBody'>;
type Only = Pick<Request, 'uci' | 'upi'>;

function usePreview(body: Request, enabled: boolean) {
  const { follow, progress } = useJob();
  const preview = useQuery({
    queryKey: ['reprocess', body],
    queryFn: () => follow(api.post('/v1/reprocess', { body })),
    enabled,
    gcTime: 0,
  });
  return { preview, progress };
}

/** Those who may not reprocess see the mismatches, which need no new decision. */
export function Reprocessing({ only = {} }: { only?: Only }) {
  if (useMay('claims.write')) return <PreviewAndApply only={only} />;
  return (
    <>
      <Notice>
        These claims disagree with eligibility. Staff with the claims role can preview the dollars and reprocess them.
      </Notice>
      <Mismatches only={only} />
    </>
  );
}

function PreviewAndApply({ only }: { only: Only }) {
  const [board, provider] = [useBoardChoice(), useProviderChoice()];
  const { query, bar } = useFilters<Omit<Request, 'currentRules'> & { rules?: string }>([
    !only.uci && board,
    !only.upi && provider,
    !only.uci && { name: 'uci', label: 'Member UCI', width: 95 },
    { name: 'procedure', label: 'Procedure', width: 85 },
    FUNDING_FILTER,
    ...dateFilters('Service'),
    { name: 'rules', label: 'Rules', unset: 'As decided', choices: { current: "Today's" }, width: 115 },
  ]);
  const { rules, ...filter } = query;
  const body = { ...filter, ...only, ...(rules === 'current' && { currentRules: true }) };
  // One member's claims are few. Any other preview may take minutes, and waits to be asked for.
  const [asked, setAsked] = useState('');
  const wanted = only.uci !== undefined || asked === JSON.stringify(body);
  const { preview, progress } = usePreview(body, wanted);
  const report = wanted && !preview.isFetching && !preview.error ? preview.data : undefined;
  const changing = report ? report.changed + report.updated : 0;

  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <Button
            variant="default"
            loading={preview.isFetching}
            onClick={() => (wanted ? void preview.refetch() : setAsked(JSON.stringify(body)))}
          >
            Preview
          </Button>
          <Action
            label="Reprocess"
            title={`Reprocess ${plural(changing, 'claim')}`}
            look="primary"
            disabled={changing === 0}
            about={report && <NetChange amount={report.netChange} />}
            run={async (_, follow) => {
              const { changed, updated, netChange } = await follow(
                api.post('/v1/reprocess', { body: { ...body, apply: true } }),
              );
              const said = `Reprocessed ${plural(changed + updated, 'claim')}, a change of ${dollars(netChange)}.`;
              return netChange === report?.netChange ? (
                said
              ) : (
                <Notice tone="warn">{said} That differs from the preview, because records changed in between.</Notice>
              );
            }}
          />
        </Group>
      </Group>
      <JobProgress progress={progress} />
      {wanted ? (
        <Loaded query={preview}>{(found) => <DollarReport report={found} />}</Loaded>
      ) : (
        <p className="sheet empty">
          A change of eligibility, rate or rule never moves money by itself. Preview to see which claims it would
          change.
        </p>
      )}
    </>
  );
}

export function AffectedClaimsNotice({ uci }: { uci: string }) {
  const reprocesses = useMay('claims.write');
  const { data: report } = usePreview({ uci }, reprocesses).preview;
  const { data: mismatches } = useGet('/v1/mismatches', { query: { uci, limit: 1 } }, { enabled: !reprocesses });
  if (!report?.changed && !mismatches?.items.length) return null;
  return (
    <Notice tone="warn">
      {report
        ? `On today's spans and rates, ${plural(report.changed, 'claim')} would change by ${dollars(report.netChange)}.`
        : 'Some claims no longer agree with these spans.'}{' '}
      <Link to="?tab=affected">Review them</Link>
    </Notice>
  );
}
