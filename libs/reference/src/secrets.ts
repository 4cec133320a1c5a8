import type { CellType, Table } from '#tabular';

const MASKED = /^\*{4,}\w{0,4}$/;
const secretTypes = new WeakSet<CellType<unknown>>();

/** An SSN or a bank account. It is shown masked, and so may come back masked, to mean the stored one. */
export function secret(type: CellType<string>): CellType<string> {
  const maskable: CellType<string> = {
    ...type,
    read: (text, context) => (MASKED.test(text) ? text : type.read(text, context)),
  };
  secretTypes.add(maskable);
  return maskable;
}

export function isSecret(type: CellType<unknown>): boolean {
  return secretTypes.has(type);
}

export function isMasked(value: unknown): value is string {
  return typeof value === 'string' && MASKED.test(value);
}

/** The last four characters, unless they would be most of it. */
export function mask(value: string): string {
  return `*****${value.length >= 8 ? value.slice(-4) : ''}`;
}

export function withSecretsMasked<Row>(table: Table<unknown>, row: Row): Row {
  const masked = { ...row } as Record<string, unknown>;
  for (const { key, type } of table.columns) {
    const value = masked[key];
    if (isSecret(type) && typeof value === 'string') masked[key] = mask(value);
  }
  return masked as Row;
}
