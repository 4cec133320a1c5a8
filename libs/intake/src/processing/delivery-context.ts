import type { Actor } from '#access';
import type { Progress } from '#kernel';
import type { ByteSource } from '#bytes';
import type { FileDeliveryEntity } from '../entities';
import type { PipelineSlot } from './pipeline-slot';

export interface ProcessingOptions {
  progress?: Progress;
  /** Stops the work between batches. What was committed stands. */
  signal?: AbortSignal;
  /** For one of several files that are submitted in a row. */
  slot?: PipelineSlot;
}

/** The work on one delivery. */
export interface DeliveryContext extends ProcessingOptions {
  delivery: FileDeliveryEntity;
  sender: Actor;
  source: ByteSource;
}

/** Held by whoever is working the file, so that others wait and do not repeat the work. */
export const workLock = (fileId: number | string): string => `file ${fileId}`;

/** Held by each transaction that writes about the file. Safety rests on this one, even if the other is lost. */
export const batchLock = (fileId: number): string => `file batch ${fileId}`;

/** The file's bytes, telling how far they have been read. */
export function watched({ source, progress, signal, delivery }: DeliveryContext, doing: string): ByteSource {
  return {
    size: source.size,
    async *read(start, end) {
      let at = start;
      for await (const chunk of source.read(start, end)) {
        signal?.throwIfAborted();
        progress?.((at += chunk.length), source.size, `${doing} ${delivery.name}`);
        yield chunk;
      }
    },
  };
}
