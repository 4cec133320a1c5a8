import { Injectable } from '@nestjs/common';
import { Any, IsNull } from 'typeorm';
import { type Actor, AuditService } from '#access';
import { LedgerService, providerLock, whereClaims, systemOfLedger } from '#claims';
import { type Board, type Catalog, CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { type JobKind, type JobRun, JobService } from '#jobs';
import { Clock, type Document, formatMoney, groupBy } from '#kernel';
import { type BoardRunOptions, boardsToRun } from '#payables';
import { StateClaimEntity } from '../entities/state-claim.entity';
import { StateExtractEntity } from '../entities/state-extract.entity';
import { VOID_ITEMS } from '../items/item-kinds';
import { StateItemService } from '../items/state-item.service';
import { WaitingTurnService } from '../items/waiting-turn.service';
import { REVERSED_PAYMENTS_SQL } from '../payments/reversed-payments';
import type { ServiceSystem } from '../state-settings.service';
import { ExtractFileService } from './extract-file.service';
import { type Extract, StateExtractService } from './state-extract.service';
import { type ExtractError, type ReadyClaim, WaitingClaimsService } from './waiting-claims.service';

const CLAIMS_IN_A_TRANSACTION = 20_000;

export interface ExtractOptions extends BoardRunOptions {
  /** Writes a file and gives its path. Without it, the extracts are only stored. */
  save?: ((document: Document) => Promise<string>) | undefined;
}

export interface ExtractResult {
  extracts: Extract[];
  /** How many claims stay back, and the first of them. */
  errorCount: number;
  errors: ExtractError[];
  written: string[];
}

/** Taken before any provider's lock, while a board's open extracts gather claims or are sealed. */
const extractLock = (board: string): string => `extracts of board ${board}`;

/**
 * OHEXT, in three steps that each pick up what an interrupted run left: claims are gathered into an open extract,
 * the extract is sealed with its bytes, and those are written out. A claim is in one extract, whatever happens.
 */
@Injectable()
export class ExtractionService {
  readonly job: JobKind<{ board?: string | undefined }, ExtractResult>;

  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly catalogs: CatalogService,
    private readonly ledger: LedgerService,
    private readonly waiting: WaitingClaimsService,
    private readonly files: ExtractFileService,
    private readonly extracts: StateExtractService,
    private readonly items: StateItemService,
    private readonly turns: WaitingTurnService,
    jobs: JobService,
  ) {
    this.job = jobs.register(
      'medicaid.extract',
      { needs: 'medicaid.run' },
      (actor: Actor, { board }, { progress, signal }: JobRun) => this.extract(actor, { board, progress, signal }),
    );
  }

  async extract(actor: Actor, { board: only, save, progress, signal }: ExtractOptions = {}): Promise<ExtractResult> {
    const boards = boardsToRun(actor, await this.catalogs.current(), only);
    // An interrupted post may have left some, and their claims would stay back.
    await this.turns.takeTurns(actor);
    const made = new Set<number>();
    const written: string[] = [];
    let errorCount = 0;
    for (const board of boards) {
      await this.dropNeedlessVoids(board.board);
      const upis = await this.waiting.providersOf(actor, board.board);
      for (const [done, upi] of upis.entries()) {
        signal?.throwIfAborted();
        progress?.(done, upis.length, `Extracting for ${board.board}`);
        await this.gather(actor, board.board, upi);
      }
      for (const id of await this.seal(actor, board, save !== undefined)) made.add(id);
      const errors = upis.length === 0 ? 0 : await this.waiting.countErrors(actor, { board: board.board });
      errorCount += errors;
      if (!save) continue;
      for await (const { id, path } of this.writeOut(actor, board.board, save)) {
        made.add(id);
        written.push(path);
      }
      if (errors > 0) written.push(await save(this.waiting.errorReport(actor, board.board, this.clock.today())));
    }
    const extracts: Extract[] = [];
    for (const id of made) extracts.push(await this.extracts.show(actor, id));
    const errors = errorCount === 0 ? [] : (await this.waiting.errorPage(actor, { board: only })).items;
    return { extracts, errorCount, errors, written };
  }

  /** A void that waited for staff is not wanted once a split pays for the service again. */
  private dropNeedlessVoids(board: string): Promise<void> {
    return this.database.transaction(async () => {
      const dropped = await this.database.query<{ claimNumber: string }>(
        `UPDATE state_claims SET void_standing = NULL WHERE void_standing IN ('withheld', 'rejected') AND claim_number IN (
           SELECT claim_number FROM (${REVERSED_PAYMENTS_SQL}) payments
           WHERE board = $1 AND void_standing IN ('withheld', 'rejected') AND heir IS NOT NULL) RETURNING claim_number`,
        [board],
      );
      await this.items.close(
        dropped.map(({ claimNumber }) => claimNumber),
        VOID_ITEMS,
        'A split has taken its place.',
      );
    });
  }

  /** Voids go first and originals last, since an original stays back until the state is told of the payment before it. */
  private async gather(actor: Actor, board: string, upi: string): Promise<void> {
    await this.withLocks(board, upi, () => this.markVoided(board, upi));
    for (const replacements of [true, false]) {
      for (let after: string | undefined = ''; after !== undefined;) {
        const where = whereClaims(actor, { board, upi }).and('claim_number > ?', after);
        const claims: ReadyClaim[] = await this.withLocks(board, upi, async () => {
          const ready = await this.waiting.ready(where, upi, replacements, CLAIMS_IN_A_TRANSACTION);
          await this.markSent(board, ready, await this.catalogs.current());
          return ready;
        });
        after = claims.at(CLAIMS_IN_A_TRANSACTION - 1)?.claimNumber;
      }
    }
  }

  /** Claims are read under the provider's lock, so that a reversal and an extract never cross. */
  private withLocks<Result>(board: string, upi: string, work: () => Promise<Result>): Promise<Result> {
    return this.database.transaction(async () => {
      await this.database.lock(extractLock(board));
      await this.database.lock(providerLock(upi));
      return work();
    });
  }

  private async markVoided(board: string, upi: string): Promise<void> {
    for (const [system, voids] of groupBy(await this.waiting.dueVoids(board, upi), (due) => due.system)) {
      const claimNumber = Any(voids.map((due) => due.claimNumber));
      const voidExtractId = await this.openExtract(board, system);
      await this.database.repository(StateClaimEntity).update({ claimNumber }, { voidStanding: 'sent', voidExtractId });
    }
  }

  private async markSent(board: string, claims: ReadyClaim[], catalog: Catalog): Promise<void> {
    const systemOf = ({ procedure, serviceDate, ledgerReference }: ReadyClaim): ServiceSystem => {
      const system = catalog.findProcedure(procedure, serviceDate)?.system ?? 'ANY';
      return system === 'ANY' ? systemOfLedger(ledgerReference) : system;
    };
    for (const [system, ofSystem] of groupBy(claims, systemOf)) {
      const numbers = ofSystem.map((claim) => claim.claimNumber);
      await this.database.execute(
        `INSERT INTO state_claims (claim_number, medicaid_id, replaces, extract_id, standing)
         SELECT *, $4::integer, 'sent' FROM unnest($1::text[], $2::text[], $3::text[])
         ON CONFLICT (claim_number) DO UPDATE SET medicaid_id = excluded.medicaid_id, replaces = excluded.replaces,
           extract_id = excluded.extract_id, standing = 'sent'`,
        [
          numbers,
          ofSystem.map((claim) => claim.medicaidId),
          ofSystem.map((claim) => claim.replaces),
          await this.openExtract(board, system),
        ],
      );
      await this.ledger.setStateStatus(numbers, 'sent');
    }
  }

  private async openExtract(board: string, system: ServiceSystem): Promise<number> {
    const extracts = this.database.repository(StateExtractEntity);
    const open = await extracts.findOneBy({ board, system, sentDate: IsNull() });
    if (open) return open.id;
    const opened = extracts.create({ board, system });
    await extracts.insert(opened);
    return opened.id;
  }

  private seal(actor: Actor, board: Board, awaitsWriting: boolean): Promise<number[]> {
    return this.database.transaction(async () => {
      await this.database.lock(extractLock(board.board));
      const date = this.clock.today();
      const extracts = this.database.repository(StateExtractEntity);
      const open = await extracts.find({ where: { board: board.board, sentDate: IsNull() }, order: { id: 'ASC' } });
      const sealed: number[] = [];
      for (const { id, system } of open) {
        const totals = await this.files.store({ id, date, board, system });
        const { claims, net } = totals;
        if (claims === 0) continue;
        await extracts.update(id, { sentDate: date, sentBy: actor.name, ...totals, awaitsWriting });
        const details = { claims, net: formatMoney(net) };
        await this.audit.record(actor, { action: 'medicaid.extract', subject: `${id}`, board: board.board, details });
        sealed.push(id);
      }
      return sealed;
    });
  }

  /** The row stays locked while its file is written, so two runs at once do not both write it. */
  private async *writeOut(actor: Actor, board: string, save: (document: Document) => Promise<string>) {
    for (;;) {
      const file = await this.database.transaction(async () => {
        const next = await this.database.first<{ id: number }>(
          `UPDATE state_extracts SET awaits_writing = false WHERE id = (
             SELECT id FROM state_extracts WHERE board = $1 AND awaits_writing ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED
           ) RETURNING id`,
          [board],
        );
        return next && { id: next.id, path: await save(await this.extracts.file(actor, next.id)) };
      });
      if (!file) return;
      yield file;
    }
  }
}
