import { Group, Stack } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';

interface Titled {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}

interface PageProps extends Titled {
  about?: ReactNode;
  /** In place of a title that names a member, which the browser's history must not keep. */
  windowTitle?: string;
}

export function Page({ title, windowTitle = title, about, actions, children }: PageProps) {
  useDocumentTitle(`${windowTitle} · Claimboard`);
  return (
    <Stack>
      <Group justify="space-between" mih={32}>
        <Group gap="sm" align="baseline">
          <h1>{title}</h1>
          <span className="dim">{about}</span>
        </Group>
        <Group>{actions}</Group>
      </Group>
      {children}
    </Stack>
  );
}

export function NoSuchPage() {
  return (
    <Page title="No such page">
      <p className="sheet empty">
        There is no page at this address, or your role does not include it. <Link to="/">Go to the home page</Link>.
      </p>
    </Page>
  );
}

/** `flush` is for a table, which brings its own margins. */
export function Panel({ title, actions, flush, children }: Titled & { flush?: boolean }) {
  return (
    <section className="panel">
      <div className="heading">
        <h2>{title}</h2>
        <Group>{actions}</Group>
      </div>
      {flush ? children : <div className="body">{children}</div>}
    </section>
  );
}

/** Labeled values. One that is empty is left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }) {
  const known = Object.entries(of).filter(([, value]) => Boolean(value) || value === 0);
  return (
    <dl className="facts">
      {known.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Figure({ label, value, note, to }: { label: string; value: ReactNode; note?: ReactNode; to?: string }) {
  const content = (
    <>
      <span className="dim">{label}</span>
      <strong>{value}</strong>
      <span className="dim">{note}</span>
    </>
  );
  return to ? (
    <Link className="panel figure" to={to}>
      {content}
    </Link>
  ) : (
    <div className="panel figure">{content}</div>
  );
}

export interface Tab {
  name: string;
  label: string;
  content: ReactNode;
}

/** The open tab is in the address, and each starts with no filters. */
export function Tabs({ tabs }: { tabs: (Tab | false)[] }) {
  const [address] = useSearchParams();
  const offered = tabs.filter((tab) => tab !== false);
  const open = offered.find(({ name }) => name === address.get('tab')) ?? offered[0];
  return (
    <>
      <nav className="tabs" aria-label="Parts of this page">
        {offered.map(({ name, label }) => (
          <Link key={name} to={`?tab=${name}`} aria-current={name === open?.name ? 'page' : undefined}>
            {label}
          </Link>
        ))}
      </nav>
      <Stack key={open?.name}>{open?.content}</Stack>
    </>
  );
}
