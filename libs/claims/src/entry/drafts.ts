import type { Actor } from '#access';
import type { Catalog } from '#contracts';
import type { CalendarDate } from '#kernel';
import type { Submission } from '#x12';
import type { Claim } from '../claim';
import { blankClaim } from '../ledger/claim-columns';
import { procedureOf, type Screening, screen, type SubmissionError, unitsOf } from './screening';

/** How a batch of submissions arrived. */
export interface Arrival {
  actor: Actor;
  /** Null for a claim entered by hand. */
  fileId: number | null;
  receivingBoard: string;
  receivedDate: CalendarDate;
  /** A dry run, which the caller will undo: it locks no member and draws no real claim number. */
  test?: boolean;
}

export interface SubmissionResult {
  /** Null when the provider is unknown. */
  upi: string | null;
  uci: string;
  /** Empty when the submission was accepted. */
  errors: SubmissionError[];
  /** One for each line, in order. For a void, the claims that it withdrew. Empty when rejected. */
  claims: Claim[];
  /** Of a replacement or void: for each line sent, whether it stands for an earlier one, and is not new. */
  amends?: boolean[];
}

/** Screens a submission and makes an undecided, unnumbered claim of each line. */
export function draft(
  submission: Submission,
  arrival: Arrival,
  catalog: Catalog,
  members: ReadonlyMap<string, unknown>,
): SubmissionResult {
  const screening = screen(submission, arrival.actor, arrival.receivedDate, catalog, members);
  const { provider, uci, errors } = screening;
  const claims = errors.length === 0 ? draftClaims(submission, screening, arrival, catalog) : [];
  return { upi: provider?.upi ?? null, uci, errors, claims };
}

function draftClaims(
  submission: Submission,
  { provider, uci }: Screening,
  arrival: Arrival,
  catalog: Catalog,
): Claim[] {
  const { subscriber, lines } = submission;
  const institutional = submission.form === 'institutional';
  return lines.map((line) => {
    const claim = blankClaim();
    claim.fileId = arrival.fileId;
    claim.receivedDate = arrival.receivedDate;
    claim.receivingBoard = arrival.receivingBoard;
    claim.createdBy = arrival.actor.name;
    claim.upi = provider?.upi ?? '';
    claim.uci = uci;
    claim.patientControlNumber = submission.patientControlNumber;
    claim.lineControlNumber = line.lineControlNumber;
    claim.serviceDate = line.from;
    claim.serviceEnd = line.to === line.from ? null : line.to;
    claim.revenueCode = line.revenueCode;
    claim.billType = institutional ? submission.place + submission.frequency : null;
    claim.payerOrder = submission.payerOrder;
    claim.multiLine = lines.length > 1;
    claim.carrierIndicator = submission.carrierIndicator;
    claim.sentUci = subscriber.id;
    claim.sentLastName = subscriber.lastName;
    claim.sentFirstName = subscriber.firstName;
    claim.sentMiddleName = subscriber.middleName;
    claim.sentBirthDate = subscriber.birthDate;
    claim.sentNpi = submission.billingProvider.npi;
    claim.sentAuthorization = submission.authorizationNumber;
    claim.procedure = procedureOf(line);
    claim.modifiers = line.modifiers;
    claim.units = unitsOf(line, catalog.findProcedure(claim.procedure));
    claim.billed = line.billed;
    claim.place = line.place ?? submission.place;
    claim.otherPaid = line.otherCarrier;
    claim.diagnoses = submission.diagnoses;
    return claim;
  });
}
