import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import { required } from '#kernel';
import { ShippedRules } from './files/shipped-rules';
import type { Rulebook } from './rule-set';
import { Timeline } from './versions/timeline';
import type { Layer } from './versions/version';

const LAYERS = `SELECT id, digest, board, from_date AS "from", entries, note,
  loaded_at AS "loadedAt", loaded_by AS "loadedBy" FROM rule_layers`;

/** The stored rule sets, kept in memory for as long as they are current. */
@Injectable()
export class RuleSetService {
  private readonly latest: () => Promise<{ count: number; newest: number | null }>;
  private cached: Timeline | undefined;
  private storing: Promise<Layer> | undefined;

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

  async timeline(): Promise<Timeline> {
    // Layers are only ever added, and the id of one that was rolled back is never used again.
    const { count, newest } = await this.latest();
    if (this.cached?.layers.length === count && this.cached.layers.at(-1)?.id === newest) return this.cached;
    const layers = await this.database.query<Layer>(`${LAYERS} ORDER BY id`);
    const stored = layers.find((layer) => layer.digest === this.shipped.digest);
    const shipped = stored ?? (await (this.storing ??= this.storeShipped().finally(() => (this.storing = undefined))));
    return (this.cached = new Timeline(shipped, stored ? layers : [...layers, shipped]));
  }

  /** Once a release, on a session of its own: it must outlast the caller's transaction and make no other wait for it. */
  private async storeShipped(): Promise<Layer> {
    const { digest, entries } = this.shipped;
    const session = await this.database.openSession();
    try {
      await session.query(
        `INSERT INTO rule_layers (digest, entries, loaded_by) VALUES ($1, $2, 'Claimboard') ON CONFLICT DO NOTHING`,
        [digest, JSON.stringify(entries)],
      );
      const { rows } = await session.query<Layer>(`${LAYERS} WHERE digest = $1`, [digest]);
      return required(rows[0], 'the shipped rules');
    } finally {
      await session.end();
    }
  }
}
