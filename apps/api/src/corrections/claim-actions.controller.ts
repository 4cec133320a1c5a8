import { applyDecorators, Body, Controller, Get, HttpCode, Param, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import { valuesIn } from '#claims';
import { type ActionResult, StaffActionService, type OpenAction } from '#corrections';
import { Allow, Caller } from '../http/access.guard';
import {
  ActionBody,
  CorrectBody,
  IntentionalBody,
  PlanBody,
  ReasonBody,
  ReenterBody,
  RefreshBody,
} from './corrections.dto';

const Action = (name: string, summary: string): MethodDecorator =>
  applyDecorators(Post(name), HttpCode(200), Allow('claims.write'), ApiOperation({ summary }));

@ApiTags('Corrections')
@Controller('v1/claims/:number')
export class ClaimActionsController {
  constructor(private readonly corrections: StaffActionService) {}

  @Get('actions')
  @Allow('claims.write')
  @ApiOperation({ summary: 'List the actions and reasons that are allowed on a claim' })
  async actions(@Caller() actor: Actor, @Param('number') number: string): Promise<{ items: OpenAction[] }> {
    return { items: await this.corrections.openTo(actor, number) };
  }

  @Action('hold', 'Hold an unfinalized claim')
  hold(@Caller() actor: Actor, @Param('number') number: string, @Body() body: ReasonBody): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'hold', reason: body.reason }, body);
  }

  @Action('release', 'Take a claim off hold')
  release(@Caller() actor: Actor, @Param('number') number: string, @Body() body: ActionBody): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'release' }, body);
  }

  @Action('correct', 'Change values and decide again; a finalized claim gets a reversal and a split')
  correct(@Caller() actor: Actor, @Param('number') number: string, @Body() body: CorrectBody): Promise<ActionResult> {
    return this.corrections.actOn(
      actor,
      number,
      { action: 'correct', reason: body.reason, values: valuesIn(body) },
      body,
    );
  }

  @Action('deny', 'Deny an unfinalized claim')
  deny(@Caller() actor: Actor, @Param('number') number: string, @Body() body: ReasonBody): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'deny', reason: body.reason }, body);
  }

  @Action('reverse', 'Reverse a finalized claim')
  reverse(@Caller() actor: Actor, @Param('number') number: string, @Body() body: ReasonBody): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'reverse', reason: body.reason }, body);
  }

  @Action('refresh', 'Decide again on current eligibility and contracts')
  refresh(@Caller() actor: Actor, @Param('number') number: string, @Body() body: RefreshBody): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'refresh', currentRules: body.currentRules }, body);
  }

  @Action('fold', 'Add this straggler to the claim that it duplicates')
  fold(@Caller() actor: Actor, @Param('number') number: string, @Body() body: ActionBody): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'fold' }, body);
  }

  @Action('reenter', 'Withdraw a claim with the wrong client or date, and make a linked new one')
  reenter(@Caller() actor: Actor, @Param('number') number: string, @Body() body: ReenterBody): Promise<ActionResult> {
    return this.corrections.actOn(
      actor,
      number,
      { action: 'reenter', reason: body.reason, uci: body.uci, serviceDate: body.serviceDate },
      body,
    );
  }

  @Action('reinstate', 'Pay again a claim that staff reversed or denied for good. It needs a note')
  reinstate(@Caller() actor: Actor, @Param('number') number: string, @Body() body: ActionBody): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'reinstate' }, body);
  }

  @Action('pay-under-plan', 'Pay a claim under a plan of your choice. It needs a note')
  payUnderPlan(@Caller() actor: Actor, @Param('number') number: string, @Body() body: PlanBody): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'payUnderPlan', plan: body.plan }, body);
  }

  @Action('mark-intentional', "Mark a claim's plan as meant, whatever eligibility says. It needs a note")
  markIntentional(
    @Caller() actor: Actor,
    @Param('number') number: string,
    @Body() body: IntentionalBody,
  ): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'markIntentional', clear: body.clear }, body);
  }

  @Action('set-security-code', "Set a claim's security code to its plan's")
  setSecurityCode(
    @Caller() actor: Actor,
    @Param('number') number: string,
    @Body() body: ActionBody,
  ): Promise<ActionResult> {
    return this.corrections.actOn(actor, number, { action: 'setSecurityCode' }, body);
  }
}
