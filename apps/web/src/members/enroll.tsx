import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { api } from '../api/client';
import { refreshAll } from '../api/queries';
import type { Schema } from '../api/types';
import { DataTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { bodyOf, type Draft, Fields } from '../ui/fields';
import { Failure } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { toast } from '../ui/toast';
import { MEMBER_COLUMNS, memberAddress, PERSON_FIELDS } from './member-fields';

export function Enroll() {
  return (
    <DialogButton label="Enroll" title="Enroll a member" look="primary" needs="members.write" size={640}>
      <EnrollForm />
    </DialogButton>
  );
}

function EnrollForm() {
  const navigate = useNavigate();
  const [draft, setDraft] = useState<Draft>({});
  const [likely, setLikely] = useState<Schema<'LikelyDuplicates'> | null>(null);
  const enrolling = useMutation({
    mutationFn: async (notDuplicate: boolean) => {
      const person = bodyOf<Schema<'Person'>>(PERSON_FIELDS, draft);
      const found = await api.post('/v1/members/duplicates', { body: person });
      if (!notDuplicate && (found.matches.length > 0 || found.atAnotherBoard)) return setLikely(found);
      const member = await api.post('/v1/members', { body: { ...person, notDuplicate } });
      toast([`Enrolled as ${member.uci}. Add a span to cover their claims.`, ...member.warnings].join(' '));
      void refreshAll();
      await navigate(memberAddress(member));
    },
  });
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!enrolling.isPending) enrolling.mutate(false);
      }}
    >
      <Stack>
        <div className="fields">
          <Fields
            fields={PERSON_FIELDS}
            draft={draft}
            onChange={(changed) => {
              setDraft(changed);
              setLikely(null);
            }}
          />
        </div>
        {likely && (
          <Notice tone="warn">
            This person may already be a member{likely.atAnotherBoard && ' at another board'}. A second UCI would let
            the same service be paid twice.
          </Notice>
        )}
        {likely && likely.matches.length > 0 && (
          <DataTable label="Likely duplicates" rows={likely.matches} empty="" columns={MEMBER_COLUMNS} />
        )}
        <Failure error={enrolling.error} />
        <Group justify="end">
          {likely && (
            <Button variant="default" disabled={enrolling.isPending} onClick={() => enrolling.mutate(true)}>
              Enroll as a different person
            </Button>
          )}
          <Button type="submit" disabled={likely !== null} loading={enrolling.isPending}>
            Enroll
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
