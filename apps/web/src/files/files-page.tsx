import { Link } from 'react-router';
import { useList } from '../api/queries';
import type { Query } from '../api/types';
import { dateFilters, useBoardChoice, useProviderChoice } from '../reference/choices';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { Page } from '../ui/page';
import { FileStatus } from './file-status';
import { FileUpload } from './file-upload';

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
