import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { Page } from '#database';
import { BalanceService, type BalanceView, type SettlementView } from '#payables';
import { Allow, Caller } from '../http/access.guard';
import { BalancePath, BalanceQuery, RefundBody, WriteOffBody } from './payables.dto';

@ApiTags('Payments')
@Controller('v1')
export class BalancesController {
  constructor(private readonly balances: BalanceService) {}

  @Get('balances')
  @Allow('payments.read')
  @ApiOperation({ summary: 'List what providers owe after a short week' })
  list(@Caller() actor: Actor, @Query() query: BalanceQuery): Promise<Page<BalanceView>> {
    return this.balances.list(actor, query);
  }

  @Post('balances/:board/:upi/refunds')
  @Allow('payments.run')
  @ApiOperation({ summary: "Post a provider's refund check against its balance" })
  refund(
    @Caller() actor: Actor,
    @Param() path: BalancePath,
    @Body() { checkNumber, ...body }: RefundBody,
  ): Promise<BalanceView> {
    return this.balances.refund(actor, { ...body, board: path.board, upi: path.upi, reference: checkNumber });
  }

  @Post('balances/:board/:upi/write-offs')
  @Allow('payments.run')
  @ApiOperation({ summary: "Write off some or all of a provider's balance" })
  writeOff(
    @Caller() actor: Actor,
    @Param() { board, upi }: BalancePath,
    @Body() { amount, reference, note }: WriteOffBody,
  ): Promise<BalanceView> {
    return this.balances.writeOff(actor, { board, upi, amount, reference, note });
  }

  @Get('settlements')
  @Allow('payments.read')
  @ApiOperation({ summary: 'List refund checks and write-offs, newest first' })
  settlements(@Caller() actor: Actor, @Query() query: BalanceQuery): Promise<Page<SettlementView>> {
    return this.balances.settlements(actor, query);
  }
}
