import type { Where } from '#database';
import { formatPercent } from '#kernel';
import type { FieldSpec } from './layout';
import type { ReportFilter } from '../framework/report-definition';

export type MemberRecord = Record<string, string | null>;

const of = (key: string) => (member: MemberRecord) => member[key];

/** One record for each span. A field that the claims extract also has bears the same name and width. */
export const MEMBERS_LAYOUT: readonly FieldSpec<MemberRecord>[] = [
  ['SUBNO', 12, 'code', of('uci')],
  ['LNAME', 20, 'text', of('lastName')],
  ['FNAME', 12, 'text', of('firstName')],
  ['MI', 1, 'text', (member) => member.middleName?.charAt(0)],
  ['CDOB', 8, 'date', of('birthDate')],
  ['ESEX', 1, 'code', of('sex')],
  ['SSN4', 4, 'code', of('ssnEnding')],
  ['ADDRESS', 55, 'text', of('address')],
  ['CITY', 30, 'text', of('city')],
  ['STATE', 2, 'code', of('state')],
  ['ZIP', 10, 'code', of('zip')],
  ['RACE', 15, 'text', of('race')],
  ['ETHNIC', 15, 'text', of('ethnicity')],
  ['PSEUDO', 1, 'code', of('pseudo')],
  ['BOARD', 15, 'code', of('board')],
  ['CEFFDATE', 8, 'date', of('fromDate')],
  ['CTDATE', 8, 'date', of('toDate')],
  ['EGROUP', 10, 'code', of('groupCode')],
  ['EPLAN', 10, 'code', of('plan')],
  ['LOB', 3, 'code', of('lineOfBusiness')],
  ['EPANEL', 3, 'code', of('panel')],
  ['RIDER', 6, 'code', of('rider')],
  ['MEDICAID', 15, 'code', of('medicaidId')],
  ['SREP', 8, 'text', of('county')],
  ['SLIDEFEE', 5, 'number', ({ slidingFee }) => slidingFee && formatPercent(Number(slidingFee))],
];

/** A board gets only its own spans, and the members that it enrolled and has given none. */
export function selectMemberRecords({ board, from, to }: ReportFilter, where: Where): string {
  const ownSpan = board === undefined ? 'true' : `board = ${where.bind(board)}`;
  where
    .and('member.uci = kept_uci')
    .andIfGiven('plan IS NOT NULL OR enrolled_by = ?', board)
    .andIfGiven(`plan IS NOT NULL AND coalesce(to_date, 'infinity') >= ?`, from)
    .andIfGiven('from_date <= ?', to);
  return `SELECT member.uci, last_name, first_name, middle_name, birth_date, sex, ssn_ending, address, city, state, zip,
      race, ethnicity, CASE WHEN pseudo THEN 'Y' ELSE 'N' END AS pseudo, board, from_date, to_date, group_code, plan,
      line_of_business, panel, rider, medicaid_id, county, sliding_fee_percent::text AS sliding_fee
    FROM member_rows member LEFT JOIN span_rows span ON span.uci = member.uci AND in_force AND ${ownSpan}
    WHERE ${where.sql} ORDER BY member.uci, from_date`;
}
