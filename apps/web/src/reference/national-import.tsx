import { Stack } from '@mantine/core';
import { useState } from 'react';
import { upload } from '../api/upload';
import { DialogButton } from '../ui/dialogs';
import { bodyOf, type Draft, type Field, Fields } from '../ui/fields';
import { TriedUpload } from '../ui/tried-upload';
import { ImportReport } from './import-export';

interface NationalFile {
  kind: string;
  label: string;
  about: string;
  /** What leaving the first date empty means. A file that dates its own rows has none. */
  dateHint?: string;
}

/** Loads a national file as it is published. Only the state may. */
export function NationalImport(file: NationalFile) {
  return (
    <DialogButton label={`Import ${file.label}`} title={`Import ${file.label}`} needs="state.write" size={720}>
      <Upload {...file} />
    </DialogButton>
  );
}

function Upload({ kind, about, dateHint }: NationalFile) {
  const [draft, setDraft] = useState<Draft>({});
  const fields: Field<{ from?: string }>[] = dateHint
    ? [{ name: 'from', label: 'For services from', kind: 'date', hint: dateHint }]
    : [];
  const { from } = bodyOf(fields, draft);
  return (
    <Stack>
      <Fields fields={fields} draft={draft} onChange={setDraft} />
      <TriedUpload
        key={from}
        about={about}
        prompt="Drop the file as it was published, unzipped"
        confirm="Load"
        send={(file, dryRun) =>
          upload('/v1/imports/{kind}', { path: { kind }, query: { name: file.name, dryRun, from } }, file)
        }
        report={(result) => <ImportReport result={result} />}
      />
    </Stack>
  );
}
