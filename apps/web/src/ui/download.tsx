import { Button } from '@mantine/core';
import type { ReactNode } from 'react';

interface DownloadProps {
  href: string;
  /** A printable page opens in a tab of its own. */
  page?: boolean;
  look?: 'row';
  children: ReactNode;
}

/** A plain link, so that the browser streams a large file to disk. */
export function Download({ href, page, look, children }: DownloadProps) {
  const link = page ? { target: '_blank' } : { download: true };
  return (
    <Button component="a" href={href} {...link} variant={look ? 'subtle' : 'default'} size={look ? 'compact-xs' : 'xs'}>
      {children}
    </Button>
  );
}

export function saveText(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
