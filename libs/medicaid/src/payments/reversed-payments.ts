import { LIVE_SQL } from '#claims';

/** SQL on the state's payments for claims that the board has since reversed. */

export const familyKeySql = (claimNumber: string): string => `(left(${claimNumber}, 10) COLLATE "C")`;

export const inFamilySql = (claimNumber: string, of: string): string =>
  `${claimNumber} BETWEEN ${familyKeySql(of)} AND ${familyKeySql(of)} || '~'`;

/**
 * The claim that now stands for the reversed one: its newest split or, for a stay whose dates have changed since, the
 * one that pays for some of its days. OFFSET 0, here and below, keeps each look-up one probe of an index.
 */
const NEWEST = `WITH RECURSIVE line (family) AS (
    SELECT ${familyKeySql('r.claim_number')}
    UNION SELECT ${familyKeySql('claim_number')} FROM line, LATERAL (
      SELECT claim_number FROM claim_rows WHERE ${inFamilySql('reentered_from', 'family')} AND uci = r.uci
        AND service_date <= coalesce(r.service_end, r.service_date) AND r.service_date <= coalesce(service_end, service_date)
      OFFSET 0) moved)
  SELECT newest.*, ARRAY(SELECT family FROM line) AS families
  FROM line, LATERAL (SELECT * FROM claim_rows WHERE ${inFamilySql('claim_number', 'family')} OFFSET 0) newest
  WHERE NOT reversal AND NOT has_split ORDER BY (${LIVE_SQL} AND funding = 'MCD') DESC, claim_number DESC LIMIT 1`;

/** It pays on Medicaid under the same billing number, and the state has no later payment for the line. */
const IS_HEIR = `s.stands AND n.status = 'payable' AND n.reversal_reason IS NULL AND n.net > 0
  AND (n.board, n.ledger_reference) = (r.board, r.ledger_reference)
  AND NOT EXISTS (SELECT FROM unnest(n.families) family, LATERAL (SELECT FROM state_claim_rows later
    WHERE ${inFamilySql('later.claim_number', 'family')} AND later.claim_number > r.claim_number AND later.stands OFFSET 0) paid)`;

/**
 * A row for each such payment. Its `heir` is the claim that replaces it at the state, or will; one with no heir is
 * voided. `ffp_owed` follows from the reversal, so it is never missed: all of the FFP, less the heir's part.
 */
export const REVERSED_PAYMENTS_SQL = `SELECT r.claim_number, r.board, r.upi, r.procedure, r.modifiers, r.service_date,
    coalesce(r.service_end, r.service_date) AS last_day, s.medicaid_id, s.system, s.stands, s.void_standing,
    n.hold_reasons <> '{}' AS successor_held, heir.claim_number AS heir, heir.state_status AS heir_status,
    greatest(0, s.ffp - coalesce(round(least(s.state_paid, coalesce(heir.net, 0)) * s.ffp_percent / 10000.0), 0))::bigint AS ffp_owed
  FROM claim_rows r JOIN state_claim_rows s USING (claim_number)
    JOIN LATERAL (${NEWEST}) n ON true
    LEFT JOIN LATERAL (SELECT n.claim_number, n.state_status, n.net WHERE ${IS_HEIR}) heir ON true
  WHERE r.reversal AND r.funding = 'MCD' AND s.standing = 'paid'`;

/** Gives `ffp_owed` to a query on claims, and null where the state has paid nothing or the claim is not reversed. */
export const JOIN_FFP_OWED_SQL = `LEFT JOIN (SELECT claim_number, ffp_owed FROM (${REVERSED_PAYMENTS_SQL}) payments) owed
  USING (claim_number)`;
