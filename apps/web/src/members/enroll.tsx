import { Button, Group, Stack } from '@mantine/core';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { api } from '../api/client';
import type { Schema } from '../api/types';
import { DataTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { bodyOf, type Draft, Fields } from '../ui/fields';
import { Failure } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { toast } from '../ui/toast';
import { useWrite } from '../ui/use-write';
import { MEMBER_COLUMNS, memberAddress, PERSON_FIELDS } from './member-fields';

export function Enroll() {
  return (
    <DialogButton label="Enroll" title="Enroll a member" look="primary" needs="members.write" size={640}>
      <EnrollForm />
    </DialogButton>
  );
}

function outcomeOf(member: { uci: string; warnings: string[] } | null): string {
  if (!member) return 'Nobody was enrolled: this person may already be a member.';
  return [`Enrolled as ${member.uci}. Add a span to cover their claims.`, ...member.warnings].join(' ');
}

function EnrollForm() {
  const navigate = useNavigate();
  const [draft, setDraft] = useState<Draft>({});
  const [likely, setLikely] = useState<Schema<'LikelyDuplicates'> | null>(null);

  async function enrollUnlessKnown(notDuplicate: boolean) {
    const person = bodyOf<Schema<'Person'>>(PERSON_FIELDS, draft);
    const found = await api.post('/v1/members/duplicates', { body: person });
    if (notDuplicate || (found.matches.length === 0 && !found.atAnotherBoard))
      return api.post('/v1/members', { body: { ...person, notDuplicate } });
    setLikely(found);
    return null;
  }

  const enrolling = useWrite('Enroll a member', enrollUnlessKnown, outcomeOf);
  const enroll = (notDuplicate: boolean) =>
    enrolling.mutate(notDuplicate, {
      onSuccess: (member) => {
        if (!member) return;
        toast(outcomeOf(member));
        void navigate(memberAddress(member));
      },
    });
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!enrolling.isPending) enroll(false);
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
            <Button variant="default" disabled={enrolling.isPending} onClick={() => enroll(true)}>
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
