import { canonicalId } from '#kernel';
import type { Provider } from './entities/provider.entity';

/** How a claim or an inquiry names its provider. */
export interface NamedProvider {
  npi?: string | null;
  upi?: string | null;
  taxId?: string | null;
  /** `id` is that of `REF*G2`. */
  site?: { id: string | null; zip: string | null; street: string | null };
}

const SHORT_WORDS: Record<string, string> = {
  STREET: 'ST',
  AVENUE: 'AVE',
  ROAD: 'RD',
  DRIVE: 'DR',
  BOULEVARD: 'BLVD',
  LANE: 'LN',
  COURT: 'CT',
  PLACE: 'PL',
  PARKWAY: 'PKWY',
  HIGHWAY: 'HWY',
  SUITE: 'STE',
  NORTH: 'N',
  SOUTH: 'S',
  EAST: 'E',
  WEST: 'W',
};

function comparableStreet(street: string): string {
  const words =
    street
      .toUpperCase()
      .replaceAll('.', '')
      .match(/[A-Z\d]+/g) ?? [];
  return words.map((word) => SHORT_WORDS[word] ?? word).join(' ');
}

/** Of providers that share an NPI, the one that is meant. Each clue that fits any of those left rules out the others. */
export function siteAmong(sharing: Provider[], { taxId, site }: NamedProvider): Provider | undefined {
  const [id, zip, street] = [canonicalId(site?.id ?? ''), site?.zip?.replace(/\D/g, ''), site?.street];
  const clues: ((provider: Provider) => boolean)[] = [
    (provider) => provider.upi === id,
    (provider) => provider.taxId === taxId?.replace(/\D/g, ''),
    (provider) => zip?.length === 9 && provider.zip === zip,
    (provider) => !!street && comparableStreet(provider.address) === comparableStreet(street),
  ];
  let left = sharing;
  for (const fits of clues) {
    if (left.some(fits)) left = left.filter(fits);
    if (left.length === 1) return left[0];
  }
  return undefined;
}
