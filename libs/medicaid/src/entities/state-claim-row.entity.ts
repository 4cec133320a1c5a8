import { Column, ViewEntity } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate } from '#kernel';
import type { ServiceSystem } from '../state-settings.service';
import { StateClaimEntity } from './state-claim.entity';

/** What other libraries may read. The amounts are those of the first payment and of all that was booked since. */
@ViewEntity({ name: 'state_claim_rows' })
export class StateClaimRowEntity extends StateClaimEntity {
  @Column('text') system!: ServiceSystem;
  @Column('date', { nullable: true }) sentDate!: CalendarDate | null;
}

export const STATE_CLAIM_ROWS = columnsOf(StateClaimRowEntity);
