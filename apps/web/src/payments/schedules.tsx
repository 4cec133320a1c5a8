import { Group, Stack } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { useBoardChoice } from '../reference/choices';
import { useMe } from '../shell/session';
import { Action } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { moment } from '../ui/format';

export function Schedules() {
  return (
    <DialogButton label="Schedule" title="Runs that start by themselves" size={680}>
      <ScheduleList />
    </DialogButton>
  );
}

function ScheduleList() {
  const me = useMe();
  const boards = useBoardChoice();
  const end = ({ board }: Schema<'CycleSchedule'>) => (
    <Action
      label="End"
      title="End a schedule"
      look="row"
      needs="payments.run"
      about={`Board ${board}'s run will no longer start by itself.`}
      run={() => api.delete('/v1/cycle/schedules/{board}', { path: { board } }).then(() => 'The schedule has ended.')}
    />
  );
  return (
    <Stack>
      <ListTable
        label="Schedules"
        list={useList('/v1/cycle/schedules')}
        empty="Every run is started by hand."
        columns={[
          ['Board', (row) => row.board],
          ['When', (row) => `${row.cron} (${row.timeZone})`],
          ['Next run', (row) => moment(row.nextRunAt)],
          ['Actions', end, 'actions'],
        ]}
      />
      <Group justify="end">
        <Action<Schema<'ScheduleBody'> & { board?: string }>
          label="Set a schedule"
          confirm="Save"
          needs="payments.run"
          initial={{ cron: '0 6 * * MON', timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone }}
          fields={[
            boards && { ...boards, required: true, wide: true },
            { name: 'cron', label: 'When', required: true, hint: 'Minute, hour, day of the month, month, weekday' },
            { name: 'timeZone', label: 'Time zone' },
          ]}
          run={async ({ board = me.board ?? '', ...body }) => {
            const { nextRunAt } = await api.put('/v1/cycle/schedules/{board}', { path: { board }, body });
            return `The next run starts ${moment(nextRunAt)}.`;
          }}
        />
      </Group>
    </Stack>
  );
}
