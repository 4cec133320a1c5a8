import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The last claim, event and file that a release wrote before the database was upgraded from it. */
@Entity('upgrade_marks')
export class UpgradeMarkEntity {
  @PrimaryColumn('text') release!: string;
  @Column('text') lastFamily!: string;
  @Column('bigint') lastEvent!: number;
  @Column('integer') lastFile!: number;
}
