import { wrongWhen } from '#weekly-run';
import { inFamilySql } from './reversed-payments';

const OWN = 'JOIN state_claims s ON s.claim_number = c.claim_number AND NOT c.reversal';

/** What `verify` holds the double loop to. */
export const STATE_CHECKS = [
  wrongWhen(
    'state',
    "It is marked as at the state, but the state's record of it says otherwise, or the other way round.",
    `NOT c.reversal AND coalesce(c.state_status = 'sent', false) <> coalesce(s.standing IN ('sent', 'pended'), false)`,
    'LEFT JOIN state_claims s ON s.claim_number = c.claim_number',
  ),
  wrongWhen(
    'state',
    "What is booked to the state's payment is not the sum of its items, or leaves less than nothing.",
    `(s.booked_paid, s.booked_ffp) <> (coalesce(items.paid, 0), coalesce(items.ffp, 0)) OR s.state_paid + s.booked_paid < 0`,
    `${OWN} LEFT JOIN (SELECT claim_number, sum(booked_paid) AS paid, sum(booked_ffp) AS ffp FROM state_items
       WHERE booked_paid IS NOT NULL GROUP BY claim_number) items ON items.claim_number = c.claim_number`,
  ),
  wrongWhen(
    'state',
    'Its FFP is not its percentage of what the state paid.',
    's.ffp + s.booked_ffp <> round((s.state_paid + s.booked_paid) * s.ffp_percent / 10000.0)',
    OWN,
  ),
  wrongWhen(
    'state',
    'It went to the state as a replacement, but not of a reversed claim that the state had paid.',
    `s.replaces IS NOT NULL AND NOT EXISTS (SELECT FROM state_claims old JOIN claim_rows r USING (claim_number)
       WHERE claim_number = s.replaces AND old.standing = 'paid' AND r.reversal)`,
    OWN,
  ),
  wrongWhen(
    'state',
    'It has a void, but is not a reversed claim that the state had paid.',
    `s.void_standing IS NOT NULL AND (s.standing <> 'paid' OR c.reversal_reason IS NULL)`,
    OWN,
  ),
  wrongWhen(
    'state',
    'It does not show the payment that the state holds for it.',
    `NOT c.has_split AND s.stands AND c.state_payment IS DISTINCT FROM s.state_paid`,
    'JOIN state_claim_rows s ON s.claim_number = c.claim_number AND NOT c.reversal',
  ),
  wrongWhen(
    'state',
    'It is marked as paid by the state, but the state has paid for no claim of its family.',
    `c.state_status = 'paid' AND NOT EXISTS (SELECT FROM state_claims s
       WHERE ${inFamilySql('s.claim_number', 'c.claim_number')} AND s.standing = 'paid')`,
  ),
  wrongWhen(
    'state',
    'It is marked as having a replacement or void that waits for the state, but none does.',
    `c.change_waiting IS NOT NULL
     AND NOT EXISTS (SELECT FROM waiting_change_rows w WHERE w.submission = c.submission AND w.standing = 'waiting')`,
  ),
];
