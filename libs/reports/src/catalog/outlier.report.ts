import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { LIVE_SQL, whereClaims } from '#claims';
import { CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import {
  type Cents,
  formatDollars,
  formatUnits,
  groupBy,
  NO_UNITS,
  ONE_UNIT,
  Settings,
  sum,
  type Units,
} from '#kernel';
import {
  BY_PROVIDER,
  CLAIM_LIST_COLUMNS,
  claimListSql,
  listed,
  type ReportDefinition,
  type ReportFilter,
  type ReportGroup,
  summed,
  whereReported,
} from '../framework/report-definition';

interface OutlierRow {
  usualUnits: Units;
  dayMinutes: number;
  largeNet: boolean;
  manyUnits: boolean;
  highCharge: boolean;
  longDay: boolean;
}

/** A stay's units are compared day for day. */
const DAILY_UNITS = 'units / (coalesce(service_end, service_date) - service_date + 1)';

/** Claims that the rules let through and that still look wrong, while they can be corrected in place. */
@Injectable()
export class OutlierReport implements ReportGroup {
  readonly reports: ReportDefinition[] = [
    {
      name: 'outliers',
      title: 'Outliers before the run',
      description: 'Payable claims that are not yet finalized and look wrong, largest first.',
      dates: ['service', 'received'],
      columns: [
        ...CLAIM_LIST_COLUMNS,
        listed('units', 'Units', 'units'),
        summed('billed', 'Billed'),
        summed('net', 'Net'),
        listed('why', 'Why'),
      ],
      summaries: [BY_PROVIDER],
      rows: (actor, filter) => this.rows(actor, filter),
    },
  ];
  private readonly largeNet: Cents;
  private readonly factor: number;
  private readonly dayHours: number;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    settings: Settings,
  ) {
    this.largeNet = (settings.integer('CLAIMBOARD_OUTLIER_DOLLARS', 1000, 1, 10_000_000) * 100) as Cents;
    this.factor = settings.integer('CLAIMBOARD_OUTLIER_FACTOR', 3, 2, 1000);
    this.dayHours = settings.integer('CLAIMBOARD_OUTLIER_DAY_HOURS', 12, 1, 24);
  }

  private async *rows(actor: Actor, filter: ReportFilter): AsyncGenerator<object[]> {
    const usual = await this.usualUnits(actor, filter.board);
    const where = whereReported(actor, filter).and(`posting_id IS NULL AND ${LIVE_SQL}`);
    const { procedures } = (await this.catalogs.current()).rows;
    const minutes = Object.fromEntries(procedures.map((each) => [each.procedure, each.unitMinutes]));
    const sql = `SELECT * FROM (
        SELECT *, net >= ${this.largeNet} AS large_net, daily_units > usual_units * ${this.factor} AS many_units,
          allowed > 0 AND billed > allowed * ${this.factor} AS high_charge,
          day_minutes > ${this.dayHours * 60} AND NOT (SELECT pseudo FROM member_rows WHERE uci = open.uci) AS long_day
        FROM (
          SELECT ${claimListSql('units', 'billed', 'allowed', 'net')}, ${DAILY_UNITS} AS daily_units,
            (${where.bind(usual)}::jsonb ->> (board || ' ' || procedure))::bigint AS usual_units,
            div(sum(${DAILY_UNITS} * (${where.bind(minutes)}::jsonb ->> procedure)::integer)
              OVER (PARTITION BY board, uci, service_date), ${ONE_UNIT}) AS day_minutes
          FROM claim_rows WHERE ${where.sql}
        ) open
      ) checked WHERE large_net OR many_units OR high_charge OR long_day ORDER BY net DESC, claim_number`;
    for await (const rows of this.database.stream<OutlierRow>(sql, where.values)) {
      yield rows.map((row) => ({ ...row, why: this.reasonsFor(row).join(' ') }));
    }
  }

  private reasonsFor({ largeNet, manyUnits, highCharge, longDay, usualUnits, dayMinutes }: OutlierRow): string[] {
    return [
      largeNet && `It pays ${formatDollars(this.largeNet)} or more.`,
      manyUnits && `Over ${this.factor} times the usual ${formatUnits(usualUnits)} units.`,
      highCharge && `Billed at over ${this.factor} times the allowed amount.`,
      longDay && `The member's services that day take ${dayMinutes} minutes.`,
    ].flatMap((reason) => reason || []);
  }

  /** The median of each board's live claims, by "board procedure". Counting each value first avoids a sort of them all. */
  private async usualUnits(actor: Actor, board: string | undefined): Promise<Record<string, Units>> {
    const where = whereClaims(actor, { board });
    const counts = await this.database.query<{ board: string; procedure: string; units: Units; claims: number }>(
      `SELECT board, procedure, ${DAILY_UNITS} AS units, count(*) AS claims FROM claim_rows
       WHERE ${LIVE_SQL} AND ${where.sql} GROUP BY 1, 2, 3 ORDER BY 3`,
      where.values,
    );
    const medians = [...groupBy(counts, (count) => `${count.board} ${count.procedure}`)].map(([key, values]) => {
      let below = sum(values.map((value) => value.claims)) / 2;
      return [key, values.find((value) => (below -= value.claims) <= 0)?.units ?? NO_UNITS] as const;
    });
    return Object.fromEntries(medians);
  }
}
