import { Body, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { Page } from '#database';
import { AdvanceService, type AdvanceView } from '#payables';
import { Allow, Caller } from '../http/access.guard';
import { AdvanceBody, AdvancePath, AdvanceQuery, WhyBody } from './payables.dto';

@ApiTags('Payments')
@Controller('v1/advances')
export class AdvancesController {
  constructor(private readonly advances: AdvanceService) {}

  @Get()
  @Allow('payments.read')
  @ApiOperation({ summary: 'List advances and what is earned of them, newest first' })
  list(@Caller() actor: Actor, @Query() query: AdvanceQuery): Promise<Page<AdvanceView>> {
    return this.advances.list(actor, query);
  }

  @Post()
  @Allow('payments.run')
  @ApiOperation({ summary: "Pay ahead on the next register. The contract's later claims earn it down" })
  post(@Caller() actor: Actor, @Body() body: AdvanceBody): Promise<AdvanceView> {
    return this.advances.post(actor, body);
  }

  @Post(':advance/cancel')
  @Allow('payments.run')
  @HttpCode(200)
  @ApiOperation({ summary: 'Drop a mistaken advance, or take back what is not earned of one that was paid' })
  cancel(@Caller() actor: Actor, @Param() { advance }: AdvancePath, @Body() { note }: WhyBody): Promise<AdvanceView> {
    return this.advances.cancel(actor, advance, note);
  }
}
