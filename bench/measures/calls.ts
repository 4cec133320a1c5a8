import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { interchangeEnd, interchangeStart } from '../state/claim-files';
import { BIRTH_DATE, boardOf, type Member, npiOf, upiOf } from '../state/population';

type Call = [path: string, body?: string | object];

function inquiry({ provider }: Member, group: string, version: string, control: number, segments: string[]): string {
  const all = [
    ...interchangeStart(provider, control, group, version),
    ...segments,
    `SE*${segments.length + 1}*0001`,
    ...interchangeEnd(control, 1),
  ];
  return `${all.join('~')}~`;
}

function eligibilityInquiry(member: Member, control: number): string {
  return inquiry(member, 'HS', '005010X279A1', control, [
    'ST*270*0001*005010X279A1',
    `BHT*0022*13*${control}*20261116*0900`,
    'HL*1**20*1',
    `NM1*PR*2*BOARD*****PI*${boardOf(member.provider)}`,
    'HL*2*1*21*1',
    `NM1*1P*2*PROVIDER*****XX*${npiOf(member.provider)}`,
    'HL*3*2*22*0',
    `TRN*1*${control}*9000000001`,
    `NM1*IL*1*SAMPLE*CLIENT${member.uci}****MI*${member.uci}`,
    'DTP*291*D8*20261110',
    'EQ*30',
  ]);
}

function statusInquiry(member: Member, control: number): string {
  return inquiry(member, 'HR', '005010X212', control, [
    'ST*276*0001*005010X212',
    `BHT*0010*13*${control}*20261116*0900`,
    'HL*1**20*1',
    `NM1*PR*2*BOARD*****PI*${boardOf(member.provider)}`,
    'HL*2*1*21*1',
    `NM1*41*2*PROVIDER*****46*${upiOf(member.provider)}`,
    'HL*3*2*19*1',
    `NM1*1P*2*PROVIDER*****XX*${npiOf(member.provider)}`,
    'HL*4*3*22*0',
    `DMG*D8*${BIRTH_DATE}*F`,
    `NM1*IL*1*SAMPLE*CLIENT${member.uci}****MI*${member.uci}`,
    `TRN*1*${control}`,
    'DTP*472*RD8*20261001-20261003',
  ]);
}

/** What an examiner asks, given one of the board's members, one of its claims and a number that is never used twice. */
export const CALLS: Record<string, (member: Member, claimNumber: string, serial: number) => Call> = {
  'One claim, explained': (_, number) => [`/v1/claims/${number}`],
  "A member's claims": ({ uci }) => [`/v1/claims?uci=${uci}`],
  'Page of held claims': () => ['/v1/claims?processing=H&limit=50'],
  'Page of denied claims': () => ['/v1/claims?status=denied&limit=50'],
  'Page of holds that need a notice': () => ['/v1/worklists/needsNotice?limit=50'],
  'Page of mismatches': () => ['/v1/mismatches?limit=50'],
  'Entering one claim': ({ uci, provider }, _, serial) => {
    const line = {
      serviceDate: `2026-11-1${serial % 6}`,
      procedure: 'H0036',
      modifiers: ['HE'],
      units: '2',
      billed: '50.00',
    };
    return [
      '/v1/claims',
      {
        upi: upiOf(provider),
        uci,
        patientControlNumber: `K${serial}`,
        place: '11',
        diagnoses: ['F329'],
        lines: [line],
      },
    ];
  },
  'One 270': (member, _, serial) => ['/v1/inquiries', eligibilityInquiry(member, serial)],
  'One 276': (member, _, serial) => ['/v1/inquiries', statusInquiry(member, serial)],
};

/** Reads the whole reply. It uses `node:http`, since `fetch` would take a good part of the server's cores. */
export async function send(url: string, token: string, [path, body]: Call): Promise<void> {
  const isX12 = typeof body === 'string';
  const headers = {
    authorization: `Bearer ${token}`,
    'content-type': isX12 ? 'application/edi-x12' : 'application/json',
  };
  const sent = request(url + path, { method: body ? 'POST' : 'GET', headers }).end(isX12 ? body : JSON.stringify(body));
  const [reply] = (await once(sent, 'response')) as [IncomingMessage];
  const content = await text(reply);
  if (reply.statusCode !== 200 && reply.statusCode !== 201)
    throw new Error(`${path} gave ${reply.statusCode}: ${content}`);
}
