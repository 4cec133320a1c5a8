import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { RecordEditService, type Written } from '#reference';
import type { Page, PageRequest } from '#database';
import { PlanImportService } from './imports/plan-import.service';
import type { Plan } from './records';
import { planView, type PlanView } from './views';

/** Plans, as staff look them up and edit them. */
@Injectable()
export class PlanService {
  constructor(
    private readonly editor: RecordEditService,
    private readonly kind: PlanImportService,
  ) {}

  list(actor: Actor, request: PageRequest & { board?: string }): Promise<Page<PlanView>> {
    return this.kind.store.page(this.kind.visibleTo(actor).andIfGiven('board = ?', request.board), request, planView);
  }

  async show(actor: Actor, plan: string): Promise<PlanView> {
    return planView(await this.stored(actor, plan));
  }

  add(actor: Actor, fields: object): Promise<Written<PlanView>> {
    return this.editor.add(actor, this.kind, fields, ({ plan }) => this.show(actor, plan));
  }

  async edit(actor: Actor, plan: string, fields: object): Promise<Written<PlanView>> {
    return this.editor.edit(actor, this.kind, await this.stored(actor, plan), fields, () => this.show(actor, plan));
  }

  private stored(actor: Actor, plan: string): Promise<Plan> {
    return this.kind.store.get(this.kind.visibleTo(actor), plan);
  }
}
