import {
  eventsOf,
  followed,
  IS_FOLD,
  isOldClaim,
  isOldEvent,
  liveOf,
  newestOf,
  oldEvents,
  type FaultTrace,
  unitsAfter,
  unitsBefore,
} from './trace';

const FOLDS = `${oldEvents(IS_FOLD)} fold, LATERAL ${newestOf(`substring(fold.note FROM '\\d{10}')`)} straggler`;

/** The straggler's units that the claim pays for, and null if it is no longer folded into it. */
const COUNTED = `(SELECT (entry -> 'counted' ->> 'units')::bigint FROM jsonb_array_elements(claim.stragglers) entry
  WHERE left(entry ->> 'claimNumber', 10) = left(straggler.claim_number, 10))`;

const UNITS_REPLACED = `action = 'replace' AND summary ~ 'units from '`;

/** 0.1.0 added a straggler's units to its original, and then forgot whose they were. */
export const STRAGGLER_TRACES: FaultTrace[] = [
  {
    fault: 'Straggler paid twice',
    advice:
      "The provider had already added the straggler's units, or sent it as a correction, and staff folded it too. Check the chart, and correct the units.",
    sql: `SELECT claim.claim_number, least(claim.net, straggler.allowed), straggler.claim_number, fold.at
      FROM ${FOLDS}, LATERAL ${liveOf('fold.claim_number')} claim
      WHERE ${COUNTED} > 0 AND (
        straggler.submission <> claim.submission AND straggler.patient_control_number = claim.patient_control_number
          AND straggler.line_control_number IS NOT DISTINCT FROM claim.line_control_number
        OR EXISTS (SELECT FROM ${eventsOf('claim.claim_number', `id < fold.id AND ${UNITS_REPLACED}`)} replaced
          WHERE ${unitsAfter('replaced')} > ${unitsBefore('replaced')} AND replaced.business_date >= straggler.received_date))`,
  },
  {
    fault: 'Straggler lost',
    advice: 'A replacement dropped the units of a straggler that staff had folded in. Correct the units to include it.',
    sql: `SELECT claim_number, sum(allowed), min(straggler), max(at) FROM (
        SELECT claim.claim_number, straggler.allowed, straggler.claim_number AS straggler, replaced.at
        FROM ${FOLDS}, LATERAL ${liveOf('fold.claim_number')} claim, LATERAL (
          SELECT * FROM ${eventsOf('claim.claim_number', `id > fold.id AND ${UNITS_REPLACED}`)} later ORDER BY id LIMIT 1
        ) replaced
        WHERE ${COUNTED} = 0 AND (claim.sent_values -> -1 ->> 'units')::bigint < ${unitsBefore('replaced')}
          AND ${isOldEvent('replaced')}
      ) lost GROUP BY 1`,
  },
  {
    fault: 'Voided straggler still paid',
    advice: 'The provider withdrew a straggler, and its units stayed on this claim. Correct the units to leave it out.',
    sql: `SELECT claim.claim_number, least(sum(straggler.allowed), claim.net), min(straggler.claim_number), max(voided.at)
      FROM ${FOLDS}, LATERAL ${followed('fold.claim_number')} claim,
        LATERAL ${eventsOf('straggler.claim_number', `action = 'withdraw'`)} voided
      WHERE straggler.folded_into IS NOT NULL
        AND NOT EXISTS ${eventsOf('claim.claim_number', `id > fold.id AND ${UNITS_REPLACED}`)}
      GROUP BY 1, claim.net`,
  },
  {
    fault: 'Straggler moved',
    advice:
      "Staff re-entered a claim, and its straggler's units went along to the new client or date. If they do not belong there, correct the units and enter the straggler by hand.",
    sql: `SELECT claim.claim_number, least(sum(straggler.allowed), claim.net), min(straggler.claim_number), max(fold.at)
      FROM ${FOLDS}, LATERAL ${followed('fold.claim_number')} claim
      WHERE straggler.folded_into IS NOT NULL AND (claim.uci, claim.service_date) <> (straggler.uci, straggler.service_date)
        AND claim.reentered_from IS NOT NULL AND ${isOldClaim('claim')}
      GROUP BY 1, claim.net`,
  },
  {
    fault: 'Hold lifted by a fold',
    advice:
      'The claim was held, and folding a straggler into it released it. Its history has the reason: settle that now.',
    sql: `SELECT claim.claim_number, claim.net, straggler.claim_number, fold.at
      FROM ${FOLDS}, LATERAL ${liveOf('fold.claim_number')} claim WHERE fold.summary ~ 'Released from '`,
  },
];
