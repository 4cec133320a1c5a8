import type { CalendarDate } from '#kernel';
import type { Loop } from '../guides/loop';
import type { Segment } from '../reading/segment';
import { type ProviderSite, readSite } from '../reading/site';
import type { InterchangeWriter } from '../writing/interchange-writer';
import { x12Date, x12Text } from '../writing/segment-text';

/* What the 270, 276 and 278 say alike of who asks and about whom, kept as sent so that the response can repeat it. */

/** An NM1. */
export interface Party {
  role: string;
  isPerson: boolean;
  lastName: string;
  firstName: string;
  middleName: string;
  idKind: string;
  id: string;
}

export interface PersonParty extends Party {
  birthDate: CalendarDate | null;
  sex: string;
}

/** TRN02 to TRN04. */
export type Trace = [number: string, originator: string, reference: string];

export interface ProviderIds {
  npi: string | null;
  upi: string | null;
  taxId: string | null;
  site?: ProviderSite;
}

export const TRACE = 'TRN*1|2 x2 02<trace number>';
export const BIRTH_DATE = 'DMG 01=D8 02<birth date>';

export function readParty(nm1: Segment | undefined): Party {
  return {
    role: nm1?.code(1) ?? '',
    isPerson: nm1?.code(2) === '1',
    lastName: nm1?.text(3).slice(0, 60) ?? '',
    firstName: nm1?.text(4).slice(0, 35) ?? '',
    middleName: nm1?.text(5).slice(0, 25) ?? '',
    idKind: nm1?.code(8).slice(0, 2) ?? '',
    id: nm1?.text(9).slice(0, 80) ?? '',
  };
}

/** The 276 puts the DMG before the name's loop, and the others in it. */
export function readPerson(name: Loop | undefined): PersonParty {
  const dmg = name?.segment('DMG') ?? name?.parent?.segment('DMG');
  return { ...readParty(name?.segment('NM1')), birthDate: dmg?.date(2) ?? null, sex: dmg?.code(3) ?? '' };
}

export function readTraces(loop: Loop | undefined): Trace[] {
  return loop?.all('TRN').map((trn): Trace => [trn.text(2), trn.text(3), trn.text(4)]) ?? [];
}

/** The UPI is the id of kind `SV` or `46`, or stands in `REF*1G`. */
export function readProviderIds(name: Loop | undefined): ProviderIds {
  const { idKind, id } = readParty(name?.segment('NM1'));
  const ofKind = (...kinds: string[]) => (kinds.includes(idKind) && id) || null;
  const reference = (qualifier: string) => name?.segment('REF', qualifier)?.text(2) || null;
  return {
    npi: ofKind('XX') ?? reference('HPI'),
    upi: ofKind('SV', '46') ?? reference('1G'),
    taxId: ofKind('FI', '24', '34') ?? reference('TJ') ?? reference('EI'),
    site: readSite(name),
  };
}

export function organization(role: string, name: string, idKind: string, id: string): Party {
  return { role, isPerson: false, lastName: name, firstName: '', middleName: '', idKind, id: id.padStart(2, '0') };
}

export function writeParty(writer: InterchangeWriter, party: Party): void {
  const names = [x12Text(party.lastName, 60), x12Text(party.firstName, 35), x12Text(party.middleName, 25)];
  const id = party.idKind && x12Text(party.id) ? [party.idKind, x12Text(party.id, 80).padStart(2, '0')] : [];
  writer.add('NM1', party.role, party.isPerson ? '1' : '2', ...names, '', '', ...id);
}

export function writeBirthDate(writer: InterchangeWriter, { birthDate, sex }: PersonParty): void {
  if (birthDate) writer.add('DMG', 'D8', x12Date(birthDate), /^[FMU]$/.test(sex) ? sex : null);
}

export function writeTraces(writer: InterchangeWriter, traces: readonly Trace[]): void {
  for (const [number, originator, reference] of traces) {
    if (x12Text(number)) writer.add('TRN', '2', x12Text(number, 50), x12Text(originator, 10), x12Text(reference, 50));
  }
}

export interface ResponseHeader {
  board: { id: string; name: string };
  /** BHT03 of the request. */
  reference: string;
}

/** Begins a response's set as far as the board's name, and gives the board's level. */
export function beginResponse(
  writer: InterchangeWriter,
  transaction: string,
  { board, reference }: ResponseHeader,
  codes: { structure: string; purpose: string; type?: string; source: string },
): number {
  const when = [x12Date(writer.options.date), writer.time];
  writer
    .beginSet(transaction)
    .add('BHT', codes.structure, codes.purpose, x12Text(reference, 50) || '0', ...when, codes.type);
  const level = writer.addLevel(null, '20', true);
  writeParty(writer, organization(codes.source, board.name, 'PI', board.id));
  return level;
}
