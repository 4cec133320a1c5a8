import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { Page } from '#database';
import { InsuranceService, type InsuranceView } from '#membership';
import type { Written } from '#reference';
import { Allow, Caller } from '../http/access.guard';
import { HistoryQuery } from '../reference/reference.dto';
import { InsurancePath, MemberPath, NewInsurance } from './membership.dto';

@ApiTags('Members')
@Controller('v1/members/:uci/insurance')
export class InsuranceController {
  constructor(private readonly insurance: InsuranceService) {}

  @Get()
  @Allow('members.read')
  @ApiOperation({ summary: "List a member's other insurance" })
  list(
    @Caller() actor: Actor,
    @Param() { uci }: MemberPath,
    @Query() query: HistoryQuery,
  ): Promise<Page<InsuranceView>> {
    return this.insurance.list(actor, uci, query);
  }

  @Post()
  @Allow('members.write')
  @ApiOperation({ summary: 'Add, change or end other insurance' })
  set(
    @Caller() actor: Actor,
    @Param() { uci }: MemberPath,
    @Body() body: NewInsurance,
  ): Promise<Written<Page<InsuranceView>>> {
    return this.insurance.set(actor, uci, body);
  }

  @Delete(':id')
  @Allow('members.write')
  @ApiOperation({ summary: 'Withdraw insurance that was entered by mistake. It stays in history' })
  withdraw(@Caller() actor: Actor, @Param() { uci, id }: InsurancePath): Promise<Page<InsuranceView>> {
    return this.insurance.withdraw(actor, uci, id);
  }
}
