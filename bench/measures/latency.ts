import { required } from '#kernel';
import { type Rig, secondsOf } from '../rig';
import { interchangeEnd, interchangeStart } from '../state/claim-files';
import { BIRTH_DATE, boardOf, type Member, npiOf, upiOf } from '../state/population';
import { Random } from '../state/random';

const CLIENTS = 10;
const REQUESTS_A_CLIENT = 60;
const WARM_UP = 10;

type Call = [path: string, body?: string | object];

export interface Latency {
  name: string;
  medianMs: number;
  p95Ms: number;
}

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

/** Ten examiners, each of another board, call one `serve` on loopback without a pause. */
export async function latencies(rig: Rig, members: Member[]): Promise<Latency[]> {
  const random = new Random(7);
  const pick = <Item>(items: Item[]): Item => required(items[random.below(items.length)], 'an item');
  const clients = [];
  for (let index = 0; index < CLIENTS; index++) {
    const board = boardOf(index);
    const sql = 'SELECT claim_number AS number FROM claims WHERE board = $1';
    const { rows } = await rig.withClient((client) => client.query<{ number: string }>(sql, [board]));
    const own = members.filter((member) => boardOf(member.provider) === board);
    clients.push({
      token: await rig.token('claims', '--board', board),
      numbers: rows.map(({ number }) => number),
      own,
    });
  }

  let serial = 0;
  const calls: Record<string, (member: Member, claimNumber: string) => Call> = {
    'One claim, explained': (_, number) => [`/v1/claims/${number}`],
    "A member's claims": ({ uci }) => [`/v1/claims?uci=${uci}`],
    'Page of held claims': () => ['/v1/claims?processing=H&limit=50'],
    'Page of denied claims': () => ['/v1/claims?status=denied&limit=50'],
    'Page of holds that need a notice': () => ['/v1/worklists/needsNotice?limit=50'],
    'Page of mismatches': () => ['/v1/mismatches?limit=50'],
    'Entering one claim': ({ uci, provider }) => {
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
          patientControlNumber: `K${++serial}`,
          place: '11',
          diagnoses: ['F329'],
          lines: [line],
        },
      ];
    },
    'One 270': (member) => ['/v1/inquiries', eligibilityInquiry(member, ++serial)],
    'One 276': (member) => ['/v1/inquiries', statusInquiry(member, ++serial)],
  };

  const server = await rig.start('serve', '--port', '0', '--as-of', '2026-11-16');
  const results: Latency[] = [];
  try {
    for (const [name, callOf] of Object.entries(calls)) {
      const times: number[] = [];
      await Promise.all(
        clients.map(async ({ token, numbers, own }) => {
          for (let request = -WARM_UP; request < REQUESTS_A_CLIENT; request++) {
            const seconds = await secondsOf(() => send(server.url, token, callOf(pick(own), pick(numbers))));
            if (request >= 0) times.push(seconds * 1000);
          }
        }),
      );
      times.sort((a, b) => a - b);
      const percentile = (share: number) => required(times[Math.ceil(times.length * share) - 1], 'a time');
      results.push({ name, medianMs: percentile(0.5), p95Ms: percentile(0.95) });
    }
  } finally {
    await server.stop();
  }
  return results;
}

async function send(url: string, token: string, [path, body]: Call): Promise<void> {
  const isX12 = typeof body === 'string';
  const headers = {
    authorization: `Bearer ${token}`,
    'content-type': isX12 ? 'application/edi-x12' : 'application/json',
  };
  const reply = await fetch(url + path, {
    method: body ? 'POST' : 'GET',
    headers,
    body: isX12 ? body : JSON.stringify(body),
  });
  const text = await reply.text();
  if (!reply.ok) throw new Error(`${path} gave ${reply.status}: ${text}`);
}
