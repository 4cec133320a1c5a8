import { Kbd } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { useRef } from 'react';
import { useNavigate } from 'react-router';
import { Facts } from '../ui/page';
import type { Section } from './sections';

const focusedRow = () => document.activeElement?.closest<HTMLElement>('main tbody tr');

function moveRow(by: 1 | -1) {
  const rows = [...document.querySelectorAll<HTMLElement>('main tbody tr')];
  const row = focusedRow();
  rows[row ? rows.indexOf(row) + by : 0]?.focus();
}

const isTyping = (target: EventTarget | null) =>
  target instanceof Element && target.matches('input:not([type=checkbox]), textarea, select');

export function useShortcuts(sections: Section[], { search, help }: Record<'search' | 'help', () => void>) {
  const navigate = useNavigate();
  const going = useRef(false);
  const keys: Record<string, (() => void) | undefined> = {
    '/': search,
    '?': help,
    g: () => (going.current = true),
    j: () => moveRow(1),
    k: () => moveRow(-1),
    x: () => focusedRow()?.querySelector<HTMLElement>('.tick input')?.click(),
    f: () => document.querySelector<HTMLElement>('main .filters :is(input, select)')?.focus(),
  };

  function actionFor({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): (() => void) | undefined {
    const afterG = going.current;
    going.current = false;
    if (document.querySelector('[role=dialog], [role=menu]') || altKey) return undefined;
    if (ctrlKey || metaKey) return key === 'k' ? search : undefined;
    if (isTyping(target)) return key === 'Escape' ? () => document.querySelector('main')?.focus() : undefined;
    if (key === 'Enter' && target === focusedRow()) return () => focusedRow()?.click();
    const section = afterG && sections.find((each) => each.key === key);
    return section ? () => void navigate(section.path) : keys[key];
  }

  useWindowEvent('keydown', (event) => {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

export function ShortcutList({ sections }: { sections: Section[] }) {
  const shortcuts = {
    'Quick search': '/',
    'Go to the filters': 'f',
    'Leave a field or dialog': 'Esc',
    'Confirm a dialog': 'Ctrl Enter',
    'Next row': 'j',
    'Previous row': 'k',
    'Open the row': 'Enter',
    'Select the row': 'x',
    'This list': '?',
    ...Object.fromEntries(sections.map(({ label, key }) => [label, `g ${key}`])),
  };
  return <Facts of={Object.fromEntries(Object.entries(shortcuts).map(([does, keys]) => [does, <Kbd>{keys}</Kbd>]))} />;
}
