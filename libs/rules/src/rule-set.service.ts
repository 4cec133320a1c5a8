import { Injectable } from '@nestjs/common';
import { columnsOf, DatabaseService } from '#database';
import { required } from '#kernel';
import { ShippedRules } from './files/shipped-rules';
import { RuleLayerEntity } from './rule-layer.entity';
import type { Rulebook } from './rule-set';
import { RuleTimeline } from './versions/timeline';

// A session is plain pg, which does not turn column names into property names.
const PROPERTIES = columnsOf(RuleLayerEntity).list.map(({ name, property }) => `${name} AS "${property}"`);
const LAYER_BY_DIGEST = `SELECT ${PROPERTIES.join(', ')} FROM rule_layers WHERE digest = $1`;

/** The stored rule sets, kept in memory for as long as they are current. */
@Injectable()
export class RuleSetService {
  private readonly latest: () => Promise<{ count: number; newest: number | null }>;
  private cached: RuleTimeline | undefined;
  private storing: Promise<RuleLayerEntity> | undefined;

  constructor(
    private readonly database: DatabaseService,
    private readonly shipped: ShippedRules,
  ) {
    this.latest = database.sharedRow('SELECT count(*), max(id) AS newest FROM rule_layers');
  }

  /** One small query while nothing has changed. Ask after reading stored claims, so that it has their versions. */
  rulebook(): Promise<Rulebook> {
    return this.timeline();
  }

  async timeline(): Promise<RuleTimeline> {
    // Layers are only ever added, and the id of one that was rolled back is never used again.
    const { count, newest } = await this.latest();
    if (this.cached?.layers.length === count && this.cached.layers.at(-1)?.id === newest) return this.cached;
    const layers = await this.database.repository(RuleLayerEntity).find({ order: { id: 'ASC' } });
    const stored = layers.find((layer) => layer.digest === this.shipped.digest);
    const shipped = stored ?? (await (this.storing ??= this.storeShipped().finally(() => (this.storing = undefined))));
    return (this.cached = new RuleTimeline(shipped, stored ? layers : [...layers, shipped]));
  }

  /** Once a release, on a session of its own: it must outlast the caller's transaction and make no other wait for it. */
  private async storeShipped(): Promise<RuleLayerEntity> {
    const { digest, entries } = this.shipped;
    const session = await this.database.openSession();
    try {
      await session.query(
        `INSERT INTO rule_layers (digest, entries, loaded_by) VALUES ($1, $2, 'Claimboard') ON CONFLICT DO NOTHING`,
        [digest, JSON.stringify(entries)],
      );
      const { rows } = await session.query<RuleLayerEntity>(LAYER_BY_DIGEST, [digest]);
      return required(rows[0], 'the shipped rules');
    } finally {
      await session.end();
    }
  }
}
