import type { Schema } from '../api/types';
import type { Field } from '../ui/fields';
import { FUNDING } from '../ui/format';

const required = true;

const PARTY = [
  { name: 'name', label: 'Name', required },
  { name: 'taxId', label: 'Tax id', required },
  { name: 'address', label: 'Address', required },
  { name: 'city', label: 'City', required },
  { name: 'state', label: 'State', required },
  { name: 'zip', label: 'ZIP code', required },
  { name: 'bankRouting', label: 'Bank routing number' },
  { name: 'bankAccount', label: 'Bank account' },
] as const;

export const PROVIDER_FIELDS: Field<Schema<'ProviderEdit'>>[] = [
  { name: 'npi', label: 'NPI', required },
  ...PARTY,
  { name: 'eraVersion', label: '835 version', choices: ['5010', '4010'] },
  { name: 'vendor', label: 'Vendor number', hint: 'When another party is paid' },
  { name: 'vendorName', label: 'Vendor name' },
  { name: 'vendorNpi', label: 'Vendor NPI' },
  { name: 'vendorTaxId', label: 'Vendor tax id' },
];

export const BOARD_FIELDS: Field<Schema<'BoardEdit'>>[] = [
  { name: 'company', label: 'Company code', required },
  ...PARTY,
  { name: 'contactName', label: 'Contact', required },
  { name: 'phone', label: 'Phone', required },
  {
    name: 'checkNumbers',
    label: 'Check numbers',
    choices: { auditor: 'From the county auditor', sequence: 'In sequence' },
  },
  { name: 'finalizeAfterDays', label: 'Days before finalizing', kind: 'integer' },
  { name: 'yearStarts', label: 'Benefit year starts', hint: 'Month and day, as 07-01' },
  { name: 'receiverIds', label: 'Receiver ids', kind: 'list' },
];

export const PLAN_FIELDS: Field<Schema<'PlanEdit'>>[] = [
  { name: 'board', label: 'Board', required },
  { name: 'lineOfBusiness', label: 'Line of business', choices: FUNDING, required },
  { name: 'group', label: 'Group', required },
  { name: 'securityCode', label: 'Security code', required },
  { name: 'copay', label: 'Copay' },
  { name: 'deductible', label: 'Deductible' },
];

export const SYSTEMS = { MH: 'Mental health', AD: 'Addiction' };

export const PROCEDURE_FIELDS: Field<Schema<'ProcedureEdit'>>[] = [
  { name: 'description', label: 'Description', required },
  { name: 'system', label: 'System', choices: SYSTEMS, required },
  { name: 'unitMinutes', label: 'Minutes in a unit', kind: 'integer' },
  { name: 'modifiers', label: 'Modifiers', kind: 'list' },
  { name: 'medicaidModifiers', label: 'Modifiers that Medicaid covers', kind: 'list' },
  { name: 'medicaidMedef', label: 'Medicaid medical definition' },
  { name: 'nonMedicaidMedef', label: 'Non-Medicaid medical definition' },
  { name: 'diagnosisRequired', label: 'Needs a diagnosis', kind: 'check' },
  { name: 'authorizationRequired', label: 'Needs an authorization', kind: 'check' },
  { name: 'crisis', label: 'Is a crisis service', kind: 'check' },
];
