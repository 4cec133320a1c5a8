import { SqlMigration } from '#database';

const VALUES = `jsonb_build_object('procedure', procedure, 'modifiers', modifiers, 'units', units, 'billed', billed,
  'place', place, 'otherPaid', other_paid, 'diagnoses', diagnoses)`;
const NEWEST = 'NOT reversal AND NOT has_split';
const inFamily = (number: string, of: string): string => `${number} BETWEEN left(${of}, 10) AND left(${of}, 10) || '~'`;

/** OFFSET 0 keeps it one index probe for each row. As a join on a range, it could scan the ledger for each. */
const familyOf = (number: string, condition: string): string =>
  `(SELECT * FROM claims WHERE ${inFamily('claim_number', number)} AND ${condition} OFFSET 0)`;

const NUMBER = '(\\d+(?:\\.\\d+)?)';

/**
 * The part of a straggler's value that its original still holds, from the sentences of the history. The fold put it on
 * top of what was there, so a later cut comes off it first. A replacement that changed the value dropped it.
 */
const counted = (column: string, label: string, scale: number, replacedWith: string): string => `(
  SELECT CASE WHEN bool_or(action <> 'correct' AND summary ~ '(${replacedWith}) from ') THEN 0 ELSE
    greatest(0, least(straggler.${column},
      least(original.${column}, min(substring(summary FROM '${label} from [\\d.]+ to ${NUMBER}')::numeric) * ${scale})
        - coalesce(substring(fold.summary FROM '${label} from ${NUMBER}')::numeric * ${scale}, original.${column})))::bigint END
  FROM claim_events later WHERE ${inFamily('later.claim_number', 'original.claim_number')} AND later.id > fold.id)`;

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

    -- 0.1.0 did not keep when a set was made, so the start of its envelope's day stands in. A line ends in 1 if it amends.
    INSERT INTO submission_revisions
      SELECT submission, max(least(regexp_replace(header ->> 'date', '(..)(..)(..)', '20\\1-\\2-\\3'), received::text)) || 'T00:00:00'
      FROM file_results results
      JOIN file_interchanges envelopes ON envelopes.file_id = results.file_id AND ordinal = interchange
      JOIN (SELECT file_id, min(received_on) AS received FROM file_deliveries GROUP BY 1) first ON first.file_id = results.file_id
      JOIN claims ON claim_number = split_part(results.claims, '"', 2) AND NOT reversal
      WHERE results.claims ~ '\\d,\\d+,1\\]' AND header ->> 'date' ~ '^\\d{6}$' GROUP BY 1;

    DROP TRIGGER are_protected ON claims;

    -- The start of the day on which it came: a line that was billed again that day is not taken for an old one.
    UPDATE claims SET withdrawn_at = day::text || 'T00:00:00'
    FROM (SELECT claim_number, min(business_date) AS day FROM claim_events WHERE action = 'withdraw' GROUP BY 1) events
    WHERE claims.claim_number = events.claim_number AND withdrawn AND NOT reversal;

    -- A replacement could split a claim that had been re-entered. Its splits stand for the line no more than it does.
    UPDATE claims SET reentered_as = moved.successor
    FROM (
      SELECT made.claim_number AS successor, source.claim_number FROM claims made,
        LATERAL ${familyOf('made.reentered_from', 'NOT reversal AND claim_number >= made.reentered_from')} source
      WHERE made.reentered_from IS NOT NULL AND right(made.claim_number, 1) = '0' AND NOT made.reversal
    ) moved WHERE claims.claim_number = moved.claim_number AND NOT claims.reversal;

    -- A stay that the provider only shortened is as timely as it was before.
    WITH RECURSIVE shortened AS (
      SELECT stay.claim_number, left(stay.reentered_from, 10) AS source, was.received_date AS received
      FROM claims stay JOIN claims was ON was.claim_number = stay.reentered_from AND NOT was.reversal
      WHERE NOT stay.reversal AND stay.file_id IS NOT NULL AND stay.uci = was.uci AND stay.units <= was.units
        AND stay.service_date >= was.service_date AND coalesce(stay.service_end, stay.service_date) <= was.service_end
    ), timely AS (
      SELECT * FROM shortened
      UNION
      SELECT timely.claim_number, shortened.source, shortened.received
      FROM timely JOIN shortened ON left(shortened.claim_number, 10) = timely.source
    )
    UPDATE claims SET first_received_date = received
    FROM (SELECT claim_number AS stay, min(received) AS received FROM timely GROUP BY 1) firsts
    WHERE claim_number = stay AND NOT reversal;

    -- A claim that staff re-entered was sent for the client and date of the first in its chain that still stands.
    WITH RECURSIVE chain AS (
      SELECT claim_number AS newest, reentered_from AS source, 1 AS depth FROM claims
      WHERE ${NEWEST} AND reentered_from IS NOT NULL AND file_id IS NULL
      UNION ALL
      SELECT newest, reentered_from, depth + 1 FROM chain JOIN claims ON claim_number = source AND NOT reversal
      WHERE reentered_from IS NOT NULL AND file_id IS NULL
    ), firsts AS (
      SELECT DISTINCT ON (newest) newest, withdrawn AS gone, uci AS sent_for, service_date AS sent_date,
        service_end AS sent_end, min(coalesce(first_received_date, received_date)) OVER (PARTITION BY newest) AS received
      FROM chain, LATERAL ${familyOf('source', NEWEST)} earlier ORDER BY newest, withdrawn, depth DESC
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
        original.withdrawn OR coalesce(original.reversal_reason, CASE WHEN original.denied_by_staff THEN original.not_covered_reason END, '')
          ~ '^(MCD|NON)W[CD]$' AS ended,
        jsonb_build_object('claimNumber', straggler.claim_number,
          'brought', jsonb_build_object('units', straggler.units, 'billed', straggler.billed, 'otherPaid', straggler.other_paid),
          'counted', jsonb_build_object('units', ${counted('units', 'units', 1000, 'units|billed')},
            'billed', ${counted('billed', 'billed', 100, 'units|billed')},
            'otherPaid', ${counted('other_paid', 'other carrier', 100, 'other carrier')})) AS fold
      FROM claims straggler
      CROSS JOIN LATERAL ${familyOf('straggler.folded_into', NEWEST)} original
      CROSS JOIN LATERAL (
        SELECT id, summary FROM claim_events WHERE ${inFamily('claim_number', 'straggler.folded_into')}
          AND action = 'correct' AND starts_with(note, 'Straggler ' || left(straggler.claim_number, 10)) ORDER BY id LIMIT 1) fold
      WHERE straggler.folded_into IS NOT NULL AND NOT straggler.reversal AND NOT straggler.has_split AND NOT straggler.withdrawn
        AND NOT EXISTS ${familyOf('original.reentered_as', `${NEWEST} AND file_id IS NULL AND NOT withdrawn`)};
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
    WHERE NOT reversal AND sent_values IS NOT NULL;

    CREATE TRIGGER are_protected BEFORE UPDATE ON claims FOR EACH ROW WHEN (OLD.posting_id IS NOT NULL)
      EXECUTE FUNCTION refuse_change_except('A finalized claim cannot be changed: reverse it instead',
        plan, group_code, company, security_code, sent_values, other_control_numbers, staff_values, overruled_values,
        stragglers, intentional_note, reversal_reason, has_split, withdrawn, withdrawn_at, reentered_as, folded_into,
        state_status, written_at);
  `;
}
