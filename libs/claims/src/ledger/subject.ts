import { type Claim, isFinalized, isLive } from '../claim';
import type { ClaimRow } from '../entities/claim-row.entity';

/** A service that the batch will decide, or ask about. */
export interface Subject extends Pick<ClaimRow, 'uci' | 'procedure' | 'serviceDate' | 'serviceEnd' | 'plan'> {
  /** Given for a line that might repeat a claim of another client. */
  line?: Pick<ClaimRow, 'upi' | 'fileId' | 'patientControlNumber' | 'namedClaim'> | undefined;
}

export function subjectOf(claim: Claim): Subject {
  const { upi, uci, procedure, serviceDate, serviceEnd } = claim.service;
  const { fileId, patientControlNumber, namedClaim } = claim.origin;
  const line = isFinalized(claim) && isLive(claim) ? undefined : { upi, fileId, patientControlNumber, namedClaim };
  return { uci, procedure, serviceDate, serviceEnd, plan: claim.result.plan, line };
}
