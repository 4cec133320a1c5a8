import { randomBytes } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { CatalogService } from '#contracts';
import { DatabaseService } from '#database';
import { canonicalId, required, sum, unique } from '#kernel';
import { type Enrollment, EnrollmentService } from '#membership';
import type { Submission } from '#x12';
import { type Claim, numbered } from '../claim';
import { decide } from '../deciding/decide';
import { DecisionContextService } from '../ledger/decision-context.service';
import { subjectOf } from '../ledger/subject';
import { LedgerBatch } from '../ledger/ledger-batch';
import { LedgerService } from '../ledger/ledger.service';
import { type Arrival, draft, type SubmissionResult } from './drafts';

const LINES_A_WRITE = 500;
const LINES_A_TURN = 100;

/** Makes claims of original submissions: load, decide, write. */
@Injectable()
export class ClaimIntakeService {
  // Test numbers start with a letter, which no real one does, and differ between processes.
  private readonly testPrefix = `T${randomBytes(2).toString('hex').toUpperCase()}`;
  private testSerial = 0;

  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly enrollments: EnrollmentService,
    private readonly contexts: DecisionContextService,
    private readonly ledger: LedgerService,
  ) {}

  /** Decides the lines in order, and gives a result for each submission. Replacements go through `#corrections`. */
  take(submissions: readonly Submission[], arrival: Arrival): Promise<SubmissionResult[]> {
    return this.database.transaction(async () => {
      const members = await this.membersFor(
        submissions.map(({ subscriber }) => canonicalId(subscriber.id)),
        arrival,
      );
      const catalog = await this.catalogs.current();
      const results = submissions.map((submission) => draft(submission, arrival, catalog, members));
      const numbers = await this.numbersFor(sum(results.map(({ claims }) => claims.length)), arrival);
      let next = 0;
      const drafts = results.flatMap(({ claims }) => {
        const submission = numbers[next] ?? '';
        return claims.map((claim) => numbered(claim, required(numbers[next++], 'a claim number'), submission));
      });
      const context = await this.contexts.load(members, drafts.map(subjectOf), { catalog, fileId: arrival.fileId });
      const batch = new LedgerBatch(context);
      await this.decideAndSave(drafts, batch, arrival);
      next = 0;
      for (const result of results)
        result.claims = batch.entries.slice(next, (next += result.claims.length)).map(({ after }) => after);
      return results;
    });
  }

  /** PostgreSQL writes each part while the next is decided. */
  private async decideAndSave(drafts: Claim[], batch: LedgerBatch, { actor }: Arrival): Promise<void> {
    let writing = Promise.resolve();
    try {
      for (let start = 0; start < drafts.length; start += LINES_A_WRITE) {
        for (const [index, claim] of drafts.slice(start, start + LINES_A_WRITE).entries()) {
          batch.record({ before: undefined, after: await decide(claim, batch.context) });
          // Deciding waits for no I/O, so the connection gets its turns only when they are given.
          if (start > 0 && index % LINES_A_TURN === 0) await nextTurn();
        }
        const entries = batch.entries.slice(start);
        writing = Promise.all([writing, this.ledger.save(actor, { entries })]).then(() => {});
        // A failure is thrown below, and must not count as unhandled until then.
        writing.catch(() => {});
      }
    } finally {
      await writing;
    }
  }

  private membersFor(ucis: string[], { test }: Arrival): Promise<Map<string, Enrollment>> {
    return test ? this.enrollments.load(unique(ucis)) : this.enrollments.lockAndLoad(unique(ucis));
  }

  async numbersFor(count: number, { test }: Pick<Arrival, 'test'>): Promise<string[]> {
    if (!test) return this.ledger.drawNumbers(count);
    const next = () => (this.testSerial++ % 36 ** 5).toString(36).toUpperCase().padStart(5, '0');
    return Array.from({ length: count }, () => `${this.testPrefix}${next()}0`);
  }
}
