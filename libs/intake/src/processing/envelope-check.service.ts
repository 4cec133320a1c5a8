import { Injectable } from '@nestjs/common';
import { inScope, type Scope } from '#access';
import { type Catalog, CatalogService } from '#contracts';
import { DatabaseService, type RowOf } from '#database';
import { canonicalId, Refusal } from '#kernel';
import {
  addClaimTotals,
  addProblem,
  type ClaimTotals,
  type Interchange,
  isFault,
  noClaimTotals,
  type Problem,
  quoted,
  readX12,
  type TransactionSet,
} from '#x12';
import { FILE_INTERCHANGES, FILE_SETS, FileEntity, type FileInterchangeEntity, type FileSetEntity } from '../entities';
import { HandlerRegistryService } from '../handlers/handler-registry.service';
import { notYourBoard } from '../storage/out-of-scope';
import { batchLock, type DeliveryContext, watched } from './delivery-context';
import { Verdicts } from './verdicts';

const ROWS_A_WRITE = 2000;
/** `reused` is marked once all are written. */
const JUDGED = FILE_INTERCHANGES.omit('reused');

type JudgedInterchange = RowOf<typeof JUDGED>;

const MARK_REUSED = `
  UPDATE file_interchanges this SET reused = true
  WHERE file_id = $1 AND accepted AND (
    SELECT true FROM file_interchanges earlier
    WHERE (earlier.sender, earlier.control_number, earlier.board, earlier.test) = (this.sender, this.control_number, this.board, this.test)
      AND (earlier.file_id, earlier.ordinal) < (this.file_id, this.ordinal) AND earlier.accepted LIMIT 1)`;

/** The first pass. A set or an interchange shows its fault only at its end, so all are judged before any claim is made. */
@Injectable()
export class EnvelopeCheckService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly handlers: HandlerRegistryService,
  ) {}

  /** Stores the verdict on each envelope. Null when the whole file is refused, which is stored too. */
  async check(context: DeliveryContext): Promise<Verdicts | null> {
    const { fileId } = context.delivery;
    try {
      return await this.database.transaction(() => this.judge(context));
    } catch (error) {
      if (!(error instanceof Refusal) || error.kind === 'unavailable') throw error;
      const { code, message, kind } = error;
      await this.database.repository(FileEntity).update(fileId, { refusal: { code, message, kind } });
      return null;
    }
  }

  private async judge(context: DeliveryContext): Promise<Verdicts> {
    const { fileId } = context.delivery;
    await this.database.lock(batchLock(fileId));
    const catalog = await this.catalogs.current();
    const earlierBoards = await this.forget(fileId);
    const verdicts = new Verdicts();
    const strayProblems: Problem[] = [];
    const sets: FileSetEntity[] = [];
    const interchanges: JudgedInterchange[] = [];
    const write = async () => {
      await this.database.copy(FILE_SETS, sets.splice(0));
      await this.database.copy(JUDGED, interchanges.splice(0));
    };
    let groups = 0;
    let rejectedSets: ClaimTotals[] = [];

    for await (const events of readX12(watched(context, 'Checking'), {
      guides: this.handlers.guides,
      wantsUnits: () => false,
    })) {
      for (const event of events) {
        if (event.kind === 'problem') addProblem(strayProblems, event.problem);
        else if (event.kind === 'group') groups += 1;
        else if (event.kind === 'setEnd') {
          if (event.set.problems.some(isFault)) rejectedSets.push(event.set.totals);
          sets.push({ fileId, ...this.judgeSet(event.set, groups, verdicts) });
        } else if (event.kind === 'interchangeEnd') {
          const { interchange } = event;
          const board = earlierBoards.get(interchange.ordinal) ?? receiverOf(interchange, catalog, context.sender);
          interchanges.push({ fileId, ...judgeInterchange(interchange, board, rejectedSets, verdicts) });
          rejectedSets = [];
        }
      }
      if (sets.length + interchanges.length >= ROWS_A_WRITE) await write();
    }

    await write();
    await this.database.prepared.execute(
      `WITH reused AS (${MARK_REUSED})
       UPDATE files SET refusal = NULL, problems = $2, verdicts = $3,
         revision = revision + (verdicts IS DISTINCT FROM $3)::integer WHERE id = $1`,
      [fileId, JSON.stringify(strayProblems), verdicts.digest()],
    );
    return verdicts;
  }

  /** Clears an earlier check. An interchange keeps the board that it once reached, whatever its receiver id means now. */
  private async forget(fileId: number): Promise<Map<number, string | null>> {
    const rows = await this.database.prepared.query<Pick<FileInterchangeEntity, 'ordinal' | 'board'>>(
      `WITH sets AS (DELETE FROM file_sets WHERE file_id = $1)
       DELETE FROM file_interchanges WHERE file_id = $1 RETURNING ordinal, board`,
      [fileId],
    );
    return new Map(rows.map(({ ordinal, board }) => [ordinal, board]));
  }

  private judgeSet(set: TransactionSet, groupOrdinal: number, verdicts: Verdicts): Omit<FileSetEntity, 'fileId'> {
    const accepted = !set.problems.some(isFault);
    const handler = accepted && set.guide ? this.handlers.of(set.guide) : undefined;
    verdicts.addSet(set.ordinal, accepted);
    verdicts.open ||= handler?.repeatable ?? false;
    const { functionalId, sender, receiver, controlNumber, release, version } = set.group;
    return {
      interchange: set.group.interchange.ordinal,
      ordinal: set.ordinal,
      groupOrdinal,
      groupHeader: clipped({ functionalId, sender, receiver, controlNumber, release, version }),
      transaction: set.transaction.slice(0, 35),
      controlNumber: set.controlNumber.slice(0, 35),
      release: set.release.slice(0, 35),
      guide: set.guide?.release ?? null,
      accepted,
      problems: set.problems.length > 0 ? set.problems : null,
      header: clipped(handler?.response?.header(set) ?? null),
    };
  }
}

/** An element that nothing relies on may be as long as a segment. */
function clipped<Json>(value: Json): Json {
  const clip = (_: string, each: unknown) => (typeof each === 'string' ? each.slice(0, 264) : each);
  return JSON.parse(JSON.stringify(value, clip)) as Json;
}

/** The board that ISA08 names: of several, the first in the sender's scope. Where there is none, that becomes a fault of the interchange. */
export function receiverOf({ header, segment, problems }: Interchange, catalog: Catalog, sender: Scope): string | null {
  if (!header?.receiver) return null;
  const boards = catalog.boardsReceiving(header.receiver);
  const own = boards.find((board) => inScope(sender, { board }));
  if (own) return own;
  const message = `ISA08 names the receiver ${quoted(header.receiver)}, which is no board here. Use the board's code or one of its receiver ids.`;
  problems.push(boards.length > 0 ? notYourBoard(segment) : { level: 'interchange', segment, code: '009', message });
  return null;
}

function judgeInterchange(
  interchange: Interchange,
  board: string | null,
  rejectedSets: ClaimTotals[],
  verdicts: Verdicts,
): Omit<JudgedInterchange, 'fileId'> {
  const { ordinal, segment, part, header, problems, totals } = interchange;
  const test = header?.test ?? false;
  const accepted = board !== null && !problems.some(isFault);
  verdicts.addInterchange(ordinal, accepted ? { board, test } : null);
  const rejectedTotals = noClaimTotals();
  for (const rejected of accepted ? rejectedSets : [totals]) addClaimTotals(rejectedTotals, rejected);
  return {
    ordinal,
    segment,
    part,
    header,
    board,
    sender: header && canonicalId(header.sender),
    controlNumber: header && canonicalId(header.controlNumber),
    test,
    accepted,
    problems,
    rejectedSets: rejectedSets.length,
    totals,
    rejectedTotals,
  };
}
