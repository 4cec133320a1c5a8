import { LIVE_SQL } from '#claims';
import {
  eventsOf,
  hasRole,
  isOldClaim,
  isOldEvent,
  isOldFile,
  liveWhere,
  netAfter,
  netBefore,
  NEVER,
  newestOf,
  newestWhere,
  oldEvents,
  sameNumbersAs,
  sameServiceAs,
  type FaultTrace,
} from './trace';

/** PostgreSQL reads no JSON that holds a null character, and a sender's text may. */
const asJson = (text: string): string => `replace(${text}, '\\u0000', '\\u0020')::json`;

/**
 * Each replacement or void that was applied, before the upgrade or since. A result's lines are arrays that start with
 * the claim's number and the line's control number, and end in 1 for a line that is not new. Its detail starts with the
 * client, and has the first and last dates at 3 and 4.
 */
export const REVISIONS_SQL = `
  SELECT result.*, submission, ${isOldFile('result')} AS is_old, lead(received_at) OVER in_order AS next_at,
    max(enveloped_at) OVER in_order AS newest_envelope
  FROM file_result_rows result
  JOIN (SELECT claim_number, submission FROM claim_rows WHERE NOT reversal) first
    ON claim_number = split_part(result.claims, '"', 2)
  WHERE transaction = '837' AND accepted AND (claim_number <> submission OR result.claims ~ '\\d,\\d+,1\\]')
  WINDOW in_order AS (PARTITION BY submission ORDER BY result.file_id, segment)`;

const OF_REVISION = 'submission = revision.submission';

/** The events that a revision caused on a claim: those from its arrival until the next one's. */
const caused = (claim: string, actions: string): string =>
  eventsOf(
    `${claim}.claim_number`,
    `action IN (${actions}) AND ${isOldEvent('claim_event_rows')}
      AND at >= revision.received_at AND at < coalesce(revision.next_at, 'infinity')`,
  );

const WITHDRAWN = `revisions revision, LATERAL ${newestWhere(`${OF_REVISION} AND withdrawn`)} claim,
  LATERAL ${caused('claim', `'withdraw'`)} withdrawal`;

const STILL_UNPAID = `${netBefore('withdrawal')} > 0 AND NOT EXISTS ${liveWhere(sameServiceAs('claim'))}`;

const detail = (index: number): string => `(${asJson('revision.detail')} ->> ${index})`;

const FOR_ITS_CLIENT = `${detail(0)} IN (uci, sent_uci)
  AND service_date <= ${detail(4)}::date AND coalesce(service_end, service_date) >= ${detail(3)}::date`;

const MISTYPED = `revision.is_old AND NOT EXISTS (
  SELECT FROM claim_rows WHERE ${OF_REVISION} AND (file_id IS DISTINCT FROM revision.file_id OR claim_number = submission)
    AND coalesce(file_id, 0) <= revision.file_id
    AND (upper(patient_control_number) = upper(revision.reference) OR ${FOR_ITS_CLIENT}) OFFSET 0)`;

const LAST_IS_OLD = 'revision.is_old AND revision.next_at IS NULL';

/** Ends a FROM, and keeps the claims whose submission has had no replacement or void since that file. */
const notRevisedSince = (file: string): string =>
  `LEFT JOIN revisions latest ON latest.submission = claim.submission AND latest.next_at IS NULL
   WHERE coalesce(latest.file_id, 0) <= ${file}`;

const SEND_AGAIN = 'Ask the provider to send the right replacement or void in a new file.';

/** Faults that show only beside what the files said. */
export const FILE_TRACES: FaultTrace[] = [
  {
    fault: 'Taken back by mistake',
    advice:
      'A void or replacement for another control number, and another client or date, named this claim. Ask the provider to bill it again as an original.',
    sql: `SELECT claim.claim_number, ${netBefore('withdrawal')}, NULL, ${NEVER}
      FROM ${WITHDRAWN} WHERE ${MISTYPED} AND ${STILL_UNPAID}`,
  },
  {
    fault: 'Change went to another claim',
    advice: `A void or replacement with this claim's control number named another claim, so this one stayed as it was. ${SEND_AGAIN}`,
    sql: `SELECT claim.claim_number, claim.net, revision.submission, revision.received_at
      FROM (SELECT * FROM revisions revision WHERE ${MISTYPED} OFFSET 0) revision
        CROSS JOIN LATERAL ${liveWhere(`patient_control_number = revision.reference AND upi || '' = revision.upi AND ${FOR_ITS_CLIENT}
          AND submission <> revision.submission AND file_id + 0 <= revision.file_id`)} claim
      ${notRevisedSince('revision.file_id')}`,
  },
  {
    fault: 'Withdrawn without being listed',
    advice:
      'A void or replacement listed only part of the submission, and took this line back with no warning. If the service was given, ask the provider to bill it again.',
    sql: `SELECT claim.claim_number, ${netBefore('withdrawal')}, NULL, ${NEVER} FROM ${WITHDRAWN}
      WHERE revision.is_old AND claim.multi_line AND claim.reentered_as IS NULL AND ${STILL_UNPAID}
        AND CASE WHEN ${hasRole('withdrawal.reason', 'void')}
          THEN NOT EXISTS (SELECT FROM json_array_elements(${asJson('revision.claims')}) line WHERE line ->> 1 = claim.line_control_number)
            AND revision.lines < (SELECT count(*) FROM ${newestWhere(`${OF_REVISION} AND reentered_as IS NULL`)} fellow
              WHERE EXISTS ${caused('fellow', `'withdraw'`)})
          ELSE revision.lines = 1 END`,
  },
  {
    fault: 'Voided claim revived',
    advice:
      'The provider voided this service, and a replacement or an older file then paid it again. Ask the provider, and deny or reverse it if the void was right.',
    sql: `SELECT claim.claim_number, claim.net, gone.claim_number, voided.at
      FROM ${oldEvents(`action = 'withdraw' AND ${hasRole('reason', 'void')}`)} voided,
        LATERAL ${newestOf('voided.claim_number')} gone, LATERAL ${liveWhere('submission = gone.submission')} claim
      WHERE ${isOldClaim('claim')}
      UNION ALL
      SELECT again.claim_number, again.net, claim.claim_number, withdrawal.at
      FROM ${WITHDRAWN}, LATERAL ${liveWhere(`${sameServiceAs('claim')} AND ${sameNumbersAs('claim')}`)} again
      WHERE revision.is_old AND ${isOldClaim('again')} AND again.file_id > revision.file_id
        AND (SELECT enveloped_at FROM file_result_rows WHERE file_id = again.file_id LIMIT 1) < revision.enveloped_at`,
  },
  {
    fault: 'Older replacement won',
    advice: `The last replacement or void that was applied is older than one that came before it. ${SEND_AGAIN}`,
    sql: `SELECT claim.claim_number, coalesce(change.amount, claim.net), NULL, coalesce(change.at, revision.received_at)
      FROM revisions revision CROSS JOIN LATERAL ${newestWhere(OF_REVISION)} claim LEFT JOIN LATERAL (
        SELECT at, abs(${netAfter('event')} - ${netBefore('event')}) AS amount FROM ${caused('claim', `'replace', 'withdraw'`)} event
      ) change ON true
      WHERE ${LAST_IS_OLD} AND revision.enveloped_at < revision.newest_envelope
        AND (change.at IS NOT NULL OR claim.file_id = revision.file_id AND claim.net > 0)`,
  },
  {
    fault: 'Replacement refused',
    advice: `A replacement was rejected whole because one line was a duplicate, folded or reversed, so its changes never came. ${SEND_AGAIN}`,
    sql: `SELECT claim.claim_number, CASE WHEN claim.status = 'denied' THEN claim.allowed ELSE claim.net END,
        nullif(blocking.claim_number, claim.claim_number), refusal.received_at
      FROM (
        SELECT file_id, received_at, substring(findings FROM '[Cc]laim (\\d{10})') AS family FROM file_result_rows result
        WHERE NOT accepted AND ${isOldFile('result')} AND findings ~ '"code":"(DENIED_CLAIM|ALREADY_REVERSED|ALREADY_FOLDED)"' OFFSET 0
      ) refusal CROSS JOIN LATERAL ${newestOf('refusal.family')} blocking
        CROSS JOIN LATERAL ${newestWhere(`submission = blocking.submission AND NOT withdrawn
          AND (${LIVE_SQL} OR status = 'denied' AND claim_number = blocking.claim_number)`)} claim
      ${notRevisedSince('refusal.file_id')}`,
  },
  {
    fault: 'Hold outlived its cause',
    advice:
      'A rule held the claim for its birth date, and a replacement that may have put it right was ignored. Check the birth date, and release the claim.',
    sql: `SELECT claim.claim_number, claim.net, NULL, ${NEVER}
      FROM revisions revision, LATERAL ${liveWhere(`${OF_REVISION} AND hold_reasons <> '{}'`)} claim
      WHERE ${LAST_IS_OLD} AND claim.file_id < revision.file_id AND NOT EXISTS ${caused('claim', `'replace'`)}
        AND EXISTS (SELECT FROM unnest(claim.hold_reasons) held
          WHERE ${hasRole('held', 'wrongClient')} AND held <> ALL(coalesce(claim.staff_holds, '{}')))`,
  },
  {
    fault: 'Older 834 won',
    advice:
      "The member's last 834 record is older than one that came before it. Check the member's coverage, mend it, and reprocess the member.",
    sql: `SELECT claim.claim_number, CASE WHEN claim.status = 'denied' THEN claim.allowed ELSE claim.net END, NULL, record.received_at
      FROM (
        SELECT file_id, reference, received_on, received_at, made, max(made) OVER in_order AS newest,
          lead(file_id) OVER in_order AS next_file
        FROM file_result_rows, substring(detail FROM '"createdOn":"([\\d-]+)"') made
        WHERE transaction = '834' AND accepted AND detail LIKE '%"applies":true%'
        WINDOW in_order AS (PARTITION BY reference ORDER BY file_id, segment)
      ) record, LATERAL ${newestWhere(`uci = record.reference AND received_date >= record.received_on
        AND (${LIVE_SQL} OR span_id IS NULL AND NOT denied_by_staff AND NOT withdrawn)`)} claim
      WHERE made < newest AND ${isOldFile('record')} AND next_file IS NULL AND ${isOldClaim('claim')}
        AND NOT EXISTS ${eventsOf('claim.claim_number', `at > record.received_at AND action IN ('refresh', 'reprocess')`)}`,
  },
];

/** It moved no money, so any other fault of the same claim comes first. */
export const CONTROL_NUMBER_TRACE: FaultTrace = {
  fault: 'Old control number kept',
  advice:
    'A replacement brought a new patient control number, and the claim and its 835 kept the old one. If the provider cannot post the payment, give it both numbers.',
  sql: `SELECT claim.claim_number, 0, NULL, ${NEVER} FROM revisions revision, LATERAL ${liveWhere(OF_REVISION)} claim
    WHERE ${LAST_IS_OLD} AND claim.patient_control_number <> revision.reference`,
};
