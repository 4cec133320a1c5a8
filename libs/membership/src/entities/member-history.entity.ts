import { Entity } from 'typeorm';
import { HistoryColumns } from '#reference';

@Entity('member_history')
export class MemberHistoryEntity extends HistoryColumns {}
