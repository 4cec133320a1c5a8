import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { Written } from '#reference';
import type { Page } from '#database';
import { PlanService, type PlanView } from '#membership';
import { Allow, Caller } from '../http/access.guard';
import { NewPlan, PlanEdit, PlanPath, PlanQuery } from './membership.dto';

@ApiTags('Plans')
@Controller('v1/plans')
export class PlansController {
  constructor(private readonly plans: PlanService) {}

  @Get()
  @Allow('reference.read')
  @ApiOperation({ summary: 'List plans' })
  list(@Caller() actor: Actor, @Query() query: PlanQuery): Promise<Page<PlanView>> {
    return this.plans.list(actor, query);
  }

  @Post()
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add a plan' })
  add(@Caller() actor: Actor, @Body() body: NewPlan): Promise<Written<PlanView>> {
    return this.plans.add(actor, body);
  }

  @Get(':plan')
  @Allow('reference.read')
  @ApiOperation({ summary: 'Show a plan' })
  show(@Caller() actor: Actor, @Param() { plan }: PlanPath): Promise<PlanView> {
    return this.plans.show(actor, plan);
  }

  @Patch(':plan')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Edit a plan. Its copay and deductible may change from a date' })
  edit(@Caller() actor: Actor, @Param() { plan }: PlanPath, @Body() body: PlanEdit): Promise<Written<PlanView>> {
    return this.plans.edit(actor, plan, body);
  }
}
