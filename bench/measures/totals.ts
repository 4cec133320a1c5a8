import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Rig } from '../rig';

const cents = (dollars: string): number => Math.round(Number(dollars) * 100);

export function expectEqual(what: string, found: number, expected: number): void {
  if (found !== expected) throw new Error(`Wrong total: ${what} is ${found}, and should be ${expected}`);
}

async function sumOf(path: string, pattern: RegExp): Promise<{ count: number; cents: number }> {
  const total = { count: 0, cents: 0 };
  for await (const line of createInterface({ input: createReadStream(path) })) {
    const amount = pattern.exec(line)?.[1];
    if (amount === undefined) continue;
    total.count++;
    total.cents += cents(amount);
  }
  return total;
}

/** The rows and net of what `claims list --json` printed. */
export function listed(path: string): Promise<{ count: number; cents: number }> {
  return sumOf(path, /"net":"([-\d.]+)"/);
}

/** How many claims each of the reasons cut or denied. Every one must have some. */
export async function cutBy(rig: Rig, reasons: string[]): Promise<[reason: string, claims: number][]> {
  const sql = 'SELECT not_covered_reason AS reason, count(*)::int AS claims FROM claims GROUP BY 1';
  const { rows } = await rig.withClient((client) => client.query<{ reason: string | null; claims: number }>(sql));
  return reasons.map((reason) => {
    const found = rows.find((row) => row.reason === reason);
    if (!found) throw new Error(`No claim has the reason ${reason}`);
    return [reason, found.claims];
  });
}

/** The cents that the 835s in a folder pay. */
export async function paid(folder: string): Promise<number> {
  let total = 0;
  for (const name of readdirSync(folder)) {
    if (name.endsWith('.835')) total += (await sumOf(join(folder, name), /^BPR\*\w\*([\d.]+)/)).cents;
  }
  return total;
}
