import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HandEntryService } from '#claims';
import { DatabaseService } from '#database';
import { VerificationService, WeeklyRunService } from '#weekly-run';
import { writeDocument } from '../../apps/cli/src/out-folder';
import { expectCheck835ToAgree } from '../support/outside';

export const BOARDS = 'board,name,company,tax_id,address,city,state,zip,contact_name,phone,check_numbers';
export const ALDER = '25B,ALDER COUNTY BOARD,ALDRB,319000025,25 COURT ST,COLUMBUS,OH,43215,CLAIMS DESK,6145550125';
export const BIRCH = '48B,BIRCH COUNTY BOARD,BRCHB,319000048,48 MARKET ST,TOLEDO,OH,43604,CLAIMS DESK,4195550148';
export const PROVIDERS = 'upi,npi,name,tax_id,address,city,state,zip,era_version';
export const COUNSELING = '10045,1999000452,SAMPLE COUNSELING CENTER,318000045,45 ELM ST,COLUMBUS,OH,432150045';

export const outFolder = (office) => join(office.folder, 'out');

/** By default 4 units of counseling, billed at 100.00, for which Medicaid pays 4 × 22.50. Gives its number. */
export async function enter(office, day, { upi = '10045', uci = '4100001', ...line } = {}) {
  const service =
    upi === '10045' ? { procedure: 'H0004', modifiers: ['HE'] } : { procedure: 'H0005', modifiers: ['HF'] };
  const lines = [
    { serviceDate: `2026-10-${day}`, lineControlNumber: `L${day}`, units: 4000, billed: 10000, ...service, ...line },
  ];
  const keyed = { board: '25B', upi, uci, patientControlNumber: `P${day}`, place: '11', diagnoses: ['F329'], lines };
  return (await office.get(HandEntryService).enter(office.actor, keyed)).claims[0].claimNumber;
}

export const splitOf = (claimNumber, suffix = 'A') => claimNumber.slice(0, -1) + suffix;

/** Runs the week into the office's folder. */
export async function cycle(office, date, board?) {
  const save = (document) => writeDocument(outFolder(office), document);
  const result = await office.on(date).get(WeeklyRunService).cycle(office.actor, { board, save });
  expect(result.troubles).toEqual([]);
  return result;
}

/** Each payment that a run issued, as `board provider amount`. */
export const paid = (result) => result.remit.issued.map(({ board, upi, amount }) => `${board} ${upi} ${amount}`);

export function filesOf(office, pattern) {
  if (!existsSync(outFolder(office))) return [];
  const names = readdirSync(outFolder(office)).filter((name) => pattern.test(name));
  return names.sort().map((name) => join(outFolder(office), name));
}

/** The segments of the newest 835 from a board to a provider. */
export function newest835(office, board = '25B', upi = '10045') {
  const file = filesOf(office, new RegExp(`-${board}-${upi}-.*\\.835$`)).at(-1);
  return readFileSync(file, 'latin1').split('~\n');
}

export const only = (segments, ...ids) => segments.filter((segment) => ids.some((id) => segment.startsWith(`${id}*`)));

/** Each CLP as `claim status paid`. */
export function claimsIn(segments) {
  return only(segments, 'CLP').map((clp) => [7, 2, 4].map((position) => clp.split('*')[position]).join(' '));
}

/** The segments of the CLP at that place. */
export function claimLoop(segments, index) {
  const starts = segments.flatMap((segment, at) => (/^(CLP|PLB|SE)\*/.test(segment) ? [at] : []));
  return segments.slice(starts[index], starts[index + 1]);
}

export async function processingOf(office, claimNumber, reversal = false) {
  const sql = 'SELECT processing FROM claim_rows WHERE claim_number = $1 AND reversal = $2';
  return (await office.get(DatabaseService).one(sql, [claimNumber, reversal])).processing;
}

/** How every story ends: the audits find nothing, and neither does another run. */
export async function expectSettled(office) {
  expect((await office.get(VerificationService).verify(office.actor)).findings).toEqual([]);
  const again = await cycle(office, office.clock.today());
  const { finalize, register, post, remit } = again;
  expect([finalize.claims, finalize.reversals, register.registered, post.posted, remit.written]).toEqual([
    0,
    0,
    0,
    [],
    [],
  ]);
  expectCheck835ToAgree(filesOf(office, /\.835$/));
}
