import { type Claim, familyOf, type SubmissionError, versionsSent } from '#claims';
import { getOrAdd, indexBy, type Moment } from '#kernel';
import type { CorrectionBatch } from '../batch/correction-batch';
import { samePerson } from './replace-line';
import type { NewWaitingChange } from './waiting-change.entity';

/** The submissions that a run of replacements and voids names, as the run changes them. */
export class NamedSubmissions {
  /** Those that this run has revised, and when each revision was made. */
  readonly revised = new Map<string, Moment>();
  /** The changes of this run that must wait for the state. */
  readonly deferred: NewWaitingChange[] = [];
  private readonly byNumber: Map<string, Claim>;
  private readonly families = new Map<string, Set<string>>();

  constructor(
    claims: Claim[],
    private readonly revisedBefore: ReadonlyMap<string, Moment>,
    /** The changes that were waiting before this run, and go first. */
    private readonly ahead: readonly NewWaitingChange[],
    private readonly batch: CorrectionBatch,
  ) {
    this.byNumber = indexBy(claims, (claim) => claim.claimNumber);
    for (const claim of claims) this.add(claim);
  }

  claim(claimNumber: string): Claim | undefined {
    return this.byNumber.get(claimNumber);
  }

  /** The claim that stands for each line which the provider has not withdrawn, wherever staff moved it. */
  open(submission: string): Claim[] {
    return this.all(submission).filter(({ handling }) => !handling.withdrawn && handling.reenteredAs === null);
  }

  /** The last change of the submission that waits, behind which any other must. */
  lastWaiting(submission: string): NewWaitingChange | undefined {
    const isOwn = (change: NewWaitingChange) => change.submission === submission;
    return this.deferred.findLast(isOwn) ?? this.ahead.findLast(isOwn);
  }

  /** Why these lines may not replace or void the submission, if they may not. */
  objection(submission: string, sent: Claim[], madeAt: Moment, isVoid: boolean): SubmissionError | undefined {
    if (!this.all(submission).some((claim) => sent.some((line) => this.resembles(line, claim)))) {
      const message =
        'The claim that REF*F8 names has another patient control number, and another client or other dates. Check the number.';
      return { code: 'NOT_THAT_CLAIM', message };
    }
    const waiting = this.lastWaiting(submission);
    const last = waiting?.madeAt ?? this.revised.get(submission) ?? this.revisedBefore.get(submission);
    if (last !== undefined && madeAt < last) {
      const message = `A replacement or void made later, on ${last.replace('T', ' at ')}, ${waiting ? 'is waiting for the state' : 'has been applied'}. If this one is right, send it in a new file.`;
      return { code: 'OVERTAKEN', message };
    }
    if (isVoid || (this.open(submission).length > 0 && waiting?.kind !== 'void')) return undefined;
    return { code: 'ALREADY_VOIDED', message: 'The claim that REF*F8 names was voided. Send this as an original.' };
  }

  revise(submission: string, madeAt: Moment, claims: Claim[]): void {
    this.revised.set(submission, madeAt);
    for (const claim of claims) this.add(claim);
  }

  private add({ claimNumber, origin }: Claim): void {
    getOrAdd(this.families, origin.submission, () => new Set()).add(familyOf(claimNumber));
  }

  private all(submission: string): Claim[] {
    return [...(this.families.get(submission) ?? [])]
      .sort()
      .flatMap((family) => this.batch.ledger.newest(family) ?? []);
  }

  /** It shares the patient control number, or else the client and a date of service. */
  private resembles({ origin, service }: Claim, claim: Claim): boolean {
    const versions = versionsSent(claim);
    if (versions.some((sent) => sent.patientControlNumber.toUpperCase() === origin.patientControlNumber.toUpperCase()))
      return true;
    return [...versions, claim.service].some(({ uci, serviceDate, serviceEnd }) => {
      const overlaps =
        serviceDate <= (service.serviceEnd ?? service.serviceDate) &&
        service.serviceDate <= (serviceEnd ?? serviceDate);
      return overlaps && samePerson(uci, service.uci, this.batch);
    });
  }
}
