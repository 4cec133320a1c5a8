/** The stored form of a UPI or UCI: numeric ones match with or without leading zeros. */
export function canonicalId(id: string): string {
  const trimmed = id.trim();
  return /^\d+$/.test(trimmed) ? trimmed.replace(/^0+(?=\d)/, '') : trimmed.toUpperCase();
}

/** The Luhn check over the NPI with its implied prefix, 80840. */
export function isValidNpi(npi: string): boolean {
  if (!/^\d{10}$/.test(npi)) return false;
  let total = 24;
  for (let position = 0; position < 10; position++) {
    const digit = Number(npi[position]) * (position % 2 === 0 ? 2 : 1);
    total += digit > 9 ? digit - 9 : digit;
  }
  return total % 10 === 0;
}

/** A name as it is compared: without case, accents, spaces or punctuation. */
export function comparableName(name: string): string {
  return name
    .normalize('NFKD')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
