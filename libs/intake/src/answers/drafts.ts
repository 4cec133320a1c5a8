import type { Owners } from '#access';
import type { DatabaseService } from '#database';
import { type InterchangeHeader, type InterchangeWriter, type ReplyStamp, replyTo, type X12Version } from '#x12';
import type { FileContentService, ContentWriter } from '../storage/file-content.service';
import type { FileDeliveryEntity } from '../entities';

const FLUSH_AT = 256 * 1024;

export interface Draft {
  /** The answer's id, which is also its control number. */
  id: number;
  kind: string;
  writer: InterchangeWriter;
  content: ContentWriter;
  /** The sender's group that its open group answers. */
  groupOrdinal: number;
  /** In place of the interchange's. */
  owners?: Owners;
}

/** The answers to one interchange while they are being written: one for each guide, each an interchange itself. */
export class Drafts {
  private readonly open = new Map<string, Draft>();

  constructor(
    private readonly database: DatabaseService,
    private readonly contents: FileContentService,
    private readonly delivery: FileDeliveryEntity,
    private readonly header: InterchangeHeader,
  ) {}

  async of(kind: string, guide: string, version: X12Version): Promise<Draft> {
    let draft = this.open.get(guide);
    if (!draft) {
      const stamp = await this.stamp();
      const writer = replyTo(this.header, version, stamp);
      draft = { id: stamp.controlNumber, kind, writer, content: this.contents.begin(), groupOrdinal: 0 };
      this.open.set(guide, draft);
    }
    return draft;
  }

  async flush({ writer, content }: Draft): Promise<void> {
    if (writer.pending >= FLUSH_AT) await content.write(Buffer.from(writer.take()));
  }

  /** For an answer that is short enough to be written at once. */
  async storeWhole(kind: string, write: (stamp: ReplyStamp) => string, owners: Owners): Promise<void> {
    const stamp = await this.stamp();
    await this.store({ id: stamp.controlNumber, kind, content: this.contents.begin() }, write(stamp), owners);
  }

  async storeAll(owners: Owners): Promise<void> {
    for (const draft of this.open.values()) await this.store(draft, draft.writer.end(), draft.owners ?? owners);
  }

  private async store({ id, kind, content }: Pick<Draft, 'id' | 'kind' | 'content'>, rest: string, owners: Owners) {
    await content.write(Buffer.from(rest));
    const { contentId, size } = await content.keep();
    await this.database.prepared.execute(
      `INSERT INTO file_answers (id, file_id, delivery_id, kind, board, upi, size, content_id)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
      [id, this.delivery.fileId, this.delivery.id, kind, owners.board, owners.upi, size, contentId],
    );
  }

  private async stamp(): Promise<ReplyStamp> {
    const { id } = await this.database.prepared.one<{ id: number }>(`SELECT nextval('file_answer_ids') AS id`);
    const time = this.delivery.receivedAt.toTimeString().slice(0, 5).replace(':', '');
    return { controlNumber: id, date: this.delivery.receivedOn, time };
  }
}
