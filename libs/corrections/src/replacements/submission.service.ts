import { Injectable } from '@nestjs/common';
import {
  type Arrival,
  changesEarlierSubmission,
  type Claim,
  ClaimIntakeService,
  draft,
  familyOf,
  LedgerService,
  numbered,
  subjectOf,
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

/** Takes a file's submissions in order: originals go on to `ClaimIntake`, replacements and voids to a correction batch. */
@Injectable()
export class SubmissionService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly enrollments: EnrollmentService,
    private readonly ledger: LedgerService,
    private readonly intake: ClaimIntakeService,
    private readonly batches: CorrectionBatchService,
  ) {}

  take(submissions: readonly Submission[], arrival: Arrival): Promise<SubmissionResult[]> {
    if (!submissions.some(changesEarlierSubmission)) return this.intake.take(submissions, arrival);
    return this.database.transaction(async () => {
      // All at once, since locks taken run by run would not be in sorted order.
      if (!arrival.test) await this.enrollments.lockAndLoad((await this.ownersOf(submissions)).ucis);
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
    const [catalog, members] = [await this.catalogs.current(), await this.enrollments.load(owners.ucis)];
    const results = submissions.map((submission) => draft(submission, arrival, catalog, members));
    const { batch, claims } = await this.batches.open(arrival.actor, {
      ...owners,
      read: () => this.ledger.find(linesNamedBy(submissions)),
      alsoDeciding: () => results.flatMap((result) => result.claims.map(subjectOf)),
      preview: arrival.test,
      fileId: arrival.fileId,
      catalog,
    });
    // Another file has just moved one of these lines to a member whom we did not lock.
    if (claims.some((claim) => !batch.ledger.context.members.has(claim.service.uci)))
      return this.replace(submissions, arrival);

    const lines = new SubmissionLines(claims);
    for (const [index, result] of results.entries()) {
      if (result.errors.length > 0) continue;
      const start = batch.ledger.entries.length;
      const { claims = [], error } = await this.replaceOne(
        required(submissions[index], 'a submission'),
        result,
        lines,
        batch,
        arrival,
      );
      result.amends = result.claims.map(
        (_, at) => !claims[at] || lines.has(claims[at]) || claims[at].origin.reenteredFrom !== null,
      );
      result.claims = claims;
      if (error) result.errors.push(error);
      for (const { after } of batch.ledger.entries.slice(start)) lines.put(after);
    }
    await this.batches.save(batch);
    return results;
  }

  private async replaceOne(
    submission: Submission,
    drafted: SubmissionResult,
    lines: SubmissionLines,
    batch: CorrectionBatch,
    arrival: Arrival,
  ): Promise<Replaced> {
    const { board } = arrival.actor;
    const named = lines.get(namedBy(submission));
    const reachable =
      named?.service.upi === drafted.upi &&
      (board === null || [named.result.board, named.origin.receivingBoard].includes(board));
    if (!named || !reachable) {
      const message =
        "The claim number in REF*F8 is missing, or is not one of this provider's. Send a number from the 277CA or the 835.";
      return { error: { code: 'UNKNOWN_CLAIM', message } };
    }
    const stored = lines.open(named.origin.submission);
    if (submission.frequency === '8') return voidSubmission(stored, batch);
    // A number is drawn for each line; those of lines that are not new go unused.
    const numbers = await this.intake.numbersFor(drafted.claims.length, arrival);
    const sent = drafted.claims.map((line, at) =>
      numbered(line, required(numbers[at], 'a number'), named.origin.submission),
    );
    return replaceSubmission(sent, stored, batch);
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
    this.numbers = groupBy(this.claims.keys(), (number) => this.claims.get(number)?.origin.submission ?? '');
  }

  get(claimNumber: string): Claim | undefined {
    return this.claims.get(claimNumber);
  }

  /** It was here before, or is a split of one that was. */
  has({ claimNumber }: Claim): boolean {
    return this.claims.has(`${familyOf(claimNumber)}0`);
  }

  put(claim: Claim): void {
    if (claim.reversal) return;
    if (!this.claims.has(claim.claimNumber))
      getOrAdd(this.numbers, claim.origin.submission, () => []).push(claim.claimNumber);
    this.claims.set(claim.claimNumber, claim);
  }

  /** The newest split of each line that the provider has not withdrawn, in the order of receipt. */
  open(submission: string): Claim[] {
    const numbers = this.numbers.get(submission)?.toSorted() ?? [];
    return numbers
      .flatMap((number) => this.claims.get(number) ?? [])
      .filter((claim) => !claim.handling.hasSplit && !claim.handling.withdrawn);
  }
}
