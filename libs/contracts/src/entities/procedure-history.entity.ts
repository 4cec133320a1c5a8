import { Entity } from 'typeorm';
import { HistoryColumns } from '#reference';

@Entity('procedure_history')
export class ProcedureHistoryEntity extends HistoryColumns {}
