import { Entity } from 'typeorm';
import { HistoryColumns } from '#reference';

@Entity('board_history')
export class BoardHistoryEntity extends HistoryColumns {}
