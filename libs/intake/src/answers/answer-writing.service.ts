import { Injectable } from '@nestjs/common';
import type { Scope } from '#access';
import { CatalogService } from '#contracts';
import { type Columns, DatabaseService, Where } from '#database';
import { HandlerRegistryService } from '../handlers/handler-registry.service';
import type { DeliveryContext } from '../processing/delivery-context';
import { FileContentService } from '../storage/file-content.service';
import { interchangeForSender } from '../storage/out-of-scope';
import { FILE_INTERCHANGES, FILE_SETS, type FileDeliveryEntity } from '../entities';
import { FileResultService } from '../storage/file-result.service';
import { AnswerDrafts } from './answer-drafts';
import { InterchangeAnswers, type ParentTotals } from './interchange-answers';
import { RowCursor } from './row-cursor';

/** `$2` is the provider for whom it is written, if only that provider's units count as accepted. */
const PARENT_TOTALS = `
  WITH parents AS (
    SELECT set_ordinal, min(segment) AS segment,
      count(*) FILTER (WHERE taken) AS accepted, coalesce(sum(billed) FILTER (WHERE taken), 0) AS accepted_billed,
      count(*) FILTER (WHERE NOT taken) AS rejected, coalesce(sum(billed) FILTER (WHERE NOT taken), 0) AS rejected_billed
    FROM file_results, LATERAL (SELECT accepted AND ($2::text IS NULL OR upi IS NOT DISTINCT FROM $2) AS taken) seen
    WHERE file_id = $1 GROUP BY set_ordinal, parent)
  SELECT *, json_build_object(
      'accepted', sum(accepted) OVER whole, 'acceptedBilled', sum(accepted_billed) OVER whole,
      'rejected', sum(rejected) OVER whole, 'rejectedBilled', sum(rejected_billed) OVER whole) AS of_set
  FROM parents WINDOW whole AS (PARTITION BY set_ordinal) ORDER BY segment`;

/** Writes a file's answers from what is stored, so nothing is acknowledged before it is durable. */
@Injectable()
export class AnswerWritingService {
  constructor(
    private readonly database: DatabaseService,
    private readonly contents: FileContentService,
    private readonly catalogs: CatalogService,
    private readonly handlers: HandlerRegistryService,
    private readonly results: FileResultService,
  ) {}

  /** Finishes the delivery: with the earlier answers if nothing has changed, else with new ones. */
  async answer(context: DeliveryContext): Promise<void> {
    const { id, fileId } = context.delivery;
    const audience = await this.audienceOf(context.delivery);
    const audienceKey = JSON.stringify([audience.board, audience.upi]);
    const earlier = await this.database.prepared.first<{ answeredBy: number }>(
      `SELECT answered_by FROM file_deliveries delivery JOIN files ON files.id = file_id
       WHERE file_id = $1 AND audience = $2 AND delivery.revision = files.revision LIMIT 1`,
      [fileId, audienceKey],
    );
    if (!earlier) await this.write(context, audience);
    await this.database.prepared.execute(
      `UPDATE file_deliveries SET status = 'finished', audience = $2, answered_by = $3,
         revision = (SELECT revision FROM files WHERE id = file_id) WHERE id = $1`,
      [id, audienceKey, earlier?.answeredBy ?? id],
    );
  }

  /** The limits of the sender's scope that leave out some of the file. With none, its answers are everyone's. */
  private audienceOf({ fileId, board, upi }: FileDeliveryEntity): Promise<Scope> {
    return this.database.prepared.one<Scope>(
      `SELECT (SELECT $2::text FROM file_interchanges WHERE file_id = $1 AND board <> $2 LIMIT 1) AS board,
         (SELECT $3::text FROM file_totals WHERE file_id = $1 AND $3 IS NOT NULL AND upi IS DISTINCT FROM $3
          GROUP BY upi HAVING sum(submissions) > 0 LIMIT 1) AS upi`,
      [fileId, board, upi],
    );
  }

  private async write({ delivery, progress, signal }: DeliveryContext, audience: Scope): Promise<void> {
    const { fileId } = delivery;
    const inOrder = <Row>({ sql, table }: Columns<Row>, order: string) =>
      this.database.streamShort<Row>(`SELECT ${sql} FROM ${table} WHERE file_id = $1 ORDER BY ${order}`, [fileId], 500);
    let answered = 0;
    const answers = new InterchangeAnswers({
      audience,
      delivery,
      catalog: await this.catalogs.current(),
      handlers: this.handlers,
      sets: new RowCursor(inOrder(FILE_SETS, 'interchange, ordinal')),
      parents: new RowCursor(this.database.streamShort<ParentTotals>(PARENT_TOTALS, [fileId, audience.upi], 2000)),
      results: new RowCursor(this.results.stream(new Where().and('file_id = ?', fileId))),
      onResults: (count) => {
        signal?.throwIfAborted();
        progress?.((answered += count), undefined, `Answering ${delivery.name}`);
      },
    });
    for await (const interchanges of inOrder(FILE_INTERCHANGES, 'ordinal')) {
      for (const stored of interchanges) {
        const { header } = stored;
        if (!header) continue;
        const drafts = new AnswerDrafts(this.database, this.contents, delivery, header);
        await answers.write({ ...interchangeForSender(audience, stored), header }, drafts);
      }
    }
  }
}
