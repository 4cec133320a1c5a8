import {
  BOARDS,
  boardOf,
  count,
  eligibilityOf,
  type Member,
  plainTables,
  PROVIDERS,
  type Tables,
  upiOf,
} from '../state/population';
import * as terms from './terms';

const FROM = '2025-07-01';
const YEAR = '2026-07-01,2027-06-30';

const dollars = (cents: number): string => (Number.isFinite(cents) ? (cents / 100).toFixed(2) : '');

export const RULES = {
  adjudication: {
    name: 'behavioral-diagnosis',
    conditions: { all: [{ fact: 'diagnosis', operator: 'notInSet', value: 'BEHAVIORAL' }] },
    event: { type: 'deny', params: { reason: 'BADDX' } },
  },
  pricing: {
    name: 'remote-care-is-free',
    conditions: { all: [{ fact: 'modifiers', operator: 'inSet', value: 'REMOTE' }] },
    event: { type: 'waiveClientShare' },
  },
};

export function rates(raise: number): string[] {
  const { counseling, support, ...flat } = terms.SCHEDULE;
  const row = (procedure: string, cents: number, { modifiers = '', places = '', level = '', after = '' } = {}) =>
    `,STATE,${procedure},${FROM},${dollars(cents)},${modifiers},${places},${level},${after}`;
  return [
    'contract,schedule,procedure,from,rate,modifiers,places,level,after_units',
    row('H0004', counseling.office + raise),
    row('H0004', counseling.home + raise, { places: '12 13' }),
    row('H0004', counseling.psychologist + raise, { level: 'PSY' }),
    row('H0004', counseling.group + raise, { modifiers: 'HQ' }),
    row('H0004', counseling.remoteGroup + raise, { modifiers: 'GT HQ' }),
    row('H0036', support.first),
    row('H0036', support.later, { after: String(terms.FULL_RATE_SUPPORT_UNITS) }),
    row('H0036', support.group, { modifiers: 'HQ' }),
    ...Object.entries(flat).map(([procedure, cents]) => row(procedure, cents)),
    ...count(PROVIDERS).flatMap((provider) =>
      Object.entries(terms.OWN_RATES).map(([code, cents]) => `N${provider},,${code},${FROM},${dollars(cents)},,,,`),
    ),
  ];
}

function contractsOf(provider: number): string[] {
  const [upi, board] = [upiOf(provider), boardOf(provider)];
  return [
    `M${provider},${upi},,MCD,${FROM},STATE,,,`,
    `N${provider},${upi},${board},NON,${FROM},STATE,${terms.BOARD_PERCENT},,`,
    ...(terms.hasProgram(provider) ? [`P${provider},${upi},${board},NON,${FROM},STATE,,RECOVERY,2`] : []),
  ];
}

function spanOf(member: Member): string {
  const means = terms.meansOf(member);
  const fee = means ? `,${dollars(means.income)},${means.household}` : `${member.slidingFeePercent},,`;
  return `${eligibilityOf(member)},${fee}`;
}

/** The plain week's boards, plans, providers and members, with every other kind of reference data. */
export function benefitTables(members: Member[]): Tables {
  const plain = plainTables(members);
  const boards = count(BOARDS).map(boardOf);
  const [boardColumns, ...boardRows] = plain.boards;
  return {
    ...plain,
    boards: [
      `${boardColumns},duplicates_by`,
      ...boardRows.map((row, at) => `${row},${terms.tellsPractitionersApart(at) ? 'practitioner' : ''}`),
    ],
    procedures: [...plain.procedures, 'H0010,Withdrawal care,AD,HE HQ,HE HQ,', '90785,Add-on,ANY,HE HQ,HE HQ,'],
    practitioners: [
      'npi,last_name,first_name,level,upi',
      ...count(PROVIDERS).flatMap((it) =>
        terms.LEVELS.map((level, at) => `${terms.practitionerNpi(it, at)},SAMPLE,STAFF,${level},${upiOf(it)}`),
      ),
    ],
    code_sets: [
      'set,code',
      ...terms.THERAPY.map((code) => `THERAPY,${code}`),
      ...['F*', 'R45*', 'Z630', 'Z659'].map((code) => `BEHAVIORAL,${code}`),
      ...['GT', '95'].map((code) => `REMOTE,${code}`),
    ],
    contracts: [
      'contract,upi,board,funding,from,schedule,percent,program,priority',
      ...count(PROVIDERS).flatMap(contractsOf),
    ],
    rates: rates(0),
    limits: [
      'procedure,period,units,funding,measure,per,beyond',
      ...plain.limits.slice(1).map((row) => `${row},,,`),
      `set:THERAPY,week,${terms.WEEKLY_THERAPY_MINUTES},,minutes,provider,`,
      `S0201,week,${terms.WEEKLY_PROGRAM_DAYS},,days,,`,
      `H0031,month,${dollars(terms.MONTHLY_ASSESSMENT_CENTS)},NON,dollars,,`,
      `H0004,month,${terms.MONTHLY_COUNSELING_UNITS},NON,units,,hold`,
      `H0010,calendar_year,${terms.YEARLY_ADMISSIONS},,admissions,,`,
    ],
    conflicts: [
      'procedure,kind,other,scope,except_modifiers,except_first_day',
      'H0036,excludes,S0201,provider,GT,',
      'H0004,excludes,H0010,member,,yes',
      '90785,requires,set:THERAPY,provider,,',
    ],
    fee_scales: [
      'board,household,income_up_to,percent,monthly_cap',
      ...boards.flatMap((board) =>
        count(terms.HOUSEHOLDS).flatMap((at) =>
          terms
            .bandsOf(at + 1)
            .map(({ upTo, percent, cap }) => `${board},${at + 1},${dollars(upTo)},${percent},${dollars(cap)}`),
        ),
      ),
    ],
    eligibility: ['uci,plan,from,medicaid_id,sliding_fee_percent,income,household', ...members.map(spanOf)],
    insurance: [
      'uci,carrier,from',
      ...members.flatMap(({ uci }, at) => (at % 10 === 0 ? `${uci},CARRIER,${FROM}` : [])),
    ],
    funds: [
      'fund,board,name',
      ...boards.flatMap((board) => [`GRANT${board},${board},Grant`, `LEVY${board},${board},Levy`]),
    ],
    allocations: [
      'contract,fund,from,to,amount,procedure,priority',
      ...[...terms.allocationsOf(members)].flatMap(([it, { grant, levy }]) => [
        `N${it},GRANT${boardOf(it)},${YEAR},${dollars(grant)},${terms.runsOut(it) ? '' : 'set:THERAPY'},1`,
        `N${it},LEVY${boardOf(it)},${YEAR},${dollars(levy)},,2`,
      ]),
    ],
  };
}
