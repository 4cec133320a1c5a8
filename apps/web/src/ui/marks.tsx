import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useMay } from '../shell/session';
import { dollars } from './format';

export type Tone = 'plain' | 'info' | 'good' | 'warn' | 'bad';

interface Toned {
  tone?: Tone;
  children: ReactNode;
}

export function Tag({ tone = 'plain', children }: Toned) {
  return <span className={`tag tone-${tone}`}>{children}</span>;
}

export function Notice({ tone = 'info', children }: Toned) {
  return (
    <div className={`notice tone-${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Money({ amount }: { amount: string }) {
  return <span className={amount.startsWith('-') ? 'negative' : undefined}>{dollars(amount)}</span>;
}

export function ClaimLink({ number }: { number: string }) {
  return <Link to={`/claims/${encodeURIComponent(number)}`}>{number}</Link>;
}

export function MemberLink({ uci, children = uci }: { uci: string; children?: ReactNode }) {
  return useMay('members.read') ? <Link to={`/members/${encodeURIComponent(uci)}`}>{children}</Link> : children;
}

export function ProviderLink({ upi, children = upi }: { upi: string; children?: ReactNode }) {
  return useMay('reference.read') ? <Link to={`/providers/${encodeURIComponent(upi)}`}>{children}</Link> : children;
}
