import type { Schema } from '../api/types';
import { FUNDING } from '../ui/format';
import { everyField } from './every-field';

const required = true;

const PARTY = {
  name: { label: 'Name', required },
  taxId: { label: 'Tax id', required },
  address: { label: 'Address', required },
  city: { label: 'City', required },
  state: { label: 'State', required },
  zip: { label: 'ZIP code', required },
  bankRouting: { label: 'Bank routing number' },
  bankAccount: { label: 'Bank account' },
};

export const PROVIDER_FIELDS = everyField<Schema<'ProviderEdit'>>({
  npi: { label: 'NPI', required },
  ...PARTY,
  eraVersion: { label: '835 version', choices: ['5010', '4010'] },
  vendor: { label: 'Vendor number', hint: 'When another party is paid' },
  vendorName: { label: 'Vendor name' },
  vendorNpi: { label: 'Vendor NPI' },
  vendorTaxId: { label: 'Vendor tax id' },
});

export const BOARD_FIELDS = everyField<Schema<'BoardEdit'>>({
  company: { label: 'Company code', required },
  ...PARTY,
  contactName: { label: 'Contact', required },
  phone: { label: 'Phone', required },
  checkNumbers: { label: 'Check numbers', choices: { auditor: 'From the county auditor', sequence: 'In sequence' } },
  finalizeAfterDays: { label: 'Days before finalizing', kind: 'integer' },
  yearStarts: { label: 'Benefit year starts', hint: 'Month and day, as 07-01' },
  receiverIds: { label: 'Receiver ids', kind: 'list' },
  duplicatesBy: { label: 'No duplicate with another', kind: 'list', hint: 'practitioner, place or both' },
});

const FROM = { label: 'For services from', kind: 'date', hint: 'Empty for all dates' } as const;

export const PLAN_FIELDS = everyField<Schema<'PlanEdit'>>({
  board: { label: 'Board', required },
  lineOfBusiness: { label: 'Line of business', choices: FUNDING, required },
  group: { label: 'Group', required },
  securityCode: { label: 'Security code', required },
  copay: { label: 'Copay' },
  deductible: { label: 'Deductible' },
  from: FROM,
});

export const SYSTEMS = { MH: 'Mental health', AD: 'Addiction' };
export const PROCEDURE_SYSTEMS = { ...SYSTEMS, ANY: 'By diagnosis' };
export const MEDICAID_COVERS = { listed: 'With the modifiers listed', always: 'Always', never: 'Never' };

export const PROCEDURE_FIELDS = everyField<Schema<'ProcedureEdit'>>({
  description: { label: 'Description', required },
  system: { label: 'System', choices: PROCEDURE_SYSTEMS, required },
  unitMinutes: { label: 'Minutes in a unit', kind: 'integer' },
  modifiers: { label: 'Modifiers', kind: 'list' },
  medicaid: { label: 'Medicaid pays', choices: MEDICAID_COVERS },
  medicaidModifiers: { label: 'Modifiers that Medicaid covers', kind: 'list' },
  medicaidMedef: { label: 'Medicaid medical definition' },
  nonMedicaidMedef: { label: 'Non-Medicaid medical definition' },
  from: FROM,
  modifierRequired: { label: 'Needs a modifier, if any are listed', kind: 'check' },
  dateRange: { label: 'A line may span days', kind: 'check' },
  diagnosisRequired: { label: 'Needs a diagnosis', kind: 'check' },
  authorizationRequired: { label: 'Needs an authorization', kind: 'check' },
  crisis: { label: 'Is a crisis service', kind: 'check' },
});
