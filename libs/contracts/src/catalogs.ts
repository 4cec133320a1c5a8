import { Injectable } from '@nestjs/common';
import { Database } from '#database';
import { Catalog } from './catalog';
import type { Board, Contract, Limit, Procedure, Provider, Rate } from './records';

const PERIOD = 'from_date AS "from", to_date AS "to"';
const CONTRACTS = `SELECT id, contract, upi, funding, ${PERIOD}, board, panel, withhold_percent FROM contracts`;
const RATES = `SELECT id, contract, procedure, modifier, ${PERIOD}, rate, basis FROM rates`;
const LIMITS = `SELECT id, procedure, period, units, funding, board, min_age, max_age, ${PERIOD} FROM limits`;

@Injectable()
export class Catalogs {
  private cached: { revision: string; catalog: Catalog } | undefined;

  constructor(private readonly database: Database) {}

  /** One small query while nothing has changed. */
  async current(): Promise<Catalog> {
    for (;;) {
      const revision = await this.revision();
      if (this.cached?.revision === revision) return this.cached.catalog;
      const catalog = await this.load();
      // An import that committed between the reads would leave half of each state.
      if ((await this.revision()) !== revision) continue;
      this.cached = { revision, catalog };
      return catalog;
    }
  }

  /** As it stood when a claim was priced on it, replaced since or not. */
  async contractById(id: number): Promise<Contract | undefined> {
    return (
      this.cached?.catalog.rows.contracts.find((row) => row.id === id) ??
      this.database.first(`${CONTRACTS} WHERE id = $1`, [id])
    );
  }

  async rateById(id: number): Promise<Rate | undefined> {
    return (
      this.cached?.catalog.rows.rates.find((row) => row.id === id) ??
      this.database.first(`${RATES} WHERE id = $1`, [id])
    );
  }

  private async revision(): Promise<string> {
    return (await this.database.one<{ revision: string }>('SELECT revision FROM catalog_revision')).revision;
  }

  private async load(): Promise<Catalog> {
    return new Catalog({
      boards: await this.database.query<Board>('SELECT * FROM boards ORDER BY board'),
      providers: await this.database.query<Provider>('SELECT * FROM providers ORDER BY upi'),
      procedures: await this.database.query<Procedure>('SELECT * FROM procedures ORDER BY procedure'),
      contracts: await this.database.query<Contract>(`${CONTRACTS} WHERE superseded_at IS NULL`),
      rates: await this.database.query<Rate>(`${RATES} WHERE superseded_at IS NULL`),
      limits: await this.database.query<Limit>(`${LIMITS} WHERE superseded_at IS NULL`),
    });
  }
}
