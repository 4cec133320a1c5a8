import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ChunkStore, DatabaseService } from '#database';
import { RemittanceChunkEntity } from './entities/remittance-chunk.entity';

/** The bytes of each 835, in chunks, so that its size never matters. */
@Injectable()
export class RemittanceStorageService {
  private readonly chunks: ChunkStore<'paymentId'>;

  constructor(database: DatabaseService) {
    this.chunks = new ChunkStore(database, RemittanceChunkEntity, 'paymentId');
  }

  /** Joins the open transaction. Each text must end with a whole segment. */
  async store(paymentId: number, texts: AsyncIterable<string>): Promise<{ bytes: number; sha256: string }> {
    const hash = createHash('sha256');
    let bytes = 0;
    async function* measured(): AsyncGenerator<Buffer> {
      for await (const text of texts) {
        const chunk = Buffer.from(text, 'latin1');
        hash.update(chunk);
        bytes += chunk.length;
        yield chunk;
      }
    }
    await this.chunks.store(paymentId, measured());
    return { bytes, sha256: hash.digest('hex') };
  }

  read(paymentId: number): AsyncGenerator<Buffer> {
    return this.chunks.read(paymentId);
  }
}
