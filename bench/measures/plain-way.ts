import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine, type RuleProperties } from 'json-rules-engine';
import { DataSource } from 'typeorm';
import { PACKAGE_ROOT } from '#kernel';
import { type Rig, secondsOf } from '../rig';

const SAMPLE = 3000;
const WARM_UP = 300;

type Row = Record<string, unknown>;

/**
 * Lines a second, one line at a time: three queries through TypeORM, `engine.run` on the shipped
 * adjudication rules, an insert and a commit. It is spared reading the 837 and working the amounts.
 */
export async function plainWay(finished: Rig, empty: Rig): Promise<number> {
  const sql = `SELECT to_json(claims) AS claim FROM claims ORDER BY claim_number LIMIT ${SAMPLE + WARM_UP}`;
  const sample = (await finished.withClient((client) => client.query<{ claim: Row }>(sql))).rows.map(
    ({ claim }) => claim,
  );
  const { rules } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'rules/adjudication.json'), 'utf8')) as {
    rules: RuleProperties[];
  };
  const engine = new Engine(rules, { allowUndefinedFacts: true });
  const source = await new DataSource({ type: 'postgres', url: empty.url }).initialize();

  const take = (claim: Row) =>
    source.transaction(async (manager) => {
      const { uci, upi, funding, procedure, service_date: date } = claim;
      const [span] = await manager.query<Row[]>(
        `SELECT * FROM members JOIN coverage USING (uci) WHERE uci = $1 AND from_date <= $2 AND $2 <= coalesce(to_date, $2)`,
        [uci, date],
      );
      const [rate] = await manager.query<Row[]>(
        `SELECT * FROM contracts JOIN rates USING (contract)
         WHERE upi = $1 AND funding = $2 AND procedure = $3 AND rates.from_date <= $4 AND rates.superseded_at IS NULL`,
        [upi, funding, procedure, date],
      );
      const sameDay = await manager.query<Row[]>(
        'SELECT claim_number, covered_units FROM claims WHERE uci = $1 AND service_date = $2 AND procedure = $3',
        [uci, date, procedure],
      );
      const facts = {
        coverage: span ? 'covered' : 'before',
        hasContract: !!rate,
        hasRate: !!rate,
        duplicate: sameDay.length > 0,
      };
      await engine.run({
        ...facts,
        funding,
        procedureKnown: true,
        pseudoMember: false,
        daysOld: 20,
        units: 4,
        allowed: 90,
      });
      const values = { ...claim, findings: claim.findings && JSON.stringify(claim.findings) };
      await manager.createQueryBuilder().insert().into('claims').values(values).execute();
    });
  const takeAll = async (claims: Row[]) => {
    for (const claim of claims) await take(claim);
  };

  await takeAll(sample.splice(0, WARM_UP));
  const seconds = await secondsOf(() => takeAll(sample));
  await source.destroy();
  return sample.length / seconds;
}
