import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import type { Page } from '#database';
import { type CalendarDate, Clock } from '#kernel';
import { RecordEditService, type VersionRequest, type Written } from '#reference';
import { type PlanRow, PLANS, type PlanView } from './entities/plan.entity';
import { PlanImportService } from './imports/plan-import.service';

/** Plans, as staff look them up and edit them. */
@Injectable()
export class PlanService {
  constructor(
    private readonly editor: RecordEditService,
    private readonly clock: Clock,
    private readonly planImport: PlanImportService,
  ) {}

  list(actor: Actor, request: VersionRequest & { board?: string }): Promise<Page<PlanView>> {
    return this.planImport.store.page(
      this.planImport.visibleTo(actor).andIfGiven('board = ?', request.board),
      request,
      this.clock.today(),
    );
  }

  /** As it stands on that date, or today. */
  async show(actor: Actor, plan: string, on?: CalendarDate | null): Promise<PlanView> {
    return PLANS.view(await this.stored(actor, plan, on));
  }

  add(actor: Actor, fields: object): Promise<Written<PlanView>> {
    return this.editor.add(actor, this.planImport, fields, ({ plan }) => this.show(actor, plan));
  }

  async edit(actor: Actor, plan: string, fields: object): Promise<Written<PlanView>> {
    return this.editor.edit(actor, this.planImport, await this.stored(actor, plan), fields, ({ from }) =>
      this.show(actor, plan, from),
    );
  }

  private stored(actor: Actor, plan: string, on?: CalendarDate | null): Promise<PlanRow> {
    return this.planImport.store.get(this.planImport.visibleTo(actor), plan, on ?? this.clock.today());
  }
}
