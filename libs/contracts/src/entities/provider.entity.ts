import { Entity } from 'typeorm';
import { defineRecord, RecordField, type RecordRow } from '#reference';
import { cell, column, optional, withDefault } from '#tabular';
import { ORGANIZATION } from './shared-cells';

const eraVersion = cell.oneOf(['5010', '4010'], { '005010': '5010', '004010': '4010' });

@Entity('providers')
export class ProviderEntity {
  @RecordField(column(cell.id), { primary: true }) upi!: string;
  @RecordField(column(cell.npi)) npi!: string;
  @RecordField(ORGANIZATION.name) name!: string;
  /** Nine digits. */
  @RecordField(ORGANIZATION.taxId) taxId!: string;
  @RecordField(ORGANIZATION.address) address!: string;
  @RecordField(ORGANIZATION.city) city!: string;
  @RecordField(ORGANIZATION.state) state!: string;
  @RecordField(ORGANIZATION.zip) zip!: string;
  @RecordField(optional(cell.label())) vendor!: string | null;
  @RecordField(optional(cell.text())) vendorName!: string | null;
  @RecordField(optional(cell.npi)) vendorNpi!: string | null;
  @RecordField(optional(cell.taxId)) vendorTaxId!: string | null;
  @RecordField(withDefault(eraVersion, '5010')) eraVersion!: '5010' | '4010';
  @RecordField(ORGANIZATION.bankRouting) bankRouting!: string | null;
  @RecordField(ORGANIZATION.bankAccount) bankAccount!: string | null;
}

export const PROVIDERS = defineRecord('providers', ProviderEntity);
export interface Provider extends RecordRow<ProviderEntity> {}
