import { SqlMigration } from '#database';

const VALUES = `jsonb_build_object('procedure', procedure, 'modifiers', modifiers, 'units', units, 'billed', billed,
  'place', place, 'otherPaid', other_paid, 'diagnoses', diagnoses)`;
const NEWEST = 'NOT reversal AND NOT has_split';
const family = (number: string): string => `left(${number}, 10)`;

/** Stragglers count in full, unless a replacement has since put the provider's own value in place of the total. */
const counts = (name: string, column: string): string =>
  `(original.${column} <> (original.sent_values -> -1 ->> '${name}')::bigint
    AND original.${column} > sum(straggler.${column}) OVER (PARTITION BY original.claim_number) - ${name === 'units' ? 0 : 1})::int`;

const added = (name: string): string =>
  `coalesce((SELECT sum((each -> 'counted' ->> '${name}')::bigint) FROM jsonb_array_elements(stragglers) each), 0)`;

/**
 * Keeps apart what the provider sent and what staff decided. 0.1.0 stored only the outcome, so the rest is worked out
 * from it in such a way that each stored claim's values follow from its parts. No amount changes.
 */
export class ThreeHands1790000000170 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE claims
      ADD first_received_date date, ADD made_at text, ADD other_control_numbers text[], ADD named_claim text,
      ADD staff_values jsonb, ADD overruled_values jsonb, ADD stragglers jsonb, ADD suspect_of text,
      ADD withdrawn_at text, ADD reentered_as text;
    DROP INDEX claims_by_control_number;
    CREATE INDEX claims_by_control_number ON claims (patient_control_number, service_date);
    CREATE INDEX claims_by_other_control_number ON claims USING gin (other_control_numbers)
      WHERE other_control_numbers IS NOT NULL;

    -- When the last replacement or void that was applied to a submission was made.
    CREATE TABLE submission_revisions (submission text COLLATE "C" PRIMARY KEY, made_at text NOT NULL);

    DROP TRIGGER are_protected ON claims;

    -- The start of the day on which it came: a line that was billed again that day is not taken for an old one.
    UPDATE claims SET withdrawn_at = day::text || 'T00:00:00'
    FROM (SELECT claim_number, min(business_date) AS day FROM claim_events WHERE action = 'withdraw' GROUP BY 1) events
    WHERE claims.claim_number = events.claim_number AND withdrawn AND NOT reversal;

    UPDATE claims SET reentered_as = moved.claim_number
    FROM (SELECT claim_number, reentered_from FROM claims WHERE reentered_from IS NOT NULL AND right(claim_number, 1) = '0'
      AND NOT reversal) moved
    WHERE claims.claim_number = moved.reentered_from AND NOT claims.reversal;

    -- A claim that staff re-entered was sent for the client and date of the first in its chain that still stands.
    WITH RECURSIVE chain AS (
      SELECT claim_number AS newest, reentered_from AS source, 1 AS depth FROM claims
      WHERE ${NEWEST} AND reentered_from IS NOT NULL AND file_id IS NULL
      UNION ALL
      SELECT newest, reentered_from, depth + 1 FROM chain JOIN claims ON claim_number = source AND NOT reversal
      WHERE reentered_from IS NOT NULL AND file_id IS NULL
    ), firsts AS (
      SELECT DISTINCT ON (newest) newest, withdrawn AS gone, uci AS sent_for, service_date AS sent_date,
        service_end AS sent_end, min(received_date) OVER (PARTITION BY newest) AS received
      FROM chain JOIN claims ON claim_number = source AND NOT reversal ORDER BY newest, withdrawn, depth DESC
    )
    UPDATE claims SET
      first_received_date = received,
      sent_values = CASE WHEN gone THEN sent_values ELSE (
        SELECT jsonb_agg(version || jsonb_build_object('uci', sent_for, 'serviceDate', sent_date, 'serviceEnd', sent_end) ORDER BY at)
        FROM jsonb_array_elements(coalesce(sent_values, jsonb_build_array(${VALUES}))) WITH ORDINALITY versions (version, at)) END,
      staff_values = CASE WHEN NOT gone THEN jsonb_strip_nulls(
        jsonb_build_object('uci', nullif(uci, sent_for), 'serviceDate', nullif(service_date, sent_date))) END
    FROM firsts WHERE claim_number = newest AND NOT reversal;

    -- Each claim that stragglers were folded into, unless staff re-entered it and so moved their units along.
    CREATE TEMPORARY TABLE folds ON COMMIT DROP AS
      SELECT straggler.claim_number AS straggler, original.claim_number AS original,
        original.withdrawn OR coalesce(original.reversal_reason, original.not_covered_reason, '') ~ '^(MCD|NON)W[CD]$' AS ended,
        jsonb_build_object('claimNumber', straggler.claim_number,
          'brought', jsonb_build_object('units', straggler.units, 'billed', straggler.billed, 'otherPaid', straggler.other_paid),
          'counted', jsonb_build_object('units', straggler.units * ${counts('units', 'units')},
            'billed', straggler.billed * ${counts('billed', 'billed')},
            'otherPaid', straggler.other_paid * ${counts('otherPaid', 'other_paid')})) AS fold
      FROM claims straggler JOIN claims original
        ON original.claim_number > ${family('straggler.folded_into')} AND original.claim_number < ${family('straggler.folded_into')} || '~'
      WHERE straggler.folded_into IS NOT NULL AND NOT straggler.reversal AND NOT straggler.has_split AND NOT straggler.withdrawn
        AND NOT original.reversal AND NOT original.has_split
        AND NOT EXISTS (SELECT FROM claims moved WHERE moved.reentered_from = original.claim_number AND moved.file_id IS NULL
          AND NOT moved.reversal AND NOT moved.has_split AND NOT moved.withdrawn);
    UPDATE claims SET folded_into = NULL FROM folds WHERE claim_number = straggler AND ended AND NOT reversal;
    UPDATE claims SET stragglers = folded.stragglers
    FROM (SELECT original, jsonb_agg(fold ORDER BY straggler) AS stragglers FROM folds WHERE NOT ended GROUP BY 1) folded
    WHERE claim_number = original AND NOT reversal;

    -- Whatever else differs from what the provider last sent, staff decided.
    UPDATE claims SET staff_values = nullif(coalesce(staff_values, '{}') || (
      SELECT coalesce(jsonb_object_agg(key, value), '{}')
      FROM jsonb_each(${VALUES} || jsonb_build_object('units', units - ${added('units')},
        'billed', billed - ${added('billed')}, 'otherPaid', other_paid - ${added('otherPaid')}))
      WHERE value <> sent_values -> -1 -> key), '{}')
    WHERE ${NEWEST} AND sent_values IS NOT NULL;

    CREATE TRIGGER are_protected BEFORE UPDATE ON claims FOR EACH ROW WHEN (OLD.posting_id IS NOT NULL)
      EXECUTE FUNCTION refuse_change_except('A finalized claim cannot be changed: reverse it instead',
        plan, group_code, company, security_code, sent_values, other_control_numbers, staff_values, overruled_values,
        stragglers, intentional_note, reversal_reason, has_split, withdrawn, withdrawn_at, reentered_as, folded_into,
        state_status, written_at);
  `;
}
