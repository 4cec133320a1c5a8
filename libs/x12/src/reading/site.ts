import type { Loop } from '../guides/loop';

/** What tells apart the providers that share an NPI. */
export interface ProviderSite {
  /** `REF*G2`: the payer's own id for the provider. */
  id: string | null;
  zip: string | null;
  street: string | null;
}

/** `name` is the loop of the provider's name. A 5010 claim has the id in its payer's loop. */
export function readSite(name: Loop | undefined, payer?: Loop): ProviderSite {
  return {
    id: (payer?.segment('REF', 'G2') ?? name?.segment('REF', 'G2'))?.code(2).slice(0, 50) || null,
    zip: name?.segment('N4')?.code(3).slice(0, 15) || null,
    street: name?.segment('N3')?.code(1).slice(0, 55) || null,
  };
}
