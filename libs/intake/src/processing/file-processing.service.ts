import { Injectable } from '@nestjs/common';
import { Any, Not } from 'typeorm';
import { DatabaseService } from '#database';
import { AnswerWritingService } from '../answers/answer-writing.service';
import { HandlerRegistryService } from '../handlers/handler-registry.service';
import { FileContentService } from '../storage/file-content.service';
import { FILE_DELIVERIES, FileDeliveryEntity, type FileEntity, FILES, type FileStatus, senderOf } from '../entities';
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
    private readonly envelopes: EnvelopeCheckService,
    private readonly batches: BatchProcessingService,
    private readonly answers: AnswerWritingService,
  ) {}

  /** Finishes the file's deliveries in the order in which they came, up to this one. */
  finish({ id, fileId }: Pick<FileDeliveryEntity, 'id' | 'fileId'>, options: ProcessingOptions): Promise<void> {
    return this.database.transaction(async () => {
      await this.database.lock(workLock(fileId));
      await this.database.outside(async () => {
        const unfinished = await this.database.prepared.query<FileDeliveryEntity>(
          `SELECT ${FILE_DELIVERIES.sql} FROM file_deliveries WHERE file_id = $1 AND id <= $2 AND status <> 'finished' ORDER BY id`,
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
    const file = await this.database.prepared.one<FileEntity>(`SELECT ${FILES.sql} FROM files WHERE id = $1`, [
      delivery.fileId,
    ]);
    const context = { ...options, delivery, sender: senderOf(delivery), source: this.contents.source(file) };
    const verdicts = file.settled ? null : await this.envelopes.check(context);
    await options.slot?.enter('decide');
    if (verdicts) await this.batches.process(context, verdicts);
    await options.slot?.enter('answer');
    await this.database.transaction(async () => {
      await this.database.lock(batchLock(file.id));
      for (const handler of verdicts ? this.handlers.all : []) await handler.finish?.(file.id, context.sender);
      await this.answers.answer(context);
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

  private async mark(deliveries: FileDeliveryEntity[], status: FileStatus): Promise<void> {
    const id = Any(deliveries.map((delivery) => delivery.id));
    await this.database.repository(FileDeliveryEntity).update({ id, status: Not('finished') }, { status });
  }
}
