import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('correction_form_lines')
export class FormLineEntity {
  @PrimaryColumn('integer') formId!: number;
  @PrimaryColumn('text') claimNumber!: string;
  @Column('text', { array: true }) reasons!: string[];
}
