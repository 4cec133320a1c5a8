import {
  eventsOf,
  followed,
  hasRole,
  inFamilyOf,
  IS_CORRECTION,
  isOldClaim,
  liveOf,
  liveWhere,
  misplaces,
  netAfter,
  netBefore,
  NEVER,
  newestOf,
  newestWhere,
  oldEvents,
  sameCodes,
  sameDayAs,
  sameServiceAs,
  type FaultTrace,
} from './trace';

const REPLACED = `${oldEvents(`action = 'replace'`)} replaced, LATERAL ${liveOf('replaced.claim_number')} claim`;
const PAYS_MORE = `${netAfter('replaced')} > ${netBefore('replaced')} AND claim.net > ${netBefore('replaced')}`;
const SAME_UNITS_SENT = `(SELECT count(DISTINCT sent -> 'units') = 1 FROM jsonb_array_elements(claim.sent_values) sent)`;

const FIRST_MODIFIERS = `ARRAY(SELECT jsonb_array_elements_text(decided.sent_values -> 0 -> 'modifiers'))`;
const AS_FIRST_SENT = `procedure = decided.sent_values -> 0 ->> 'procedure'
  AND modifiers @> ${FIRST_MODIFIERS} AND modifiers <@ ${FIRST_MODIFIERS}`;

/** A later claim bills a line again, and has lost the denial, reversal, hold or correction that staff gave it. */
const escaped = (condition: string): string => `
  SELECT DISTINCT ON (claim.claim_number) claim.claim_number,
    CASE WHEN decision.action = 'correct' AND decided.withdrawn THEN least(claim.net, claim.allowed - decided.allowed)
      ELSE claim.net END, decided.claim_number, decision.at
  FROM ${oldEvents(`(action IN ('deny', 'reverse', 'hold') OR ${IS_CORRECTION})`)} decision,
    LATERAL ${newestOf('decision.claim_number')} decided,
    LATERAL (
      SELECT *, false AS moved FROM ${liveWhere(`${sameDayAs('decided')} AND (${sameCodes('decided')} OR ${AS_FIRST_SENT})`)} alike
      UNION ALL
      SELECT *, true FROM ${liveWhere(inFamilyOf('decided.claim_number', 'reentered_from'))} successor
    ) claim
  WHERE ${isOldClaim('claim')} AND claim.claim_number > decided.claim_number AND claim.file_id IS NOT NULL AND claim.net > 0
    AND claim.received_date >= decision.business_date AND ${condition}
    AND NOT (${misplaces('decision.reason')} AND (moved OR claim.submission <> decided.submission))
    AND CASE decision.action
      WHEN 'correct' THEN CASE WHEN decided.withdrawn THEN claim.allowed > decided.allowed
        ELSE claim.procedure <> decided.procedure OR claim.modifiers <> decided.modifiers END
      WHEN 'hold' THEN claim.submission = decided.submission AND EXISTS ${eventsOf(
        'decided.claim_number',
        `action = 'withdraw' AND summary ~ ('Released from [^.]*' || decision.reason)`,
      )}
      ELSE NOT EXISTS ${eventsOf('decided.claim_number', `id > decision.id AND action IN ('correct', 'reinstate')`)} END
  ORDER BY claim.claim_number, moved, 2 DESC`;

/** Staff decided something, and 0.1.0 did not keep to it. */
export const STAFF_TRACES: FaultTrace[] = [
  {
    fault: 'Correction undone',
    advice: 'A replacement overwrote a value that staff had corrected. Check the chart, and correct the claim again.',
    sql: `SELECT claim.claim_number, abs(claim.net - ${netBefore('replaced')}), NULL, replaced.at FROM ${REPLACED}
      WHERE EXISTS (
        SELECT FROM ${eventsOf('claim.claim_number', `id < replaced.id AND ${IS_CORRECTION}`)} corrected,
          unnest(ARRAY['procedure', 'modifiers', 'units', 'billed', 'place', 'other carrier', 'diagnosis']) label
        WHERE corrected.summary ~ (label || ' from ') AND replaced.summary ~ (label || ' from ')
          AND (${PAYS_MORE} OR label = 'units' AND ${SAME_UNITS_SENT} AND claim.net < ${netBefore('replaced')}))`,
  },
  {
    fault: 'Hold skipped',
    advice:
      "Staff released a rule's hold, and a later replacement raised the claim without facing it. Check the new values, and correct them if they are wrong.",
    sql: `SELECT claim.claim_number, claim.net - ${netBefore('replaced')}, NULL, replaced.at FROM ${REPLACED}
      WHERE ${PAYS_MORE} AND EXISTS (
        SELECT FROM ${eventsOf('claim.claim_number', 'id < replaced.id')} released,
          string_to_table(substring(released.summary FROM 'Released from ([^.]+)'), ', ') lifted
        WHERE NOT EXISTS ${eventsOf('claim.claim_number', `action = 'hold' AND reason = lifted`)})`,
  },
  {
    fault: 'Decision shed by a replacement',
    advice:
      'A replacement renumbered or moved a line that staff had denied, held or corrected, and it became this new claim. Do the same to it.',
    sql: escaped('claim.submission = decided.submission AND decided.withdrawn'),
  },
  {
    fault: 'Billed again after a decision',
    advice:
      'Staff had denied or corrected the other claim, and the provider billed the service anew. Deny, reverse or correct this one if the decision still holds.',
    sql: escaped(
      'claim.submission <> decided.submission AND NOT (SELECT pseudo FROM member_rows WHERE uci = claim.uci)',
    ),
  },
  {
    fault: 'Replacement missed a re-entry',
    advice:
      'Staff had re-entered the line as this claim, and a replacement changed the old claim instead. Ask the provider to send the replacement in a new file.',
    sql: `SELECT claim.claim_number, claim.net, source.claim_number, replaced.at
      FROM ${oldEvents(`action = 'replace'`)} replaced, LATERAL ${newestOf('replaced.claim_number')} source,
        LATERAL ${followed('source.reentered_as')} claim
      WHERE EXISTS ${eventsOf('source.claim_number', `id < replaced.id AND summary LIKE 'Re-entered as claim %'`)}
        AND NOT EXISTS ${eventsOf('claim.claim_number', `id > replaced.id AND action = 'replace'`)}`,
  },
  {
    fault: 'Wrongly denied as late',
    advice: 'The line first came in time, and was then re-entered or its stay was shortened. Refresh the claim.',
    sql: `SELECT claim.claim_number, claim.allowed, claim.reentered_from, ${NEVER}
      FROM ${newestWhere(`reentered_from IS NOT NULL AND first_received_date < received_date AND status = 'denied'
        AND not_covered_reason LIKE '%YO' AND NOT denied_by_staff AND NOT withdrawn AND reentered_as IS NULL`)} claim,
        LATERAL ${newestOf('claim.reentered_from')} source
      WHERE ${isOldClaim('claim')} AND source.not_covered_reason IS DISTINCT FROM claim.not_covered_reason`,
  },
  {
    fault: 'Answered too late',
    advice:
      'Staff took the claim back for no response, and the provider has billed it again since. If the service is proved, reinstate this claim.',
    sql: `SELECT claim.claim_number, claim.allowed, again.claim_number, closed.at
      FROM ${oldEvents(hasRole('reason', 'noResponse'))} closed, LATERAL ${newestOf('closed.claim_number')} claim,
        LATERAL ${newestWhere(`${sameServiceAs('claim')} AND received_date >= closed.business_date`)} again
      WHERE NOT claim.withdrawn AND ${isOldClaim('again')} AND again.claim_number > claim.claim_number
        AND again.status = 'denied' AND NOT again.withdrawn`,
  },
];
