import { Injectable } from '@nestjs/common';
import { type Actor, AuditService } from '#access';
import { DatabaseService } from '#database';
import { type BasisPoints, type CalendarDate, forbidden, formatPercent, HUNDRED_PERCENT, invalid } from '#kernel';
import { FfpRateEntity } from './entities/ffp-rate.entity';

export interface FfpRate {
  /** The first date of service. It holds until the next rate's. */
  from: CalendarDate;
  percent: string;
  /** Null for the placeholder that Claimboard ships with. */
  setBy: string | null;
}

export type FfpSchedule = (serviceDate: CalendarDate) => BasisPoints;

/** The federal share of what the state pays, as a percentage by date of service. */
@Injectable()
export class FfpRateService {
  constructor(
    private readonly database: DatabaseService,
    private readonly audit: AuditService,
  ) {}

  /** Oldest first. */
  async list(): Promise<FfpRate[]> {
    return (await this.stored()).map(({ from, percent, setBy }) => ({ from, percent: formatPercent(percent), setBy }));
  }

  async schedule(): Promise<FfpSchedule> {
    const rates = await this.stored();
    return (serviceDate) => (rates.findLast((rate) => rate.from <= serviceDate) ?? rates[0])?.percent ?? 0;
  }

  /** It applies to answers posted from now on. FFP that is already recorded stands. */
  async set(actor: Actor, from: CalendarDate, percent: BasisPoints): Promise<FfpRate[]> {
    if (actor.board !== null || actor.upi !== null) throw forbidden('Only the state sets the FFP percentage.');
    if (percent < 0 || percent > HUNDRED_PERCENT) throw invalid('The FFP percentage must be from 0 to 100.');
    await this.database.transaction(async () => {
      const rate: FfpRateEntity = { from, percent, setBy: actor.name };
      await this.database.repository(FfpRateEntity).upsert(rate, ['from']);
      const details = { percent: formatPercent(percent) };
      await this.audit.record(actor, { action: 'medicaid.setFfp', subject: from, details });
    });
    return this.list();
  }

  private stored(): Promise<FfpRateEntity[]> {
    return this.database.repository(FfpRateEntity).find({ order: { from: 'ASC' } });
  }
}
