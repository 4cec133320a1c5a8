import { Injectable } from '@nestjs/common';
import { inScope, type Scope } from '#access';
import { type Catalog, CatalogService } from '#contracts';
import { type CopyValue, DatabaseService } from '#database';
import { canonicalId, Refusal } from '#kernel';
import {
  addProblem,
  type ClaimTotals,
  type Interchange,
  isFault,
  type Problem,
  quoted,
  readX12,
  type TransactionSet,
} from '#x12';
import { HandlerRegistryService } from '../handlers/handler-registry.service';
import { notYourBoard } from '../storage/out-of-scope';
import { batchLock, type DeliveryContext, watched } from './delivery-context';
import { Verdicts } from './verdicts';

const ROWS_A_WRITE = 2000;
const SET_COLUMNS =
  'file_id interchange ordinal group_ordinal group_header transaction control_number release guide accepted problems header';
const INTERCHANGE_COLUMNS =
  'file_id ordinal segment part header board sender control_number test accepted problems rejected_sets tally rejected_tally';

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
  async take(run: DeliveryContext): Promise<Verdicts | null> {
    const { fileId } = run.delivery;
    try {
      return await this.database.transaction(() => this.judge(run));
    } catch (error) {
      if (!(error instanceof Refusal) || error.kind === 'unavailable') throw error;
      const { code, message, kind } = error;
      await this.database.execute('UPDATE files SET refusal = $2 WHERE id = $1', [fileId, { code, message, kind }]);
      return null;
    }
  }

  private async judge(run: DeliveryContext): Promise<Verdicts> {
    const { fileId } = run.delivery;
    await this.database.lock(batchLock(fileId));
    const catalog = await this.catalogs.current();
    const earlierBoards = await this.forget(fileId);
    const verdicts = new Verdicts();
    const strayProblems: Problem[] = [];
    const sets: CopyValue[][] = [];
    const interchanges: CopyValue[][] = [];
    const write = async () => {
      await this.database.copyCells('file_sets', SET_COLUMNS.split(' '), sets.splice(0));
      await this.database.copyCells('file_interchanges', INTERCHANGE_COLUMNS.split(' '), interchanges.splice(0));
    };
    let groups = 0;
    let rejectedSets: ClaimTotals[] = [];

    for await (const events of readX12(watched(run, 'Checking'), {
      guides: this.handlers.guides,
      wantsUnits: () => false,
    })) {
      for (const event of events) {
        if (event.kind === 'problem') addProblem(strayProblems, event.problem);
        else if (event.kind === 'group') groups += 1;
        else if (event.kind === 'setEnd') {
          if (event.set.problems.some(isFault)) rejectedSets.push(event.set.totals);
          sets.push([fileId, ...this.judgeSet(event.set, groups, verdicts)]);
        } else if (event.kind === 'interchangeEnd') {
          const { interchange } = event;
          const board = earlierBoards.get(interchange.ordinal) ?? receiverOf(interchange, catalog, run.sender);
          interchanges.push([fileId, ...judgeInterchange(interchange, board, rejectedSets, verdicts)]);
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

  /** Clears an earlier survey. An interchange keeps the board that it once reached, whatever its receiver id means now. */
  private async forget(fileId: number): Promise<Map<number, string | null>> {
    const rows = await this.database.prepared.query<{ ordinal: number; board: string | null }>(
      `WITH sets AS (DELETE FROM file_sets WHERE file_id = $1)
       DELETE FROM file_interchanges WHERE file_id = $1 RETURNING ordinal, board`,
      [fileId],
    );
    return new Map(rows.map(({ ordinal, board }) => [ordinal, board]));
  }

  private judgeSet(set: TransactionSet, groupOrdinal: number, verdicts: Verdicts): CopyValue[] {
    const accepted = !set.problems.some(isFault);
    const handler = accepted && set.guide ? this.handlers.of(set.guide) : undefined;
    verdicts.addSet(set.ordinal, accepted);
    verdicts.open ||= handler?.repeatable ?? false;
    const { functionalId, sender, receiver, controlNumber, release, version } = set.group;
    return [
      set.group.interchange.ordinal,
      set.ordinal,
      groupOrdinal,
      JSON.stringify({ functionalId, sender, receiver, controlNumber, release, version }, clipped),
      ...[set.transaction, set.controlNumber, set.release].map((sent) => sent.slice(0, 35)),
      set.guide?.release,
      accepted,
      set.problems.length > 0 ? JSON.stringify(set.problems) : null,
      JSON.stringify(handler?.response?.header(set), clipped),
    ];
  }
}

/** An element that nothing relies on may be as long as a segment. */
function clipped(_: string, value: unknown): unknown {
  return typeof value === 'string' ? value.slice(0, 264) : value;
}

/** The board that ISA08 names. Where there is none for this sender, that becomes a fault of the interchange. */
export function receiverOf({ header, segment, problems }: Interchange, catalog: Catalog, sender: Scope): string | null {
  if (!header?.receiver) return null;
  const board = catalog.boardReceiving(header.receiver)?.board;
  if (board && inScope(sender, { board })) return board;
  const message = `ISA08 names the receiver ${quoted(header.receiver)}, which is no board here. Use the board's code or one of its receiver ids.`;
  problems.push(board ? notYourBoard(segment) : { level: 'interchange', segment, code: '009', message });
  return null;
}

function judgeInterchange(
  interchange: Interchange,
  board: string | null,
  rejectedSets: ClaimTotals[],
  verdicts: Verdicts,
) {
  const { ordinal, segment, part, header, problems, totals } = interchange;
  const test = header?.test ?? false;
  const accepted = board !== null && !problems.some(isFault);
  verdicts.addInterchange(ordinal, accepted ? { board, test } : null);
  const rejected = { submissions: 0, lines: 0, billed: 0 };
  for (const { submissions, lines, billed } of accepted ? rejectedSets : [totals]) {
    rejected.submissions += submissions;
    rejected.lines += lines;
    rejected.billed += billed;
  }
  const identity = [header && canonicalId(header.sender), header && canonicalId(header.controlNumber)];
  const verdict = [
    accepted,
    JSON.stringify(problems),
    rejectedSets.length,
    JSON.stringify(totals),
    JSON.stringify(rejected),
  ];
  return [ordinal, segment, part, header && JSON.stringify(header), board, ...identity, test, ...verdict];
}
