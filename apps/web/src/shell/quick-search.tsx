import { Stack, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type KeyboardEvent, useState } from 'react';
import { useNavigate } from 'react-router';
import { Problem } from '../api/problem';
import { useGet } from '../api/queries';
import { dollars, nameOf } from '../ui/format';
import { Failure } from '../ui/loaded';
import type { Section } from './sections';
import { useMay } from './session';

interface Found {
  label: string;
  note: string;
  to: string;
}

function useFound(text: string, sections: Section[]) {
  const [search] = useDebouncedValue(text, 150);
  const long = search.length > 1;
  const limit = 5;
  const numbered = useGet(
    '/v1/claims',
    { query: { number: search, reversal: false, limit } },
    { enabled: /^\d{10}\w+$/.test(search) },
  );
  const controlled = useGet(
    '/v1/claims',
    { query: { patientControlNumber: search, reversal: false, limit } },
    { enabled: long && search.length <= 38 },
  );
  const members = useGet('/v1/members', { query: { search, limit } }, { enabled: useMay('members.read') && long });
  const providers = useGet(
    '/v1/providers',
    { query: { search, limit } },
    { enabled: useMay('reference.read') && long },
  );
  const queries = [numbered, controlled, members, providers];

  const pages = sections.filter(({ label }) => label.toLowerCase().includes(text.toLowerCase()));
  const claims = [numbered, controlled].flatMap(({ data }) => data?.items ?? []);
  const records: Found[] = [
    ...claims.map(({ claimNumber, serviceDate, procedure, net }) => ({
      label: `Claim ${claimNumber}`,
      note: `${serviceDate} · ${procedure} · ${dollars(net)}`,
      to: `/claims/${claimNumber}`,
    })),
    ...(members.data?.items ?? []).map((member) => ({
      label: nameOf(member),
      note: `Member ${member.uci} · born ${member.birthDate}`,
      to: `/members/${encodeURIComponent(member.uci)}`,
    })),
    ...(providers.data?.items ?? []).map(({ name, upi }) => ({
      label: name,
      note: `Provider ${upi}`,
      to: `/providers/${encodeURIComponent(upi)}`,
    })),
  ];
  return {
    // Enter must never open what an earlier search found.
    found: [
      ...pages.map(({ label, path }) => ({ label, note: 'Page', to: path })),
      ...(search === text ? records : []),
    ],
    searching: search !== text || queries.some((query) => query.isLoading),
    // A text that cannot be, say, a claim number is refused there, and simply matches none.
    error: queries.find(({ error }) => error instanceof Problem && error.status !== 400)?.error ?? null,
  };
}

export function QuickSearch({ sections }: { sections: Section[] }) {
  const navigate = useNavigate();
  const [text, setText] = useState('');
  const [at, setAt] = useState(0);
  const { found, searching, error } = useFound(text.trim(), sections);

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const chosen = found[at];
    if (event.key === 'Enter' && chosen) void navigate(chosen.to);
    if (!step || found.length === 0) return;
    event.preventDefault();
    setAt((at + step + found.length) % found.length);
  }

  return (
    <Stack gap="xs">
      <TextInput
        data-autofocus
        size="sm"
        role="combobox"
        aria-label="Search"
        aria-expanded={found.length > 0}
        aria-controls="found"
        aria-activedescendant={found[at] && `found-${at}`}
        autoComplete="off"
        placeholder="Claim or control number, name, UCI, provider or page"
        value={text}
        onKeyDown={onKeyDown}
        onChange={({ target }) => {
          setText(target.value);
          setAt(0);
        }}
      />
      <div id="found" role="listbox" aria-label="Found" hidden={found.length === 0}>
        {found.map(({ label, note, to }, index) => (
          <div
            key={index}
            id={`found-${index}`}
            className="choice"
            role="option"
            aria-selected={index === at}
            onClick={() => void navigate(to)}
          >
            {label} <span className="dim">{note}</span>
          </div>
        ))}
      </div>
      {found.length === 0 &&
        (error ? <Failure error={error} /> : <p className="empty">{searching ? 'Searching…' : 'Nothing matches.'}</p>)}
    </Stack>
  );
}
