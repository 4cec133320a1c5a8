import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import type { Page, PageRequest } from '#database';
import { RecordEditService, type Written } from '#reference';
import { type Plan, PLANS, type PlanView } from './entities/plan.entity';
import { PlanImportService } from './imports/plan-import.service';

/** Plans, as staff look them up and edit them. */
@Injectable()
export class PlanService {
  constructor(
    private readonly editor: RecordEditService,
    private readonly planImport: PlanImportService,
  ) {}

  list(actor: Actor, request: PageRequest & { board?: string }): Promise<Page<PlanView>> {
    return this.planImport.store.page(this.planImport.visibleTo(actor).andIfGiven('board = ?', request.board), request);
  }

  async show(actor: Actor, plan: string): Promise<PlanView> {
    return PLANS.view(await this.stored(actor, plan));
  }

  add(actor: Actor, fields: object): Promise<Written<PlanView>> {
    return this.editor.add(actor, this.planImport, fields, ({ plan }) => this.show(actor, plan));
  }

  async edit(actor: Actor, plan: string, fields: object): Promise<Written<PlanView>> {
    return this.editor.edit(actor, this.planImport, await this.stored(actor, plan), fields, () =>
      this.show(actor, plan),
    );
  }

  private stored(actor: Actor, plan: string): Promise<Plan> {
    return this.planImport.store.get(this.planImport.visibleTo(actor), plan);
  }
}
