import { Button, FileButton, Group, NativeSelect, Stack, Textarea } from '@mantine/core';
import { useDebouncedValue, useSessionStorage } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useSearchParams } from 'react-router';
import { api } from '../api/client';
import { useGet } from '../api/queries';
import { useMe } from '../shell/session';
import { saveText } from '../ui/download';
import { Failure, Loaded, Waiting } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { Panel } from '../ui/page';
import { Differences } from './differences';
import { useRuleFilters } from './rule-scope';
import { startingFiles, type Texts } from './starting-files';
import { Trial } from './trial';
import { Vocabulary } from './vocabulary';

export function Editor() {
  const {
    query: { board },
    bar,
  } = useRuleFilters();
  // A draft is kept under its author's name, since the next to sign in at this tab may be another board's.
  const { name } = useMe();
  const [address] = useSearchParams();
  const start = { rule: address.get('rule'), add: address.get('add') };
  return (
    <>
      {bar}
      <Loaded query={useGet('/v1/rules/export', { query: { board } })}>
        {(exported) => {
          const key = JSON.stringify(['rules', name, exported.version, board, start]);
          return <Drafting key={key} draftKey={key} board={board} original={startingFiles(exported, start)} />;
        }}
      </Loaded>
    </>
  );
}

const filesOf = (texts: Texts) => Object.entries(texts).map(([name, content]) => ({ name, content }));

function Drafting({ draftKey, board, original }: { draftKey: string; board?: string; original: Texts }) {
  // A draft outlives a look at another tab, and a reload.
  const [draft, setDraft] = useSessionStorage<Texts | null>({
    key: draftKey,
    defaultValue: null,
    getInitialValueInEffect: false,
  });
  const texts = draft ?? original;
  const [chosen, setChosen] = useState('adjudication.json');
  const name = chosen in texts ? chosen : (Object.keys(texts)[0] ?? '');
  const text = texts[name] ?? '';

  const written = JSON.stringify(texts);
  const [settled] = useDebouncedValue(written, 400);
  const check = useQuery({
    queryKey: ['preview', 'rules', draftKey, settled],
    queryFn: () => api.post('/v1/rules/check', { body: { board, files: filesOf(JSON.parse(settled) as Texts) } }),
    gcTime: 0,
  });

  async function open(files: File[]) {
    const read = await Promise.all(files.map(async (file) => [file.name, await file.text()] as const));
    if (read.length > 0) setDraft(Object.fromEntries(read));
  }

  return (
    <>
      <div className="columns">
        <Stack gap="xs">
          <Group>
            <NativeSelect
              aria-label="File"
              flex={1}
              data={Object.keys(texts)}
              value={name}
              onChange={({ target }) => setChosen(target.value)}
            />
            <FileButton multiple accept=".json" onChange={(files) => void open(files)}>
              {(button) => (
                <Button {...button} variant="default">
                  Open files
                </Button>
              )}
            </FileButton>
            <Button variant="default" onClick={() => saveText(name, text)}>
              Save as file
            </Button>
            <Button variant="default" disabled={draft === null} onClick={() => setDraft(null)}>
              Discard
            </Button>
          </Group>
          <Textarea
            className="editor"
            aria-label="Rules as JSON"
            rows={20}
            resize="vertical"
            spellCheck={false}
            value={text}
            onChange={({ target }) => setDraft({ ...texts, [name]: target.value })}
          />
        </Stack>
        <Stack>
          <Panel title="What this changes">
            {check.isLoading && <Waiting />}
            <Failure error={check.error} />
            {check.data?.warnings.map((warning) => (
              <Notice key={warning} tone="warn">
                {warning}
              </Notice>
            ))}
            {check.data && (
              <Differences
                differences={check.data.differences}
                empty="Nothing yet. Your edits are checked as you type."
              />
            )}
          </Panel>
          <Vocabulary stage={/"stage":\s*"(\w+)"/.exec(text)?.[1]} />
        </Stack>
      </div>
      <Trial
        key={written}
        board={board}
        files={filesOf(texts)}
        ready={settled === written && check.data?.changed === true}
      />
    </>
  );
}
