import type { Schema } from '../api/types';
import { everyField } from '../reference/every-field';
import type { Column } from '../ui/data-table';
import { nameOf } from '../ui/format';
import { MemberLink, Tag } from '../ui/marks';

export const SEXES: Record<string, string> = { F: 'Female', M: 'Male', U: 'Unknown' };

export const memberAddress = ({ uci }: { uci: string }): string => `/members/${encodeURIComponent(uci)}`;

export const MEMBER_COLUMNS: Column<Schema<'MemberSummary'>>[] = [
  [
    'Name',
    (member) => (
      <>
        <MemberLink uci={member.uci}>{nameOf(member)}</MemberLink> {member.pseudo && <Tag>Pseudo</Tag>}
      </>
    ),
    'prose',
  ],
  ['UCI', (member) => member.uci],
  ['Birth date', (member) => member.birthDate],
  ['Sex', (member) => SEXES[member.sex]],
  ['Plan today', (member) => member.plan ?? <span className="dim">None</span>],
];

export const PERSON_FIELDS = everyField<Schema<'Person'>>({
  lastName: { label: 'Last name', required: true },
  firstName: { label: 'First name', required: true },
  birthDate: { label: 'Birth date', kind: 'date', required: true },
  sex: { label: 'Sex', choices: SEXES, required: true },
  middleName: { label: 'Middle name' },
  ssn: { label: 'SSN' },
  address: { label: 'Address' },
  city: { label: 'City' },
  state: { label: 'State' },
  zip: { label: 'ZIP code' },
  race: { label: 'Race' },
  ethnicity: { label: 'Ethnicity' },
  pseudo: { label: 'A pseudo member, for services that have no one client', kind: 'check' },
});
