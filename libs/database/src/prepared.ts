import type { ClientBase } from 'pg';

/** Each takes memory in every connection that has used it. Any more are planned each time. */
const MOST_STATEMENTS = 200;
const PLAN_LIFE_MS = 3000;

const names = new Map<string, string>();
const plannedAt = new WeakMap<ClientBase, number>();

/**
 * The name under which the connection keeps this statement's plan. Plans are dropped every few seconds: one that was
 * made for a nearly empty table reads all of it, and PostgreSQL would keep that until the table is next analyzed.
 */
export async function preparedName(client: ClientBase, sql: string): Promise<string | undefined> {
  const [now, planned] = [performance.now(), plannedAt.get(client)];
  if (planned === undefined || now - planned > PLAN_LIFE_MS) {
    if (planned !== undefined) await client.query('DISCARD PLANS');
    plannedAt.set(client, now);
  }
  if (!names.has(sql) && names.size < MOST_STATEMENTS) names.set(sql, `prepared_${names.size}`);
  return names.get(sql);
}
