import { LIVE_SQL } from '#claims';
import { STANDING_DENIAL_SQL } from '../catalog/families';
import {
  eventsOf,
  hasRole,
  isOldClaim,
  isOldEvent,
  liveWhere,
  misplaces,
  NEVER,
  newestOf,
  newestWhere,
  sameCodes,
  sameDayAs,
  sameNumbersAs,
  type FaultTrace,
} from './trace';

const CAUSE_ENDED = `${isOldEvent('claim_event_rows')} AND (action = 'withdraw'
  OR action IN ('deny', 'reverse') AND ${misplaces('reason')}
  OR action IN ('correct', 'replace') AND summary ~ '(procedure|modifiers) from ')`;

/** It pays for that claim's service, or was denied or reversed for a reason that goes for that claim too. */
const STILL_A_CAUSE = `uci = claim.uci AND upi || '' = claim.upi AND ${sameCodes('claim')}
  AND service_date <= coalesce(claim.service_end, claim.service_date) AND coalesce(service_end, service_date) >= claim.service_date
  AND billed > 0 AND NOT withdrawn AND reentered_as IS NULL AND claim_number <> claim.claim_number
  AND (status = 'payable' OR denied_by_staff AND claim_number = cause.claim_number)
  AND NOT ${misplaces('coalesce(reversal_reason, not_covered_reason)')}`;

const LIKELY_PAIRS = `
  SELECT one.uci AS one, other.uci AS other FROM member_rows one JOIN member_rows other
    ON (upper(one.last_name), upper(one.first_name), one.birth_date) = (upper(other.last_name), upper(other.first_name), other.birth_date)
  WHERE one.uci <> other.uci AND NOT one.pseudo AND NOT other.pseudo
  UNION
  SELECT one.uci, other.uci FROM span_rows one JOIN span_rows other USING (medicaid_id)
  WHERE one.uci <> other.uci AND one.in_force AND other.in_force`;

/** A service that 0.1.0 paid twice, or denied as a duplicate and so never paid. */
export const DUPLICATE_TRACES: FaultTrace[] = [
  {
    fault: 'Duplicate of nothing',
    advice:
      'It was denied as a duplicate of a claim that was billed at 0.00, or has since been voided, moved or changed. Refresh it.',
    sql: `SELECT claim.claim_number, claim.allowed, cause.claim_number, ${NEVER}
      FROM ${newestWhere(`${STANDING_DENIAL_SQL} AND duplicate_of IS NOT NULL AND resent_of IS NULL
        AND ${hasRole('not_covered_reason', 'duplicate')}`)} claim, LATERAL ${newestOf('claim.duplicate_of')} cause
      WHERE ${isOldClaim('claim')} AND (cause.billed = 0 OR EXISTS ${eventsOf('cause.claim_number', CAUSE_ENDED)})
        AND NOT (cause.withdrawn AND (cause.patient_control_number, cause.line_control_number, cause.units, cause.billed)
          IS NOT DISTINCT FROM (claim.patient_control_number, claim.line_control_number, claim.units, claim.billed))
        AND NOT EXISTS ${newestWhere(STILL_A_CAUSE)}`,
  },
  {
    fault: 'Line paid twice',
    advice:
      'An earlier file had a line with the same control numbers, date and procedure, and both pay. If they are one service, deny or reverse the wrong one.',
    sql: `SELECT claim.claim_number, claim.net, first.claim_number, ${NEVER}
      FROM (
        SELECT upi, patient_control_number, line_control_number, service_date, procedure FROM claim_rows
        WHERE ${LIVE_SQL} AND billed > 0 GROUP BY 1, 2, 3, 4, 5 HAVING min(file_id) < max(file_id)
      ) line, LATERAL ${liveWhere(`${sameNumbersAs('line')} AND service_date = line.service_date
        AND upi || '' = line.upi AND procedure = line.procedure`)} claim,
        LATERAL ${liveWhere(`${sameNumbersAs('line')} AND service_date = line.service_date AND upi || '' = line.upi
          AND procedure = line.procedure AND billed > 0 AND file_id + 0 < claim.file_id AND submission <> claim.submission`)} first
      WHERE ${isOldClaim('claim')} AND claim.net > 0`,
  },
  {
    fault: 'Paid under two UCIs',
    advice:
      'The same service is paid for another UCI with the same Medicaid id, or name and birth date. If they are one person, merge the members and reprocess.',
    sql: `SELECT claim.claim_number, claim.net, first.claim_number, ${NEVER}
      FROM (${LIKELY_PAIRS}) pair, LATERAL ${liveWhere('uci = pair.one AND net > 0')} claim,
        LATERAL ${liveWhere(`${sameDayAs('claim', 'pair.other')} AND ${sameCodes('claim')} AND billed > 0`)} first
      WHERE ${isOldClaim('claim')} AND first.claim_number < claim.claim_number`,
  },
];
