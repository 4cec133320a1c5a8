import { Entity } from 'typeorm';
import { HistoryColumns } from '#reference';

@Entity('plan_history')
export class PlanHistoryEntity extends HistoryColumns {}
