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

function otherPayer(paid, is4010) {
  return [
    is4010 ? 'SBR*P*18***C1****ZZ' : 'SBR*P*01*******CI',
    `AMT*D*${dollars(paid)}`,
    ...(is4010 ? ['DMG*D8*19800314*U', 'OI***Y*B**Y'] : ['OI***Y***Y']),
    'NM1*IL*1*POLICYHOLDER*OTHER****MI*OTHER123',
    'NM1*PR*2*OTHER CARRIER*****PI*55555',
  ];
}

function submissionSegments(submission, level, is4010) {
  const { control, member, place, diagnosis, otherPaid, lines, frequency = '1', replaces } = submission;
  const billed = dollars(total(lines, (line) => line.billed));
  return [
    `HL*${level}*1*22*0`,
    `SBR*${otherPaid ? 'S' : 'P'}*18*******ZZ`,
    `NM1*IL*1*${member.last_name}*${member.first_name}****MI*${member.uci}`,
    'N3*1 SAMPLE ST',
    'N4*COLUMBUS*OH*43215',
    `DMG*D8*${compact(member.birth_date)}*F`,
    'NM1*PR*2*MACSIS*****PI*MACSIS',
    `CLM*${control}*${billed}***${place}:${is4010 ? '' : 'B'}:${frequency}*Y*A*Y*Y${is4010 ? '*B' : ''}`,
    ...(replaces ? [`REF*F8*${replaces}`] : []),
    `HI*${is4010 ? 'BK' : 'ABK'}:${diagnosis}`,
    ...(otherPaid ? otherPayer(otherPaid, is4010) : []),
    ...lines.flatMap((line, index) => [
      `LX*${index + 1}`,
      `SV1*HC:${line.procedure}:${line.modifier}*${dollars(line.billed)}*UN*${line.units}***1`,
      `DTP*472*D8*${compact(line.date)}`,
      ...(line.control ? [`REF*6R*${line.control}`] : []),
    ]),
  ];
}

/** A provider's 837P, in the version of its 835s. */
export function write837({ provider, board, date, time = '0900', control, submissions }) {
  const is4010 = provider.era_version === '4010';
  const guide = is4010 ? '004010X098A1' : '005010X222A1';
  const envelope = { sender: provider.upi, receiver: board, date, control, version: provider.era_version, guide };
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

function answerSegments({ claimNumber, charge, verdict }) {
  const amount = dollars(charge);
  const clp = (status, billed, paid) => `CLP*${claimNumber}*${status}*${billed}*${paid}**MC*S${claimNumber}`;
  return {
    paid: [clp(1, amount, amount)],
    rejected: [clp(4, amount, 0), `CAS*CO*31*${amount}`],
    pended: [clp(1, amount, 0), `CAS*OA*133*${amount}`],
    takenBack: [clp(22, `-${amount}`, `-${amount}`)],
  }[verdict];
}

/** The state Medicaid agency's 835. */
export function writeStateAnswer({ date, control, answers }) {
  const paid = total(answers, ({ verdict, charge }) => ({ paid: charge, takenBack: -charge })[verdict] ?? 0);
  const envelope = { sender: 'MEDICAID', receiver: 'CLAIMBOARD', date, control, version: '5010' };
  return interchange({ ...envelope, functionalId: 'HP', guide: '005010X221A1' }, [
    'ST*835*0001',
    `BPR*I*${dollars(Math.max(0, paid))}*C*CHK************${compact(date)}`,
    `TRN*1*T${control}*1999999999`,
    'N1*PR*STATE',
    'N1*PE*BOARD*XX*1999999018',
    'LX*1',
    ...answers.flatMap(answerSegments),
    ...(paid < 0 ? [`PLB*1999999018*${date.slice(0, 4)}1231*FB:T${control}*${dollars(paid)}`] : []),
  ]);
}
