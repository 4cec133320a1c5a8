import { Injectable } from '@nestjs/common';
import { CatalogService } from '#contracts';
import { ChunkStore, DatabaseService } from '#database';
import { type Cents, required, unique } from '#kernel';
import { EnrollmentService } from '#membership';
import { StateExtractChunkEntity } from '../entities/state-extract-chunk.entity';
import { StateSettingsService } from '../state-settings.service';
import { CLAIMS_IN_A_SET, type ExtractHeading, ExtractWriter, OUTBOUND_COLUMNS, type OutboundClaim } from './write-837';

/** The bytes of each extract, a transaction set at a time. */
@Injectable()
export class ExtractFileService {
  private readonly chunks: ChunkStore<'extractId'>;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly enrollments: EnrollmentService,
    private readonly settings: StateSettingsService,
  ) {
    this.chunks = new ChunkStore(database, StateExtractChunkEntity, 'extractId');
  }

  /** Writes the claims that the extract has gathered, in the open transaction. With none, it stores nothing. */
  async store(heading: ExtractHeading): Promise<{ claims: number; net: Cents }> {
    const writer = new ExtractWriter(heading, this.settings);
    await this.chunks.store(heading.id, this.sets(heading.id, writer));
    return { claims: writer.claims, net: writer.net };
  }

  /** Each piece ends with a whole claim. */
  async *read(extractId: number): AsyncGenerator<string> {
    for await (const chunk of this.chunks.read(extractId)) yield chunk.toString('latin1');
  }

  private async *sets(extractId: number, writer: ExtractWriter): AsyncGenerator<string> {
    const catalog = await this.catalogs.current();
    const sql = `SELECT ${OUTBOUND_COLUMNS} FROM state_claims JOIN claim_rows USING (claim_number)
      WHERE extract_id = $1 AND standing = 'sent' AND NOT reversal ORDER BY claim_number`;
    for await (const claims of this.database.stream<OutboundClaim>(sql, [extractId], CLAIMS_IN_A_SET)) {
      const members = await this.enrollments.load(unique(claims.map((claim) => claim.uci)));
      const set = claims.map((claim) => ({
        claim,
        member: required(members.get(claim.uci), `member ${claim.uci}`),
        provider: catalog.provider(claim.upi),
      }));
      yield writer.addSet(set);
    }
    if (writer.claims > 0) yield writer.end();
  }
}
