import type { Scope } from '#access';
import type { Catalog } from '#contracts';
import { required } from '#kernel';
import {
  type AcknowledgedTotals,
  FunctionalAcknowledgment,
  interchangeAcknowledgment,
  type InterchangeHeader,
  replyGroup,
} from '#x12';
import type { HandlerRegistryService } from '../handlers/handler-registry.service';
import type { AddResult } from '../handlers/transaction-handler';
import { resultForSender } from '../storage/out-of-scope';
import type { FileDeliveryEntity, FileInterchangeEntity, FileSetEntity } from '../entities';
import type { UnitResult } from '../storage/unit-result';
import type { AnswerDrafts } from './answer-drafts';
import type { RowCursor } from './row-cursor';

export interface ParentTotals extends AcknowledgedTotals {
  /** That of the parent's first unit. */
  segment: number;
  ofSet: AcknowledgedTotals;
}

/** The cursors run through the whole file in its order. */
interface Sources {
  audience: Scope;
  delivery: FileDeliveryEntity;
  catalog: Catalog;
  handlers: HandlerRegistryService;
  sets: RowCursor<FileSetEntity>;
  parents: RowCursor<ParentTotals>;
  results: RowCursor<UnitResult>;
  onResults(count: number): void;
}

/** Answers a file's interchanges in turn: a TA1 if it is rejected or asks for one, a 999 or 997, and the responses. */
export class InterchangeAnswers {
  /** Up to two of those that the interchange in hand is about. Null stands for one that is not known. */
  private readonly providers = new Set<string | null>();
  /** Those that received its units: several, where they share a receiver id. */
  private readonly boards = new Set<string>();

  constructor(private readonly sources: Sources) {}

  async write(interchange: FileInterchangeEntity & { header: InterchangeHeader }, drafts: AnswerDrafts): Promise<void> {
    const { header, problems, accepted, board } = interchange;
    const { audience } = this.sources;
    this.providers.clear();
    this.boards.clear();
    if (accepted) await this.answerSets(interchange, drafts);
    const [provider = null, another] = this.providers;
    const [receiver = board] = this.boards.size > 1 ? [null] : this.boards;
    const owners = {
      board: audience.board ?? receiver,
      upi: audience.upi ?? (another === undefined ? provider : null),
    };
    if (!accepted || header.acknowledgmentRequested) {
      await drafts.storeWhole('ta1', (stamp) => interchangeAcknowledgment(header, problems, stamp), owners);
    }
    await drafts.storeAll(owners);
  }

  private async answerSets({ ordinal, board }: FileInterchangeEntity, drafts: AnswerDrafts): Promise<void> {
    let acknowledgment: FunctionalAcknowledgment | undefined;
    for await (const sets of this.sources.sets.runOf((set) => set.interchange <= ordinal)) {
      for (const set of sets) {
        if (set.interchange < ordinal) continue;
        if (!set.accepted) this.noteProvider(null);
        // Acknowledging an acknowledgment would never end.
        if (set.groupHeader.functionalId === 'FA' && !set.accepted) continue;
        const { version } = set.groupHeader;
        const draft = await drafts.of(version === '5010' ? '999' : '997', version, version);
        if (!acknowledgment || draft.groupOrdinal !== set.groupOrdinal) {
          acknowledgment?.end();
          acknowledgment = new FunctionalAcknowledgment(draft.writer, set.groupHeader);
          draft.groupOrdinal = set.groupOrdinal;
        }
        acknowledgment.addSet({ ...set, problems: set.problems ?? [] });
        await drafts.flush(draft);
        if (set.accepted) await this.respond(set, required(board, 'a board'), drafts);
      }
    }
    acknowledgment?.end();
  }

  private async respond(set: FileSetEntity, board: string, drafts: AnswerDrafts): Promise<void> {
    const { audience, catalog, delivery, handlers, parents, results } = this.sources;
    const { response } = handlers.of({ transaction: set.transaction, release: required(set.guide, 'a guide') });
    let add: AddResult<unknown> | undefined;
    let parent: number | undefined;
    for await (const rows of results.runOf(({ setOrdinal }) => setOrdinal <= set.ordinal)) {
      const own = rows.filter(({ setOrdinal }) => setOrdinal === set.ordinal);
      for (const result of own) {
        this.noteProvider(result.upi);
        this.boards.add(result.board);
      }
      this.sources.onResults(rows.length);
      if (!response || own.length === 0) continue;
      const draft = await drafts.of(response.kind, response.guide, '5010');
      if (response.sendersOnly) draft.owners = { board: delivery.board, upi: delivery.upi };
      for (const result of own) {
        const totals = result.parent === parent ? null : await totalsAt(parents, result.segment);
        parent = result.parent;
        if (!add) {
          if (draft.groupOrdinal !== set.groupOrdinal) {
            draft.writer.beginGroup(replyGroup(set.groupHeader, response.functionalId, response.guide));
          }
          draft.groupOrdinal = set.groupOrdinal;
          add = response.begin(draft.writer, {
            header: set.header,
            board: catalog.board(board),
            receivedOn: delivery.receivedOn,
            trace: `${draft.id}-${set.ordinal}`,
            totals: required(totals, 'totals').ofSet,
          });
        }
        add(resultForSender(audience, result), totals);
      }
      await drafts.flush(draft);
    }
  }

  private noteProvider(upi: string | null): void {
    if (this.providers.size < 2) this.providers.add(upi);
  }
}

/** Passes over the totals of sets that got no response. */
async function totalsAt(parents: RowCursor<ParentTotals>, segment: number): Promise<ParentTotals | null> {
  let last: ParentTotals | undefined;
  for await (const rows of parents.runOf((totals) => totals.segment <= segment)) last = rows.at(-1);
  return last?.segment === segment ? last : null;
}
