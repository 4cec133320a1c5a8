import { Column, ViewEntity } from 'typeorm';

/** What other libraries may read of a contract's version. */
@ViewEntity({ name: 'contract_rows' })
export class ContractRowEntity {
  @Column('integer') contractId!: number;
  @Column('text') contract!: string;
}
