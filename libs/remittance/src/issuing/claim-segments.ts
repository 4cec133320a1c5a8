import { type ClaimAdjustment, splitFrom } from '#claims';
import type { Provider } from '#contracts';
import { type Cents, negate, NO_CENTS, plus, sum, unique, type Units } from '#kernel';
import { type InterchangeWriter, x12Amount, x12Date, x12Text, x12Units } from '#x12';
import { SPLIT_BY_PAYER } from '../adjustment-codes';
import type { RemittanceLine, RemittedClaim } from './remittance-line';

/** The longest values that each version allows. */
const LENGTHS = {
  5010: { lastName: 60, firstName: 35, reference: 50 },
  4010: { lastName: 35, firstName: 25, reference: 30 },
};

const STATUS_BY_PAYER_ORDER: Record<string, string> = { P: '1', U: '1', S: '2' };
const TERTIARY_OR_LATER = '3';
const DENIED = '4';
const REVERSAL = '22';

/** Writes loops 2100 and 2110. `rendering` is the provider, when someone else is the payee. */
export function addClaim(
  writer: InterchangeWriter,
  line: RemittanceLine,
  adjustments: ClaimAdjustment[],
  rendering: Provider | null,
): void {
  const { claim, mirrored, reportedIn } = line;
  const amount = (cents: Cents) => x12Amount(signed(line, cents));
  const memberOwes = sum(adjustments.map((each) => (each.group === 'PR' ? each.amount : NO_CENTS)));
  const controlNumber = (reportedIn === '4010' && claim.lineControlNumber) || claim.patientControlNumber;
  writer.add(
    'CLP',
    x12Text(controlNumber, 38) || '0',
    statusOf(line, writer),
    amount(claim.billed),
    amount(claim.net),
    mirrored || memberOwes === 0 ? null : amount(memberOwes),
    claim.funding === 'MCD' ? 'MC' : 'ZZ',
    claim.claimNumber,
    x12Text(claim.billType ?? claim.place, 2),
    claim.billType?.charAt(2),
  );
  addNames(writer, line, rendering);
  const replaced = splitFrom(claim.claimNumber);
  if (replaced) writer.add('REF', 'F8', replaced);
  if (claim.coverageEnded) writer.add('DTM', '036', x12Date(claim.coverageEnded));

  addService(writer, line);
  addAdjustments(writer, line, adjustments);
  const lineControlNumber = x12Text(claim.lineControlNumber, LENGTHS[writer.options.version].reference);
  if (lineControlNumber) writer.add('REF', '6R', lineControlNumber);
  if (claim.status === 'payable' && claim.allowed !== 0) writer.add('AMT', 'B6', amount(claim.allowed));
  const remarks = [...adjustments.map((each) => each.remark), claim.multiLine ? SPLIT_BY_PAYER : undefined];
  for (const remark of unique(remarks)) if (remark) writer.add('LQ', 'HE', remark);
}

function signed<Amount extends Cents | Units>({ mirrored }: RemittanceLine, value: Amount): Amount {
  return mirrored ? negate(value) : value;
}

function statusOf({ claim, mirrored }: RemittanceLine, writer: InterchangeWriter): string {
  if (mirrored) return REVERSAL;
  if (claim.status === 'denied' && writer.options.version === '4010') return DENIED;
  return STATUS_BY_PAYER_ORDER[claim.payerOrder] ?? TERTIARY_OR_LATER;
}

function addNames(writer: InterchangeWriter, { claim, corrections }: RemittanceLine, rendering: Provider | null): void {
  const { version } = writer.options;
  const last = (name: string) => x12Text(name, LENGTHS[version].lastName);
  const first = (name: string) => x12Text(name, LENGTHS[version].firstName);
  const id = (uci: string) => x12Text(uci, 80).padStart(2, '0');
  // 4010 requires both names, and a name in another script leaves nothing in ASCII.
  const missing = version === '4010' ? 'UNKNOWN' : null;
  const sent = [
    last(claim.sentLastName) || missing,
    first(claim.sentFirstName) || missing,
    x12Text(claim.sentMiddleName, 25),
  ];
  writer.add('NM1', 'QC', '1', ...sent, null, null, 'MI', id(claim.sentUci));
  if (corrections?.member) {
    const { lastName, firstName, uci } = corrections.member;
    writer.add('NM1', '74', '1', last(lastName), first(firstName), null, null, null, uci && 'C', uci && id(uci));
  }
  if (rendering) writer.add('NM1', '82', '2', last(rendering.name), null, null, null, null, 'XX', rendering.npi);
}

/** An institutional line with no procedure of its own is known by its revenue code. */
function serviceCode(
  { revenueCode }: RemittedClaim,
  { procedure, modifiers }: Pick<RemittedClaim, 'procedure' | 'modifiers'>,
): string[] {
  const qualifier = revenueCode !== null && (procedure === revenueCode || procedure === '') ? 'NU' : 'HC';
  // X12 takes only modifiers of two characters.
  const fitting = modifiers.filter((modifier) => x12Text(modifier).length === 2).slice(0, 4);
  return [qualifier, x12Text(procedure || revenueCode, 48) || 'UNKNOWN', ...fitting];
}

function addService(writer: InterchangeWriter, line: RemittanceLine): void {
  const { claim, corrections } = line;
  const code = serviceCode(claim, claim);
  const sentUnits = corrections?.sentUnits ?? claim.units;
  writer.add(
    'SVC',
    code,
    x12Amount(signed(line, claim.billed)),
    x12Amount(signed(line, claim.net)),
    code[0] === 'NU' ? null : claim.revenueCode,
    x12Units(signed(line, claim.coveredUnits)),
    corrections?.sentService && serviceCode(claim, corrections.sentService),
    sentUnits === claim.coveredUnits ? null : x12Units(signed(line, sentUnits)),
  );
  if (claim.serviceEnd === null) writer.add('DTM', '472', x12Date(claim.serviceDate));
  else writer.add('DTM', '150', x12Date(claim.serviceDate)).add('DTM', '151', x12Date(claim.serviceEnd));
}

/** One CAS for each group, with equal reasons summed. Six reasons at most fit its six places. */
function addAdjustments(writer: InterchangeWriter, line: RemittanceLine, adjustments: ClaimAdjustment[]): void {
  const asCorrection = line.mirrored && writer.options.version === '4010';
  const merged: { group: string; code: string; amount: Cents }[] = [];
  for (const { group: ownGroup, code, amount } of adjustments) {
    const group = asCorrection ? 'CR' : ownGroup;
    const same = merged.find((each) => each.group === group && each.code === code);
    if (same) same.amount = plus(same.amount, amount);
    else merged.push({ group, code, amount });
  }
  for (const group of unique(merged.map((each) => each.group))) {
    const elements: (string | null)[] = [];
    for (const each of merged)
      if (each.group === group) elements.push(each.code, x12Amount(signed(line, each.amount)), null);
    writer.add('CAS', group, ...elements);
  }
}
