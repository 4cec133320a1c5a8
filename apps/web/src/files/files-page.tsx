import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useNavigate } from 'react-router';
import type { Progress } from '../api/jobs';
import { refreshAll, useList } from '../api/queries';
import type { Query } from '../api/types';
import { upload } from '../api/upload';
import { dateFilters, useBoardChoice, useProviderChoice } from '../reference/choices';
import { useMay } from '../shell/session';
import { ListTable } from '../ui/data-table';
import { DropZone } from '../ui/drop-zone';
import { useFilters } from '../ui/filters';
import { JobProgress } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { Page } from '../ui/page';
import { toast } from '../ui/toast';
import { FileStatus } from './file-status';

export function FilesPage() {
  const { query, bar, filtered } = useFilters<Query<'/v1/files'>>([
    useBoardChoice(),
    useProviderChoice(),
    {
      name: 'status',
      label: 'Status',
      choices: { processing: 'In progress', interrupted: 'Interrupted', finished: 'Finished' },
    },
    ...dateFilters('Received'),
  ]);
  const list = useList(
    '/v1/files',
    { query },
    { pollWhile: (files) => files.some(({ status }) => status === 'processing') },
  );
  return (
    <Page title="Files">
      <FileUpload />
      {bar}
      <ListTable
        label="Files"
        list={list}
        empty={filtered ? 'No file matches.' : 'No files have come in yet.'}
        opens={({ id }) => `/files/${id}`}
        columns={[
          ['File', ({ id, name }) => <Link to={`/files/${id}`}>{name}</Link>, 'prose'],
          ['Received', (file) => file.receivedOn],
          ['Sent by', (file) => file.sentBy],
          ['Status', (file) => <FileStatus file={file} />],
          ['Lines', ({ summary }) => summary.received.lines, 'count'],
          ['Rejected', ({ summary }) => summary.rejected.lines, 'count'],
          ['Held', ({ summary }) => summary.held.lines, 'count'],
          ['Denied', ({ summary }) => summary.denied.lines, 'count'],
          ['Billed', ({ summary }) => summary.received.billed, 'money'],
          ['Payable', ({ summary }) => summary.payable.net, 'money'],
        ]}
      />
    </Page>
  );
}

export function FileUpload() {
  const navigate = useNavigate();
  const [progress, setProgress] = useState<Progress | null>(null);

  /** One refused file does not stop those after it. */
  async function sendAll(files: File[]) {
    const outcomes: { name: string; id?: number; repeat?: boolean; refusal?: string }[] = [];
    for (const file of files) {
      const { name, size } = file;
      const show = (done: number) => setProgress({ label: `Sending ${name}`, done, total: size });
      const sent = upload('/v1/files', { query: { name, wait: 1 } }, file, show);
      outcomes.push(
        await sent.then(
          ({ id, repeat }) => ({ name, id, repeat }),
          (error: Error) => ({ name, refusal: error.message }),
        ),
      );
    }
    setProgress(null);
    void refreshAll();
    return outcomes;
  }

  const sending = useMutation({ mutationFn: sendAll });
  const send = (files: File[]) =>
    sending.mutate(files, {
      onSuccess: ([only, ...others]) => {
        if (!only?.id || others.length > 0) return;
        if (only.repeat) toast('This file was sent before. Nothing was taken in again.');
        void navigate(`/files/${only.id}`);
      },
    });

  if (!useMay('files.submit')) return null;
  return (
    <>
      <DropZone several busy={sending.isPending} onFiles={send}>
        Drop an 837 or another X12 file here, zipped or not
      </DropZone>
      <JobProgress progress={progress} />
      {sending.data?.map(({ name, id, repeat, refusal }, index) => (
        <Notice key={index} tone={refusal ? 'bad' : 'info'}>
          {refusal ? (
            `${name}: ${refusal}`
          ) : (
            <>
              <Link to={`/files/${id}`}>{name}</Link> {repeat ? 'was sent before.' : 'was received.'}
            </>
          )}
        </Notice>
      ))}
    </>
  );
}
