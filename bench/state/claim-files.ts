import { closeSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '#kernel';
import type { Policy } from './policy';
import { BIRTH_DATE, boardOf, type Member, npiOf, upiOf } from './population';
import { Random } from './random';
import type { Totals, Visit } from './services';

export interface ClaimFiles {
  paths: string[];
  expected: Totals;
  /** The same lines at the policy's raised rates. */
  repriced: Totals;
}

// The guide advises at most 5,000 submissions in a set.
const MEMBERS_A_SET = 250;
const dollars = (cents: number): number => cents / 100;

export function interchangeStart(provider: number, control: number, group: string, version: string): string[] {
  const [upi, board] = [upiOf(provider), boardOf(provider)];
  const blank = ' '.repeat(10);
  return [
    `ISA*00*${blank}*00*${blank}*ZZ*${upi.padEnd(15)}*ZZ*${board.padEnd(15)}*261102*0900*^*00501*${String(control).padStart(9, '0')}*0*P*:`,
    `GS*${group}*${upi}*${board}*20261102*0900*1*X*${version}`,
  ];
}

export function interchangeEnd(control: number, sets: number): string[] {
  return [`GE*${sets}*1`, `IEA*1*${String(control).padStart(9, '0')}`];
}

function setStart(provider: number, control: string): string[] {
  return [
    `ST*837*${control}*005010X222A1`,
    `BHT*0019*00*${control}*20261102*0900*CH`,
    `NM1*41*2*PROVIDER ${provider}*****46*${upiOf(provider)}`,
    'PER*IC*BILLING DESK*TE*6145550100',
    `NM1*40*2*BOARD*****46*${boardOf(provider)}`,
    'HL*1**20*1',
    `NM1*85*2*PROVIDER ${provider}*****XX*${npiOf(provider)}`,
    'N3*1 MAIN ST',
    'N4*COLUMBUS*OH*432150001',
    `REF*EI*${318_000_000 + provider}`,
  ];
}

function visitSegments(
  { uci }: Member,
  { lines, otherPaid, wrongBirthDate, place, diagnosis, practitioner, contract }: Visit,
  month: string,
  level: number,
  number: number,
): string[] {
  const control = `${uci}${month.slice(4)}${number}`;
  const otherPayer = [
    'SBR*P*01*******CI',
    `AMT*D*${dollars(otherPaid)}`,
    'OI***Y***Y',
    'NM1*IL*1*HOLDER*OTHER****MI*X1',
    'NM1*PR*2*CARRIER*****PI*55555',
  ];
  return [
    `HL*${level}*1*22*0`,
    `SBR*${otherPaid ? 'S' : 'P'}*18*******ZZ`,
    `NM1*IL*1*SAMPLE*CLIENT${uci}****MI*${uci}`,
    'N3*1 SAMPLE ST',
    'N4*COLUMBUS*OH*43215',
    `DMG*D8*${wrongBirthDate ? '19080314' : BIRTH_DATE}*F`,
    'NM1*PR*2*MACSIS*****PI*MACSIS',
    `CLM*${control}*${dollars(lines.reduce((cents, line) => cents + line.billed, 0))}***${place}:B:1*Y*A*Y*Y`,
    ...(contract ? [`CN1*09***${contract}`] : []),
    `HI*ABK:${diagnosis}`,
    ...(practitioner ? [`NM1*82*1*SAMPLE*STAFF****XX*${practitioner}`] : []),
    ...(otherPaid ? otherPayer : []),
    ...lines.flatMap(({ procedure, modifiers, billed, units, day }, index) => [
      `LX*${index + 1}`,
      `SV1*HC:${procedure}:${modifiers.join(':')}*${dollars(billed)}*UN*${units}***1`,
      `DTP*472*D8*${month}${String(day).padStart(2, '0')}`,
      `REF*6R*${control}L${index + 1}`,
    ]),
  ];
}

/** One 837P for each provider, with its members' services in that month (`YYYYMM`). */
export function writeClaimFiles(
  folder: string,
  policy: Policy,
  members: Member[],
  month: string,
  seed: number,
): ClaimFiles {
  mkdirSync(folder, { recursive: true });
  const random = new Random(seed);
  const files: ClaimFiles = {
    paths: [],
    expected: { lines: 0, net: 0, held: 0, earned: 0 },
    repriced: { lines: 0, net: 0, held: 0, earned: 0 },
  };
  const [addExpected, addRepriced] = [policy.reckoner(members, false), policy.reckoner(members, true)];
  for (const [provider, own] of groupBy(members, (member) => member.provider)) {
    const path = join(folder, `${upiOf(provider)}.837`);
    const file = openSync(path, 'w');
    const write = (segments: string[]) => writeSync(file, `${segments.join('~\n')}~\n`);
    write(interchangeStart(provider, Number(month), 'HC', '005010X222A1'));
    const sets = Math.ceil(own.length / MEMBERS_A_SET);
    for (let set = 0; set < sets; set++) {
      const control = String(set + 1).padStart(4, '0');
      const segments = setStart(provider, control);
      let level = 1;
      for (const member of own.slice(set * MEMBERS_A_SET, (set + 1) * MEMBERS_A_SET)) {
        const visits = policy.visitsOf(random, member);
        addExpected(files.expected, member, visits);
        addRepriced(files.repriced, member, visits);
        visits.forEach((visit, number) => segments.push(...visitSegments(member, visit, month, ++level, number)));
      }
      write([...segments, `SE*${segments.length + 1}*${control}`]);
    }
    write(interchangeEnd(Number(month), sets));
    closeSync(file);
    files.paths.push(path);
  }
  return files;
}
