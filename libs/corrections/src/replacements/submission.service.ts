import { Injectable } from '@nestjs/common';
import {
  type Arrival,
  changesEarlierSubmission,
  type Claim,
  ClaimIntakeService,
  draft,
  LedgerService,
  type SubmissionResult,
} from '#claims';
import { CatalogService } from '#contracts';
import { DatabaseService, Where } from '#database';
import { canonicalId, getOrAdd, groupBy, indexBy, required, unique } from '#kernel';
import { EnrollmentService } from '#membership';
import type { Submission } from '#x12';
import type { CorrectionBatch } from '../batch/correction-batch';
import { CorrectionBatchService } from '../batch/correction-batch.service';
import { type Replaced, replaceSubmission, voidSubmission } from './replace-submission';

/** Takes a file's submissions in order: originals go on to `ClaimIntake`, replacements and voids to the desk. */
@Injectable()
export class SubmissionService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly roster: EnrollmentService,
    private readonly ledger: LedgerService,
    private readonly intake: ClaimIntakeService,
    private readonly desks: CorrectionBatchService,
  ) {}

  take(submissions: readonly Submission[], arrival: Arrival): Promise<SubmissionResult[]> {
    if (!submissions.some(changesEarlierSubmission)) return this.intake.take(submissions, arrival);
    return this.database.transaction(async () => {
      // All at once, since locks taken run by run would not be in sorted order.
      if (!arrival.test) await this.roster.lockAndLoad((await this.ownersOf(submissions)).ucis);
      const results: SubmissionResult[] = [];
      for (const run of runsOf(submissions)) {
        results.push(
          ...(await (run.some(changesEarlierSubmission) ? this.replace(run, arrival) : this.intake.take(run, arrival))),
        );
      }
      return results;
    });
  }

  private async ownersOf(submissions: readonly Submission[]): Promise<{ ucis: string[]; upis: string[] }> {
    const owners = await this.ledger.owners(linesNamedBy(submissions));
    const ucis = unique([
      ...owners.map(({ uci }) => uci),
      ...submissions.map(({ subscriber }) => canonicalId(subscriber.id)),
    ]);
    return { ucis, upis: owners.flatMap(({ upis }) => upis) };
  }

  private async replace(submissions: Submission[], arrival: Arrival): Promise<SubmissionResult[]> {
    const owners = await this.ownersOf(submissions);
    const [catalog, members] = [await this.catalogs.current(), await this.roster.load(owners.ucis)];
    const results = submissions.map((submission) => draft(submission, arrival, catalog, members));
    const { desk, claims } = await this.desks.open(arrival.actor, {
      ...owners,
      read: () => this.ledger.find(linesNamedBy(submissions)),
      alsoDeciding: () => results.flatMap((result) => result.claims),
      preview: arrival.test,
      fileId: arrival.fileId,
      catalog,
    });
    // Another file has just moved one of these lines to a member whom we did not lock.
    if (claims.some((claim) => !desk.casework.facts.members.has(claim.uci))) return this.replace(submissions, arrival);

    const lines = new SubmissionLines(claims);
    for (const [index, result] of results.entries()) {
      if (result.errors.length > 0) continue;
      const start = desk.casework.entries.length;
      const { claims = [], error } = await this.replaceOne(
        required(submissions[index], 'a submission'),
        result,
        lines,
        desk,
        arrival,
      );
      result.amends = result.claims.map((line, at) => claims[at] !== line || line.reenteredFrom !== null);
      result.claims = claims;
      if (error) result.errors.push(error);
      for (const { after } of desk.casework.entries.slice(start)) lines.put(after);
    }
    await this.desks.save(desk);
    return results;
  }

  private async replaceOne(
    submission: Submission,
    drafted: SubmissionResult,
    lines: SubmissionLines,
    desk: CorrectionBatch,
    arrival: Arrival,
  ): Promise<Replaced> {
    const { board } = arrival.actor;
    const named = lines.get(namedBy(submission));
    const reachable =
      named?.upi === drafted.upi && (board === null || [named.board, named.receivingBoard].includes(board));
    if (!named || !reachable) {
      const message =
        "The claim number in REF*F8 is missing, or is not one of this provider's. Send a number from the 277CA or the 835.";
      return { error: { code: 'UNKNOWN_CLAIM', message } };
    }
    const stored = lines.open(named.submission);
    if (submission.frequency === '8') return voidSubmission(stored, desk);
    // A number is drawn for each line; those of lines that are not new go unused.
    const numbers = await this.intake.numbersFor(drafted.claims.length, arrival);
    drafted.claims.forEach((line, index) =>
      Object.assign(line, { claimNumber: numbers[index], submission: named.submission }),
    );
    return replaceSubmission(drafted.claims, stored, desk);
  }
}

function namedBy({ originalClaimNumber }: Submission): string {
  return originalClaimNumber?.trim().toUpperCase() ?? '';
}

function linesNamedBy(submissions: readonly Submission[]): Where {
  const named = submissions.filter(changesEarlierSubmission).map(namedBy);
  return new Where().and(
    'submission = ANY(ARRAY(SELECT submission FROM claim_rows WHERE claim_number = ANY(?)))',
    named,
  );
}

/** Neighbors of one sort, originals or not, so that file order holds. */
function runsOf(submissions: readonly Submission[]): Submission[][] {
  const runs: Submission[][] = [];
  for (const submission of submissions) {
    const run = runs.at(-1);
    if (run?.[0] && changesEarlierSubmission(run[0]) === changesEarlierSubmission(submission)) run.push(submission);
    else runs.push([submission]);
  }
  return runs;
}

/** The claims of the submissions that a run names, kept current as it changes them. */
class SubmissionLines {
  private readonly claims: Map<string, Claim>;
  private readonly numbers: Map<string, string[]>;

  constructor(claims: Claim[]) {
    this.claims = indexBy(claims, (claim) => claim.claimNumber);
    this.numbers = groupBy(this.claims.keys(), (number) => this.claims.get(number)?.submission ?? '');
  }

  get(claimNumber: string): Claim | undefined {
    return this.claims.get(claimNumber);
  }

  put(claim: Claim): void {
    if (claim.reversal) return;
    if (!this.claims.has(claim.claimNumber)) getOrAdd(this.numbers, claim.submission, () => []).push(claim.claimNumber);
    this.claims.set(claim.claimNumber, claim);
  }

  /** The newest split of each line that the provider has not withdrawn, in the order of receipt. */
  open(submission: string): Claim[] {
    const numbers = this.numbers.get(submission)?.toSorted() ?? [];
    return numbers
      .flatMap((number) => this.claims.get(number) ?? [])
      .filter((claim) => !claim.hasSplit && !claim.withdrawn);
  }
}
