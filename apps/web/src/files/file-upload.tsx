import { useState } from 'react';
import { Link, useNavigate } from 'react-router';
import type { Progress } from '../api/jobs';
import { upload } from '../api/upload';
import { useMay } from '../shell/session';
import { DropZone } from '../ui/drop-zone';
import { JobProgress } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { toast } from '../ui/toast';
import { useWrite } from '../ui/use-write';

interface Sent {
  name: string;
  id?: number;
  repeat?: boolean;
  refusal?: string;
}

function noticesOf(outcomes: Sent[]) {
  return outcomes.map(({ name, id, repeat, refusal }, index) => (
    <Notice key={index} tone={refusal ? 'bad' : 'info'}>
      {refusal ? (
        `${name}: ${refusal}`
      ) : (
        <>
          <Link to={`/files/${id}`}>{name}</Link> {repeat ? 'was sent before.' : 'was received.'}
        </>
      )}
    </Notice>
  ));
}

export function FileUpload() {
  const navigate = useNavigate();
  const [progress, setProgress] = useState<Progress | null>(null);

  /** One refused file does not stop those after it. */
  async function sendAll(files: File[]) {
    const outcomes: Sent[] = [];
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

    return outcomes;
  }

  const sending = useWrite('Files', sendAll, noticesOf);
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
      {sending.data && noticesOf(sending.data)}
    </>
  );
}
