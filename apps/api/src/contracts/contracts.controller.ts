import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import {
  BenefitTermsService,
  ContractTermsService,
  type ContractView,
  type LimitView,
  type RateView,
} from '#contracts';
import type { Written } from '#reference';
import type { Page } from '#database';
import { Allow, Caller } from '../http/access.guard';
import { HistoryQuery } from '../reference/reference.dto';
import {
  ContractListQuery,
  ContractPath,
  LimitListQuery,
  NewContract,
  NewLimit,
  NewRate,
  RateListQuery,
  RatePath,
} from './contracts.dto';

@ApiTags('Contracts')
@Controller('v1')
export class ContractsController {
  constructor(
    private readonly terms: ContractTermsService,
    private readonly benefits: BenefitTermsService,
  ) {}

  @Get('contracts')
  @Allow('reference.read')
  @ApiOperation({ summary: "List the board's contracts and the statewide ones" })
  contracts(@Caller() actor: Actor, @Query() query: ContractListQuery): Promise<Page<ContractView>> {
    return this.terms.contracts(actor, query);
  }

  @Post('contracts')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add, change or end a contract. Medicaid and statewide ones are for the state' })
  setContract(@Caller() actor: Actor, @Body() body: NewContract): Promise<Written<Page<ContractView>>> {
    return this.terms.setContract(actor, body);
  }

  @Get('contracts/:contract')
  @Allow('reference.read')
  @ApiOperation({ summary: 'Show each period of a contract' })
  contract(
    @Caller() actor: Actor,
    @Param() { contract }: ContractPath,
    @Query() query: HistoryQuery,
  ): Promise<Page<ContractView>> {
    return this.terms.contract(actor, contract, query);
  }

  @Get('rates')
  @Allow('reference.read')
  @ApiOperation({ summary: 'List rates' })
  rates(@Caller() actor: Actor, @Query() query: RateListQuery): Promise<Page<RateView>> {
    return this.terms.rates(actor, query);
  }

  @Post('rates')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add, change or end a rate. Medicaid and statewide ones are for the state' })
  setRate(@Caller() actor: Actor, @Body() body: NewRate): Promise<Written<Page<RateView>>> {
    return this.terms.setRate(actor, body);
  }

  @Get('rates/:id')
  @Allow('reference.read')
  @ApiOperation({ summary: 'Show a rate, in force or superseded' })
  rate(@Caller() actor: Actor, @Param() { id }: RatePath): Promise<RateView> {
    return this.terms.rate(actor, id);
  }

  @Delete('rates/:id')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Withdraw a rate that was entered by mistake. It stays in history' })
  withdrawRate(@Caller() actor: Actor, @Param() { id }: RatePath): Promise<RateView> {
    return this.terms.withdrawRate(actor, id);
  }

  @Get('limits')
  @Allow('reference.read')
  @ApiOperation({ summary: 'List limits' })
  limits(@Caller() actor: Actor, @Query() query: LimitListQuery): Promise<Page<LimitView>> {
    return this.benefits.limits(actor, query);
  }

  @Post('limits')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add, change or end a limit' })
  setLimit(@Caller() actor: Actor, @Body() body: NewLimit): Promise<Written<Page<LimitView>>> {
    return this.benefits.setLimit(actor, body);
  }

  @Delete('limits/:id')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Withdraw a limit that was entered by mistake. It stays in history' })
  withdrawLimit(@Caller() actor: Actor, @Param() { id }: RatePath): Promise<LimitView> {
    return this.benefits.withdrawLimit(actor, id);
  }
}
