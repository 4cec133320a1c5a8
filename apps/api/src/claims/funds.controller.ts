import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import {
  AllocationService,
  type AllocationUseView,
  type BookedFundMoveView,
  FundMoveService,
  type Optimization,
} from '#claims';
import { type Fund, FundImportService } from '#contracts';
import type { Page } from '#database';
import type { Written } from '#reference';
import { Allow, Caller } from '../http/access.guard';
import {
  AllocationListQuery,
  AllocationPath,
  FundEdit,
  FundMoveQuery,
  FundPath,
  FundQuery,
  NewAllocation,
  NewFund,
  OptimizeBody,
} from './funds.dto';

@ApiTags('Funds')
@Controller('v1')
export class FundsController {
  constructor(
    private readonly funds: FundImportService,
    private readonly allocating: AllocationService,
    private readonly moving: FundMoveService,
  ) {}

  @Get('funds')
  @Allow('reference.read')
  @ApiOperation({ summary: 'List funds' })
  list(@Caller() actor: Actor, @Query() query: FundQuery): Promise<Page<Fund>> {
    return this.funds.list(actor, query);
  }

  @Post('funds')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add a fund' })
  add(@Caller() actor: Actor, @Body() body: NewFund): Promise<Written<Fund>> {
    return this.funds.add(actor, body);
  }

  @Patch('funds/:fund')
  @Allow('contracts.write')
  @ApiOperation({ summary: "Edit a fund's name or ledger code" })
  edit(@Caller() actor: Actor, @Param() { fund }: FundPath, @Body() body: FundEdit): Promise<Written<Fund>> {
    return this.funds.edit(actor, fund, body);
  }

  @Get('allocations')
  @Allow('reference.read')
  @ApiOperation({ summary: 'List allocations, with what is paid, pending and left' })
  allocations(@Caller() actor: Actor, @Query() query: AllocationListQuery): Promise<Page<AllocationUseView>> {
    return this.allocating.list(actor, query);
  }

  @Post('allocations')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add or change an allocation. It must still hold what claims have drawn on it' })
  setAllocation(@Caller() actor: Actor, @Body() body: NewAllocation): Promise<Written<Page<AllocationUseView>>> {
    return this.allocating.set(actor, body);
  }

  @Delete('allocations/:id')
  @Allow('contracts.write')
  @ApiOperation({ summary: "Withdraw an allocation that was entered by mistake, and list its contract's others" })
  withdrawAllocation(@Caller() actor: Actor, @Param() { id }: AllocationPath): Promise<Page<AllocationUseView>> {
    return this.allocating.withdraw(actor, id);
  }

  @Get('fund-moves')
  @Allow('payments.read')
  @ApiOperation({ summary: 'List what has moved between funds since it was finalized, newest first' })
  moves(@Caller() actor: Actor, @Query() query: FundMoveQuery): Promise<Page<BookedFundMoveView>> {
    return this.moving.list(actor, query);
  }

  @Post('fund-moves')
  @Allow('payments.run')
  @HttpCode(200)
  @ApiOperation({ summary: 'Preview or book moving draws to allocations that come first and have room' })
  optimize(@Caller() actor: Actor, @Body() body: OptimizeBody): Promise<Optimization> {
    return this.moving.optimize(actor, body);
  }
}
