/** Conditions on `claim_rows`, for the claim lists of part IV of the correction procedure. */

const onServiceDate = (table: string, uci = 'claim_rows.uci'): string => `SELECT FROM ${table} WHERE uci = ${uci}
  AND claim_rows.service_date BETWEEN from_date AND coalesce(to_date, 'infinity')`;

const KEPT_UCI = '(SELECT kept_uci FROM member_rows WHERE uci = claim_rows.uci)';

const ON_MEDICAID = `${onServiceDate('coverage')} AND line_of_business = 'MCD'`;

/** Decided as non-Medicaid, paid or denied, and open to being decided again. */
export const NON_MEDICAID_SQL = `funding = 'NON' AND NOT reversal AND reversal_reason IS NULL AND NOT has_split
  AND NOT withdrawn AND NOT denied_by_staff AND duplicate_of IS NULL AND intentional_note IS NULL
  AND reentered_as IS NULL AND folded_into IS NULL AND (status = 'payable' OR resent_of IS NULL)`;

/** The member now has a Medicaid span for the date, which the claim has not seen. */
export const READY_TO_FIX_SQL = `${NON_MEDICAID_SQL} AND EXISTS (${ON_MEDICAID} AND plan IS DISTINCT FROM claim_rows.plan)`;

/** The state says that the member had Medicaid on the date, and the spans do not yet. */
export const WAITING_ON_MEMBER_SQL = `${NON_MEDICAID_SQL}
  AND EXISTS (${onServiceDate('state_eligibility', KEPT_UCI)}) AND NOT EXISTS (${ON_MEDICAID})`;
