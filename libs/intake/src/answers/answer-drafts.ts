import type { Owners } from '#access';
import type { DatabaseService } from '#database';
import { type InterchangeHeader, type InterchangeWriter, type ReplyStamp, replyTo, type X12Version } from '#x12';
import type { FileContentService, ContentWriter } from '../storage/file-content.service';
import { FILE_ANSWERS, type FileDeliveryEntity } from '../entities';
import { nextAnswerId } from './answer-id';

const FLUSH_AT = 256 * 1024;
const INSERT = `INSERT INTO file_answers (${FILE_ANSWERS.names.join(', ')})
  VALUES (${FILE_ANSWERS.names.map((_, at) => `$${at + 1}`).join(', ')})`;

export interface AnswerDraft {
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
export class AnswerDrafts {
  private readonly open = new Map<string, AnswerDraft>();

  constructor(
    private readonly database: DatabaseService,
    private readonly contents: FileContentService,
    private readonly delivery: FileDeliveryEntity,
    private readonly header: InterchangeHeader,
  ) {}

  async of(kind: string, guide: string, version: X12Version): Promise<AnswerDraft> {
    let draft = this.open.get(guide);
    if (!draft) {
      const stamp = await this.stamp();
      const writer = replyTo(this.header, version, stamp);
      draft = { id: stamp.controlNumber, kind, writer, content: this.contents.begin(), groupOrdinal: 0 };
      this.open.set(guide, draft);
    }
    return draft;
  }

  async flush({ writer, content }: AnswerDraft): Promise<void> {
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

  private async store(
    { id, kind, content }: Pick<AnswerDraft, 'id' | 'kind' | 'content'>,
    rest: string,
    owners: Owners,
  ) {
    await content.write(Buffer.from(rest));
    const { fileId, id: deliveryId } = this.delivery;
    const { board = null, upi = null } = owners;
    const answer = { id, fileId, deliveryId, kind, board, upi, ...(await content.keep()) };
    await this.database.prepared.execute(INSERT, FILE_ANSWERS.cells(answer));
  }

  private async stamp(): Promise<ReplyStamp> {
    const id = await nextAnswerId(this.database);
    const time = this.delivery.receivedAt.toTimeString().slice(0, 5).replace(':', '');
    return { controlNumber: id, date: this.delivery.receivedOn, time };
  }
}
