import { Body, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { Page } from '#database';
import { BalanceService, type BalanceView, SettlementService, type SettlementView } from '#payables';
import { Allow, Caller } from '../http/access.guard';
import { BalancePath, BalanceQuery, RefundBody, SettlementPath, WhyBody, WriteOffBody } from './payables.dto';

@ApiTags('Payments')
@Controller('v1')
export class BalancesController {
  constructor(
    private readonly balances: BalanceService,
    private readonly settling: SettlementService,
  ) {}

  @Get('balances')
  @Allow('payments.read')
  @ApiOperation({ summary: 'List what providers owe after a short week' })
  list(@Caller() actor: Actor, @Query() query: BalanceQuery): Promise<Page<BalanceView>> {
    return this.balances.list(actor, query);
  }

  @Post('balances/:board/:upi/refunds')
  @Allow('payments.run')
  @ApiOperation({
    summary: "Post a provider's refund check against its balance, or against reversals that are not run yet",
  })
  refund(
    @Caller() actor: Actor,
    @Param() path: BalancePath,
    @Body() { checkNumber, ...body }: RefundBody,
  ): Promise<BalanceView> {
    return this.settling.refund(actor, { ...body, board: path.board, upi: path.upi, reference: checkNumber });
  }

  @Post('balances/:board/:upi/write-offs')
  @Allow('payments.run')
  @ApiOperation({ summary: "Write off some or all of a provider's balance" })
  writeOff(
    @Caller() actor: Actor,
    @Param() { board, upi }: BalancePath,
    @Body() { amount, reference, note }: WriteOffBody,
  ): Promise<BalanceView> {
    return this.settling.writeOff(actor, { board, upi, amount, reference, note });
  }

  @Get('settlements')
  @Allow('payments.read')
  @ApiOperation({ summary: 'List refund checks and write-offs, newest first' })
  settlements(@Caller() actor: Actor, @Query() query: BalanceQuery): Promise<Page<SettlementView>> {
    return this.settling.list(actor, query);
  }

  @Post('settlements/:settlement/undo')
  @Allow('payments.run')
  @HttpCode(200)
  @ApiOperation({ summary: 'Take off a refund that bounced, or a write-off' })
  undo(
    @Caller() actor: Actor,
    @Param() { settlement }: SettlementPath,
    @Body() { note }: WhyBody,
  ): Promise<BalanceView> {
    return this.settling.undo(actor, settlement, note);
  }
}
