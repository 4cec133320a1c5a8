import type { Catalog } from '#contracts';
import type { ClaimRow } from '../entities/claim-row.entity';
import { latestParticulars } from '../particulars';

/** What the provider last said of who gave the service and where, and of how it is to be paid. */
export interface ParticularsView {
  /** The rendering practitioner's NPI. */
  practitioner: string | null;
  /** The supervising practitioner's NPI. */
  supervisor: string | null;
  practitionerName: string | null;
  practitionerLevel: string | null;
  supervisorName: string | null;
  /** The service facility's NPI, or else its name. */
  facility: string | null;
  delayReason: string | null;
  namedContract: string | null;
  payerId: string | null;
}

export function particularsView(claim: ClaimRow, catalog: Catalog): ParticularsView {
  const { practitioner, supervisor, facility, delayReason, namedContract, contractNote, payerId } =
    latestParticulars(claim);
  const [rendering, supervising] = [practitioner, supervisor].map((npi) =>
    catalog.findPractitioner(npi, claim.upi, claim.serviceDate),
  );
  const noted = catalog.rows.contracts.some(({ contract, upi }) => contract === contractNote && upi === claim.upi);
  return {
    practitioner,
    practitionerName: rendering ? `${rendering.lastName}, ${rendering.firstName}` : null,
    practitionerLevel: rendering?.level ?? null,
    supervisor,
    supervisorName: supervising ? `${supervising.lastName}, ${supervising.firstName}` : null,
    facility,
    delayReason,
    namedContract: namedContract ?? (noted ? contractNote : null),
    payerId,
  };
}
