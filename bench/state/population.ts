import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isValidNpi } from '#kernel';
import { Random } from './random';

export const BOARDS = 54;
export const PROVIDERS = 500;
export const LINES_A_MEMBER = 20;
export const DEDUCTIBLE = 5000;
export const COPAY = 500;
export const YEARLY_SUPPORT_UNITS = 20;

/** Cents a unit, the same under every contract. */
export const RATES = { H0004: 2250, H0031: 12999, H0036: 2133, S0201: 11681 };

export interface Member {
  uci: string;
  provider: number;
  plan: 'MCD' | 'NON' | 'DED';
  slidingFeePercent: number;
}

export const boardOf = (provider: number): string => `${10 + (provider % BOARDS)}B`;
export const upiOf = (provider: number): string => String(10_000 + provider);
export const BIRTH_DATE = '19800314';

export function npiOf(provider: number): string {
  const candidates = Array.from({ length: 10 }, (_, digit) => `${199_900_000 + provider}${digit}`);
  return candidates.find(isValidNpi) ?? '';
}

/** With `oneProvider`, every member sees the first provider. */
export function population(lines: number, oneProvider: boolean, seed: number): Member[] {
  const random = new Random(seed);
  return Array.from({ length: lines / LINES_A_MEMBER }, (_, index) => {
    const plan = random.chance(60) ? 'MCD' : random.chance(75) ? 'NON' : 'DED';
    const slidingFeePercent = plan === 'NON' && random.chance(40) ? 25 : 0;
    const provider = random.below(PROVIDERS);
    return { uci: String(5_000_000 + index), provider: oneProvider ? 0 : provider, plan, slidingFeePercent };
  });
}

export const count = (length: number): number[] => Array.from({ length }, (_, index) => index);
const contractsOf = (provider: number): string[] => [`M${provider}`, `N${provider}`];

export function rateSheet(rates: Record<string, number>): string {
  const rows = count(PROVIDERS)
    .flatMap(contractsOf)
    .flatMap((contract) =>
      Object.entries(rates).map(([code, cents]) => `${contract},${code},2025-07-01,${(cents / 100).toFixed(2)}`),
    );
  return ['contract,procedure,from,rate', ...rows].join('\n');
}

/** By kind, the lines of its file. */
export type Tables = Record<string, string[]>;

/** A span's first four columns. */
export function eligibilityOf({ uci, plan, provider }: Member): string {
  return `${uci},${plan}${boardOf(provider)},2025-07-01,${plan === 'MCD' ? `91000${uci}` : ''}`;
}

export function plainTables(members: Member[]) {
  const address = '1 MAIN ST,COLUMBUS,OH,432150001';
  const boards = count(BOARDS).map(boardOf);
  return {
    boards: [
      'board,name,company,tax_id,address,city,state,zip,contact_name,phone,check_numbers',
      ...boards.map(
        (board, index) =>
          `${board},BOARD ${board},CO${board},${319_000_000 + index},${address},CLAIMS DESK,6145550100,sequence`,
      ),
    ],
    plans: [
      'plan,board,line_of_business,group,security_code,copay,deductible',
      ...boards.flatMap((board) => [
        `MCD${board},${board},MCD,G${board},A,,`,
        `NON${board},${board},NON,G${board},A,,`,
        `DED${board},${board},NON,G${board},A,${COPAY / 100},${DEDUCTIBLE / 100}`,
      ]),
    ],
    providers: [
      'upi,npi,name,tax_id,address,city,state,zip,era_version',
      ...count(PROVIDERS).map(
        (it) =>
          `${upiOf(it)},${npiOf(it)},PROVIDER ${it},${318_000_000 + it},${address},${it % 10 === 9 ? 4010 : 5010}`,
      ),
    ],
    procedures: [
      'procedure,description,system,modifiers,medicaid_modifiers,unit_minutes',
      ...Object.keys(RATES).map(
        (code) => `${code},Service ${code},MH,HE HQ,HE HQ,${code === 'S0201' ? '' : code === 'H0031' ? 60 : 15}`,
      ),
    ],
    contracts: [
      'contract,upi,board,funding,from',
      ...count(PROVIDERS).flatMap((it) => [
        `M${it},${upiOf(it)},,MCD,2025-07-01`,
        `N${it},${upiOf(it)},${boardOf(it)},NON,2025-07-01`,
      ]),
    ],
    rates: [rateSheet(RATES)],
    limits: ['procedure,period,units,funding', 'S0201,day,1,', `H0036,year,${YEARLY_SUPPORT_UNITS},MCD`],
    members: [
      'uci,last_name,first_name,birth_date,sex',
      ...members.map(({ uci }) => `${uci},SAMPLE,CLIENT${uci},${BIRTH_DATE},F`),
    ],
    eligibility: [
      'uci,plan,from,medicaid_id,sliding_fee_percent',
      ...members.map((member) => `${eligibilityOf(member)},${member.slidingFeePercent}`),
    ],
  };
}

export function writeReference(folder: string, tables: Tables): void {
  mkdirSync(folder, { recursive: true });
  for (const [kind, rows] of Object.entries(tables)) writeFileSync(join(folder, `${kind}.csv`), `${rows.join('\n')}\n`);
}
