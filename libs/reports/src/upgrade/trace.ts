import { LIVE_SQL } from '#claims';
import type { ReasonRole } from '#rules';
import { familySql } from '../catalog/families';

// The pieces of SQL that the traces are made of. Each trace starts from something rare, such as a correction, and probes
// an index from there. OFFSET 0 keeps it so, since the planner cannot tell how rare a sentence in a history is.
// The sentences are those of 0.1.0, and a history is never edited.

/** One kind of fault of 0.1.0, and how to find the claims that it may have touched. */
export interface FaultTrace {
  fault: string;
  /** What happened and what to do, for a clerk. */
  advice: string;
  /**
   * Selects the claim's number, the cents at stake, another claim that is concerned, and a time. Staff who decided on
   * the claim after that time have mended it.
   */
  sql: string;
}

/** For a trace that ends only with its cause. */
export const NEVER = `'infinity'::timestamptz`;

const mark = (column: string): string => `(SELECT ${column} FROM upgrade_marks WHERE release = '0.1.0')`;

export const isOldClaim = (claim: string): string => `${familySql(`${claim}.claim_number`)} <= ${mark('last_family')}`;
export const isOldEvent = (event: string): string => `${event}.id <= ${mark('last_event')}`;
export const isOldFile = (row: string): string => `${row}.file_id <= ${mark('last_file')}`;

export const inFamilyOf = (number: string, column = 'claim_number'): string =>
  `${column} BETWEEN ${familySql(number)} AND ${familySql(number)} || '~'`;

/** The query gives `reason_roles`. */
export const hasRole = (code: string, ...roles: ReasonRole[]): string =>
  `coalesce(${code} IN (SELECT code FROM reason_roles WHERE role IN ('${roles.join("', '")}')), false)`;

export const misplaces = (reason: string): string => hasRole(reason, 'wrongClient', 'wrongDate');

/** The newest claim of each family that fits. */
export const newestWhere = (condition: string): string =>
  `(SELECT * FROM claim_rows WHERE NOT reversal AND NOT has_split AND ${condition} OFFSET 0)`;

export const liveWhere = (condition: string): string => newestWhere(`${LIVE_SQL} AND ${condition}`);
export const newestOf = (number: string): string => newestWhere(inFamilyOf(number));
export const liveOf = (number: string): string => liveWhere(inFamilyOf(number));

/** The live claim of that family, or of the one that staff re-entered it as in the end. */
export const followed = (number: string): string => `(
  WITH RECURSIVE hops AS (
    SELECT claim_number, reentered_as FROM ${newestOf(number)} first
    UNION ALL
    SELECT next.claim_number, next.reentered_as FROM hops, LATERAL ${newestOf('hops.reentered_as')} next WHERE file_id IS NULL
  ) SELECT last.* FROM hops, LATERAL ${liveOf('hops.claim_number')} last WHERE hops.reentered_as IS NULL)`;

export const sameCodes = (claim: string, modifiers = `${claim}.modifiers`): string =>
  `procedure = ${claim}.procedure AND modifiers @> ${modifiers} AND modifiers <@ ${modifiers}`;

export const sameDayAs = (claim: string, uci = `${claim}.uci`): string =>
  `uci = ${uci} AND service_date = ${claim}.service_date AND upi || '' = ${claim}.upi`;

export const sameServiceAs = (claim: string): string => `${sameDayAs(claim)} AND ${sameCodes(claim)}`;

export const sameNumbersAs = (claim: string): string => `patient_control_number = ${claim}.patient_control_number
  AND line_control_number IS NOT DISTINCT FROM ${claim}.line_control_number`;

/** Events of 0.1.0 that fit, to start from. */
export const oldEvents = (condition: string): string =>
  `(SELECT * FROM claim_event_rows old WHERE ${isOldEvent('old')} AND ${condition} OFFSET 0)`;

/** The events of a claim's family that fit. */
export const eventsOf = (number: string, condition: string): string =>
  `(SELECT * FROM claim_event_rows WHERE ${inFamilyOf(number)} AND ${condition} OFFSET 0)`;

/** A fold is recorded as a correction of the original, with a note that names the straggler. */
export const IS_FOLD = `action = 'correct' AND coalesce(note, '') ~ '^Straggler \\d{10}'`;
export const IS_CORRECTION = `action = 'correct' AND NOT (${IS_FOLD})`;

const dollarsAfter = (event: string, words: string): string =>
  `coalesce(translate(substring(${event}.summary FROM '(?:${words})\\$([\\d,]+\\.\\d\\d)'), ',.', '')::bigint, 0)`;

/** What the claim paid before and after an event. Both are 0 if the event left its outcome as it was. */
export const netBefore = (event: string): string => dollarsAfter(event, 'Reversed: -|it was payable at ');
export const netAfter = (event: string): string => dollarsAfter(event, 'Now payable at |is payable at ');

/** In thousandths, and null if the event left the units as they were. */
export const unitsBefore = (event: string): string =>
  `substring(${event}.summary FROM 'units from (\\d+(?:\\.\\d+)?)')::numeric * 1000`;
export const unitsAfter = (event: string): string =>
  `substring(${event}.summary FROM 'units from [\\d.]+ to (\\d+(?:\\.\\d+)?)')::numeric * 1000`;
