import { Button, FileButton } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { toast } from './toast';

interface DropZoneProps {
  onFiles: (files: File[]) => void;
  busy?: boolean;
  several?: boolean;
  children: ReactNode;
}

export function DropZone({ onFiles, busy, several = false, children }: DropZoneProps) {
  const [over, setOver] = useState(false);
  const reset = useRef<() => void>(null);
  const take = (files: File[]) => {
    if (busy) toast('That was not taken. Drop it again when the file in hand is done.');
    else if (files.length > 1 && !several) toast('Those were not taken. Drop one file at a time.');
    else if (files.length > 0) onFiles(files);
    // Or the same file, mended, could not be chosen again.
    reset.current?.();
  };
  return (
    <div
      className="drop"
      data-over={over}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        take([...event.dataTransfer.files]);
      }}
    >
      <IconUpload size={18} className="dim" aria-hidden />
      <span>{children}</span>
      <FileButton multiple={several} resetRef={reset} onChange={(chosen) => take([chosen ?? []].flat())}>
        {(button) => (
          <Button {...button} variant="default" loading={busy}>
            {several ? 'Choose files' : 'Choose a file'}
          </Button>
        )}
      </FileButton>
    </div>
  );
}
