import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import { AnswerWritingService } from '../answers/answer-writing.service';
import { HandlerRegistryService } from '../handlers/handler-registry.service';
import { FileContentService } from '../storage/file-content.service';
import { type FileDeliveryEntity, senderOf, type FileEntity } from '../entities';
import { batchLock, type ProcessingOptions, workLock } from './delivery-context';
import { EnvelopeCheckService } from './envelope-check.service';
import { BatchProcessingService } from './batch-processing.service';

/** Takes a stored file through to its answers. Running it again, after a crash or beside itself, is always safe. */
@Injectable()
export class FileProcessingService {
  constructor(
    private readonly database: DatabaseService,
    private readonly contents: FileContentService,
    private readonly handlers: HandlerRegistryService,
    private readonly survey: EnvelopeCheckService,
    private readonly units: BatchProcessingService,
    private readonly answers: AnswerWritingService,
  ) {}

  /** Finishes the file's deliveries in the order in which they came, up to this one. */
  finish({ id, fileId }: Pick<FileDeliveryEntity, 'id' | 'fileId'>, options: ProcessingOptions): Promise<void> {
    return this.database.transaction(async () => {
      await this.database.lock(workLock(fileId));
      await this.database.outside(async () => {
        const unfinished = await this.database.prepared.query<FileDeliveryEntity>(
          `SELECT * FROM file_deliveries WHERE file_id = $1 AND id <= $2 AND status <> 'finished' ORDER BY id`,
          [fileId, id],
        );
        try {
          for (const delivery of unfinished) await this.work(delivery, options);
        } catch (error) {
          // If the database itself is gone this fails too, and the first error is the one to tell.
          await this.mark(unfinished, 'interrupted').catch(() => {});
          throw error;
        }
      });
    });
  }

  private async work(delivery: FileDeliveryEntity, options: ProcessingOptions): Promise<void> {
    if (delivery.status === 'interrupted') await this.mark([delivery], 'processing');
    const file = await this.database.prepared.one<FileEntity>('SELECT * FROM files WHERE id = $1', [delivery.fileId]);
    const run = { ...options, delivery, sender: senderOf(delivery), source: this.contents.source(file) };
    const verdicts = file.settled ? null : await this.survey.take(run);
    await options.slot?.enter('decide');
    if (verdicts) await this.units.take(run, verdicts);
    await options.slot?.enter('answer');
    await this.database.transaction(async () => {
      await this.database.lock(batchLock(file.id));
      for (const handler of verdicts ? this.handlers.all : []) await handler.finish?.(file.id, run.sender);
      await this.answers.answer(run);
      if (verdicts && !verdicts.open) await this.settle(file.id);
    });
  }

  /** Only when every unit of every interchange has been taken and accepted. */
  private async settle(fileId: number): Promise<void> {
    await this.database.prepared.execute(
      `UPDATE files SET settled = true WHERE id = $1
         AND (SELECT coalesce(sum(submissions), 0) FROM file_totals WHERE file_id = $1 AND outcome = 'rejected') = 0`,
      [fileId],
    );
  }

  private async mark(deliveries: FileDeliveryEntity[], status: FileDeliveryEntity['status']): Promise<void> {
    const sql = `UPDATE file_deliveries SET status = $2 WHERE id = ANY($1) AND status <> 'finished'`;
    await this.database.execute(sql, [deliveries.map(({ id }) => id), status]);
  }
}
