// Files from the example's counseling center and from the state, made on a given day.

const digits = (date) => date.replaceAll('-', '');

function interchange(sender, group, guide, made, control, body) {
  const [day, number] = [digits(made), String(control).padStart(9, '0')];
  const set = [`ST*${group === 'BE' ? 834 : 837}*0001*${guide}`, ...body.flat(3).filter(Boolean)];
  return [
    `ISA*00*          *00*          *ZZ*${sender.padEnd(15)}*ZZ*25B            *${day.slice(2)}*0900*^*00501*${number}*0*P*:`,
    `GS*${group}*${sender}*25B*${day}*0900*${control}*X*${guide}`,
    ...set,
    `SE*${set.length + 1}*0001`,
    `GE*1*${control}`,
    `IEA*1*${number}`,
    '',
  ].join('~\n');
}

function visitSegments({ control, lines, replaces, voids, names, otherPaid, diagnosis = 'F329' }) {
  const named = replaces ?? voids ?? names;
  const total = lines.reduce((sum, line) => sum + line.billed, 0);
  return [
    `CLM*${control}*${total}***11:B:${voids ? 8 : replaces ? 7 : 1}*Y*A*Y*Y`,
    named && `REF*F8*${named}`,
    `HI*ABK:${diagnosis}`,
    otherPaid && ['SBR*P*01*******CI', `AMT*D*${otherPaid}`, 'OI***Y***Y', 'NM1*IL*1*HOLDER*OTHER****MI*X1'],
    otherPaid && 'NM1*PR*2*CARRIER*****PI*55555',
    lines.flatMap(({ date, units, billed, service, number }, at) => [
      `LX*${at + 1}`,
      `SV1*HC:${service}*${billed}*UN*${units}***1`,
      `DTP*472*D8*${digits(date)}`,
      `REF*6R*${control}${number ?? at + 1}`,
    ]),
  ];
}

function staySegments({ control, replaces, stay: { from, to, days } }) {
  return [
    `CLM*${control}*${days * 100}***86:A:${replaces ? 7 : 1}**A*Y*Y`,
    ['DTP*096*TM*1000', `DTP*434*RD8*${digits(from)}-${digits(to)}`, `DTP*435*DT*${digits(from)}0900`, 'CL1*3*1*01'],
    replaces && `REF*F8*${replaces}`,
    ['HI*ABK:F1020', 'HI*ABJ:F1020', 'LX*1', `SV2*1002*HC:H0018:HF*${days * 100}*DA*${days}`, `REF*6R*${control}1`],
  ];
}

/** An 837P, or an 837I if the submissions are stays. */
function claimFile(made, control, submissions) {
  return interchange('10045', 'HC', submissions[0].stay ? '005010X223A2' : '005010X222A1', made, control, [
    [`BHT*0019*00*B${control}*${digits(made)}*0900*CH`, 'NM1*41*2*SAMPLE COUNSELING CENTER*****46*10045'],
    ['PER*IC*BILLING DESK*TE*6145550100', 'NM1*40*2*BOARD*****46*25B', 'HL*1**20*1'],
    ['NM1*85*2*SAMPLE COUNSELING CENTER*****XX*1999000452', 'N3*45 ELM ST', 'N4*COLUMBUS*OH*432150045'],
    'REF*EI*318000045',
    submissions.map((submission, at) => [
      [
        `HL*${at + 2}*1*22*0`,
        'SBR*P*18*******ZZ',
        `NM1*IL*1*SAMPLE*${submission.member.name}****MI*${submission.member.uci}`,
      ],
      ['N3*1 SAMPLE ST', 'N4*COLUMBUS*OH*43215', `DMG*D8*${digits(submission.born ?? submission.member.born)}*F`],
      'NM1*PR*2*BOARD*****PI*25B',
      (submission.stay ? staySegments : visitSegments)(submission).flat(),
    ]),
  ]);
}

/** An 834 that starts or ends each member's plan. */
function enrollmentFile(made, control, records) {
  return interchange('STATE', 'BE', '005010X220A1', made, control, [
    [`BGN*00*E${control}*${digits(made)}*0900****2`, 'N1*P5*OFFICE*FI*317000001', 'N1*IN*BOARD*FI*319000025'],
    records.map(({ member: { uci, name, plan }, from, to }) => [
      [`INS*Y*18*${to ? '024' : '001'}*AI*A***AC`, `REF*0F*${uci}`, `NM1*IL*1*SAMPLE*${name}`],
      [`HD*${to ? '024' : '001'}**HLT*${plan}`, to ? `DTP*349*D8*${digits(to)}` : `DTP*348*D8*${digits(from)}`],
    ]),
  ]);
}

module.exports = { claimFile, enrollmentFile };
