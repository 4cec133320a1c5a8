import { Entity } from 'typeorm';
import { HistoryColumns } from '#reference';

@Entity('provider_history')
export class ProviderHistoryEntity extends HistoryColumns {}
