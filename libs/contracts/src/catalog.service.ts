import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import { Catalog } from './catalog';
import type { Board, Contract, Limit, Procedure, Provider, Rate } from './records';

const PERIOD = 'from_date AS "from", to_date AS "to"';
const CONTRACTS = `SELECT id, contract, upi, funding, ${PERIOD}, board, panel, withhold_percent FROM contracts`;
const RATES = `SELECT id, contract, procedure, modifier, ${PERIOD}, rate, basis FROM rates`;
const LIMITS = `SELECT id, procedure, period, units, funding, board, min_age, max_age, ${PERIOD} FROM limits`;

@Injectable()
export class CatalogService {
  /** One small query while nothing has changed. */
  readonly current = this.kept(() => this.load());
  private readonly revision: () => Promise<{ revision: string }>;

  constructor(private readonly database: DatabaseService) {
    this.revision = database.sharedRow('SELECT revision FROM catalog_revision');
  }

  /** Keeps what `load` gives until the catalog's revision changes. Its tables must have the `revise` trigger. */
  kept<Value>(load: () => Promise<Value>): () => Promise<Value> {
    let cached: { revision: string; value: Value } | undefined;
    return async () => {
      for (;;) {
        const { revision } = await this.revision();
        if (cached?.revision === revision) return cached.value;
        const value = await load();
        // An import that committed between the reads would leave half of each state.
        if ((await this.revision()).revision !== revision) continue;
        cached = { revision, value };
        return value;
      }
    };
  }

  /** As it stood when a claim was priced on it, replaced since or not. */
  async contractById(id: number, inHand?: Catalog): Promise<Contract | undefined> {
    return (
      inHand?.rows.contracts.find((row) => row.id === id) ??
      this.database.prepared.first(`${CONTRACTS} WHERE id = $1`, [id])
    );
  }

  async rateById(id: number, inHand?: Catalog): Promise<Rate | undefined> {
    return (
      inHand?.rows.rates.find((row) => row.id === id) ?? this.database.prepared.first(`${RATES} WHERE id = $1`, [id])
    );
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
