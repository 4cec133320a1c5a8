import { Button, NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { useState } from 'react';
import { useSearchParams } from 'react-router';
import { type Choices, choiceList } from './fields';

export interface Filter<Query> {
  name: keyof Query & string;
  label: string;
  kind?: 'date';
  choices?: Choices;
  /** What the empty choice is called. */
  unset?: string;
  width?: number;
  /** Shown only when a link has set it. */
  linked?: boolean;
}

/** Filters that live in the address, so that a list can be bookmarked, shared and gone back to. */
export function useFilters<Query>(offered: (Filter<Query> | false)[]) {
  const [address, setAddress] = useSearchParams();
  const filters = offered.filter((filter) => filter !== false);
  const given = filters.flatMap(({ name }) => (address.get(name) ? [[name, address.get(name)] as const] : []));

  function change(values: [string, string][]) {
    // Another filter may have changed since this render.
    const next = new URLSearchParams(location.search);
    for (const [name, value] of values) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    setAddress(next, { replace: true });
  }

  const bar = filters.length > 0 && (
    <div className="filters" role="search" aria-label="Filters">
      {filters.map((filter) => {
        const value = address.get(filter.name) ?? '';
        if (filter.linked && !value) return null;
        return (
          <FilterInput
            key={filter.name}
            filter={filter}
            value={value}
            onChange={(next) => change([[filter.name, next]])}
          />
        );
      })}
      {given.length > 0 && (
        <Button variant="subtle" onClick={() => change(filters.map(({ name }) => [name, '']))}>
          Clear
        </Button>
      )}
    </div>
  );
  return { query: Object.fromEntries(given) as Query, bar, filtered: given.length > 0 };
}

function FilterInput<Query>({
  filter,
  value,
  onChange,
}: {
  filter: Filter<Query>;
  value: string;
  onChange: (value: string) => void;
}) {
  const { label, kind, choices, unset = 'Any', width = kind === 'date' ? 130 : 110 } = filter;
  const [typed, setTyped] = useState<string | null>(null);
  const commit = useDebouncedCallback((text: string) => onChange(text.trim()), 300);

  if (choices) {
    const data = [{ value: '', label: unset }, ...choiceList(choices, value)];
    return (
      <NativeSelect
        label={label}
        w={width}
        data={data}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
    );
  }
  return (
    <TextInput
      label={label}
      w={width}
      type={kind}
      autoComplete="off"
      value={typed ?? value}
      onChange={({ target }) => {
        setTyped(target.value);
        // A year that is still being typed reads as 0002, 0020, 0202.
        if (kind !== 'date' || !target.value.startsWith('0')) commit(target.value);
      }}
      onKeyDown={({ key }) => key === 'Enter' && commit.flush()}
      onBlur={() => {
        commit.flush();
        setTyped(null);
      }}
    />
  );
}
