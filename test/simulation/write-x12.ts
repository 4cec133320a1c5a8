import { compact, dollars, total } from './figures';

function interchange({ sender, receiver, date, control, version, functionalId, guide }, set) {
  const number = String(control).padStart(9, '0');
  const parties = `ZZ*${sender.padEnd(15)}*ZZ*${receiver.padEnd(15)}`;
  const standard = version === '4010' ? 'U*00401' : '^*00501';
  return [
    `ISA*00*          *00*          *${parties}*${compact(date).slice(2)}*0900*${standard}*${number}*0*P*:`,
    `GS*${functionalId}*${sender}*${receiver}*${compact(date)}*0900*${control}*X*${guide}`,
    ...set,
    `SE*${set.length + 1}*0001`,
    `GE*1*${control}`,
    `IEA*1*${number}`,
    '',
  ].join('~\n');
}

const ORDERS = ['P', 'S', 'T'];
const period = (from, to) => `RD8*${compact(from)}-${compact(to)}`;
const adjustmentSegments = (adjustments) =>
  adjustments
    .filter(([, amount]) => amount !== 0)
    .map(([code, amount]) => `CAS*${code.replace('-', '*')}*${dollars(amount)}`);

/** A payer with no `paid` is named, and no more is said of it. */
function otherPayer({ id, paid }, order, is4010) {
  return [
    `SBR*${ORDERS[order]}*${is4010 ? '18***C1****ZZ' : '01*******CI'}`,
    ...(paid === undefined ? [] : [`AMT*D*${dollars(paid)}`]),
    ...(is4010 ? ['DMG*D8*19800314*U', 'OI***Y*B**Y'] : ['OI***Y***Y']),
    'NM1*IL*1*POLICYHOLDER*OTHER****MI*OTHER123',
    `NM1*PR*2*OTHER CARRIER*****PI*${id}`,
  ];
}

function serviceSegments({ procedure, modifier, billed, units, date, control, practitioner, decisions = [] }, stay) {
  const service = `HC:${procedure}:${modifier.replaceAll(' ', ':')}`;
  return [
    ...(stay
      ? [`SV2*1002*${service}*${dollars(billed)}*DA*${units}`]
      : [`SV1*${service}*${dollars(billed)}*UN*${units}***1`, `DTP*472*D8*${compact(date)}`]),
    ...(control ? [`REF*6R*${control}`] : []),
    ...(practitioner ? [`NM1*82*1*SAMPLE*STAFF****XX*${practitioner}`] : []),
    ...decisions.flatMap(({ id, paid, adjustments }) => [
      `SVD*${id}*${dollars(paid)}*${service}**${units}`,
      ...adjustmentSegments(adjustments),
      `DTP*573*D8*${compact(date)}`,
    ]),
  ];
}

function staySegments({ admitted, from, to, status }) {
  return [
    ...(status === '30' ? [] : ['DTP*096*TM*1000']),
    `DTP*434*${period(from, to)}`,
    `DTP*435*DT*${compact(admitted)}0900`,
    `CL1*3*1*${status}`,
  ];
}

function submissionSegments(submission, level, is4010) {
  const { control, member, place, diagnosis, otherPaid, lines, frequency = '1', replaces, stay, contract } = submission;
  const { payers = otherPaid ? [{ id: '55555', paid: otherPaid }] : [] } = submission;
  const billed = dollars(total(lines, (line) => line.billed));
  const kind = stay
    ? `86:A:${frequency}**A*Y*Y`
    : `${place}:${is4010 ? '' : 'B'}:${frequency}*Y*A*Y*Y${is4010 ? '*B' : ''}`;
  return [
    `HL*${level}*1*22*0`,
    `SBR*${ORDERS[payers.length]}*18*******ZZ`,
    `NM1*IL*1*${member.last_name}*${member.first_name}****MI*${member.uci}`,
    'N3*1 SAMPLE ST',
    'N4*COLUMBUS*OH*43215',
    `DMG*D8*${compact(member.birth_date)}*F`,
    'NM1*PR*2*MACSIS*****PI*MACSIS',
    `CLM*${control}*${billed}***${kind}`,
    ...(stay ? staySegments(stay) : []),
    ...(contract ? [`CN1*09***${contract}`] : []),
    ...(replaces ? [`REF*F8*${replaces}`] : []),
    `HI*${is4010 ? 'BK' : 'ABK'}:${diagnosis}`,
    ...(stay ? [`HI*ABJ:${diagnosis}`] : []),
    ...payers.flatMap((payer, order) => otherPayer(payer, order, is4010)),
    ...lines.flatMap((line, index) => [`LX*${index + 1}`, ...serviceSegments(line, stay)]),
  ];
}

/** A provider's 837P in the version of its 835s, or a 5010 837I of stays. */
export function write837({ provider, board, date, time = '0900', control, submissions }) {
  const [{ stay }] = submissions;
  const version = stay ? '5010' : provider.era_version;
  const is4010 = version === '4010';
  const guide = stay ? '005010X223A2' : is4010 ? '004010X098A1' : '005010X222A1';
  const envelope = { sender: provider.upi, receiver: board, date, control, version, guide };
  return interchange({ ...envelope, functionalId: 'HC' }, [
    is4010 ? 'ST*837*0001' : `ST*837*0001*${guide}`,
    `BHT*0019*00*B${control}*${compact(date)}*${time}*CH`,
    ...(is4010 ? [`REF*87*${guide}`] : []),
    `NM1*41*2*${provider.name}*****46*${provider.upi}`,
    'PER*IC*BILLING DESK*TE*6145550100',
    `NM1*40*2*BOARD*****46*${board}`,
    'HL*1**20*1',
    `NM1*85*2*${provider.name}*****XX*${provider.npi}`,
    'N3*1 SAMPLE ST',
    'N4*COLUMBUS*OH*432150001',
    `REF*EI*${provider.tax_id}`,
    ...submissions.flatMap((submission, index) => submissionSegments(submission, index + 2, is4010)),
  ]);
}

/** An 834 that gives a member a plan for some days, or with `ends` takes the plan away after `to`. */
export function write834({ board, date, time, control, member, plan, medicaidId, from, to, ends }) {
  const envelope = { sender: 'STATE', receiver: board, date, control, version: '5010', guide: '005010X220A1' };
  return interchange({ ...envelope, functionalId: 'BE' }, [
    `ST*834*0001*${envelope.guide}`,
    `BGN*00*E${control}*${compact(date)}*${time}****2`,
    'N1*P5*ENROLLMENT OFFICE*FI*317000001',
    'N1*IN*BOARD*FI*319000025',
    'INS*Y*18*001*AI*A***AC',
    `REF*0F*${member.uci}`,
    ...(medicaidId ? [`REF*23*${medicaidId}`] : []),
    `NM1*IL*1*${member.last_name}*${member.first_name}`,
    `HD*${ends ? '024' : '021'}**HLT*${plan}`,
    ...(from ? [`DTP*348*D8*${compact(from)}`] : []),
    ...(to ? [`DTP*349*D8*${compact(to)}`] : []),
  ]);
}

/** The state Medicaid agency's 835. An answer's `status` is its CLP02, and its `reason` explains what is not paid. */
export function writeStateAnswer({ date, control, answers }) {
  const paid = total(answers, (answer) => answer.paid);
  const envelope = { sender: 'MEDICAID', receiver: 'CLAIMBOARD', date, control, version: '5010' };
  return interchange({ ...envelope, functionalId: 'HP', guide: '005010X221A1' }, [
    'ST*835*0001',
    `BPR*I*${dollars(Math.max(0, paid))}*C*CHK************${compact(date)}`,
    `TRN*1*T${control}*1999999999`,
    'N1*PR*STATE',
    'N1*PE*BOARD*XX*1999999018',
    'LX*1',
    ...answers.flatMap(({ claimNumber, status, charge, paid, reason, stateNumber }) => [
      `CLP*${claimNumber}*${status}*${dollars(charge)}*${dollars(paid)}**MC*${stateNumber}`,
      ...adjustmentSegments([[reason, charge - paid]]),
    ]),
    ...(paid < 0 ? [`PLB*1999999018*${date.slice(0, 4)}1231*FB:T${control}*${dollars(paid)}`] : []),
  ]);
}
