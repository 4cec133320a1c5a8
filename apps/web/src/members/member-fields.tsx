import type { Schema } from '../api/types';
import type { Column } from '../ui/data-table';
import type { Field } from '../ui/fields';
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

export const PERSON_FIELDS = [
  { name: 'lastName', label: 'Last name', required: true },
  { name: 'firstName', label: 'First name', required: true },
  { name: 'birthDate', label: 'Birth date', kind: 'date', required: true },
  { name: 'sex', label: 'Sex', choices: SEXES, required: true },
  { name: 'middleName', label: 'Middle name' },
  { name: 'ssn', label: 'SSN' },
  { name: 'address', label: 'Address' },
  { name: 'city', label: 'City' },
  { name: 'state', label: 'State' },
  { name: 'zip', label: 'ZIP code' },
  { name: 'race', label: 'Race' },
  { name: 'ethnicity', label: 'Ethnicity' },
  { name: 'pseudo', label: 'A pseudo member, for services that have no one client', kind: 'check' },
] satisfies Field<Schema<'Person'>>[];
