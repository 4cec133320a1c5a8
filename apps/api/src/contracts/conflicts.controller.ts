import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import { BenefitTermsService, type ConflictView } from '#contracts';
import type { Page } from '#database';
import type { Written } from '#reference';
import { Allow, Caller } from '../http/access.guard';
import { LimitListQuery, NewConflict, RatePath } from './contracts.dto';

@ApiTags('Contracts')
@Controller('v1/conflicts')
export class ConflictsController {
  constructor(private readonly benefits: BenefitTermsService) {}

  @Get()
  @Allow('reference.read')
  @ApiOperation({ summary: 'List which procedures exclude or require others' })
  conflicts(@Caller() actor: Actor, @Query() query: LimitListQuery): Promise<Page<ConflictView>> {
    return this.benefits.conflicts(actor, query);
  }

  @Post()
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add, change or end a conflict' })
  setConflict(@Caller() actor: Actor, @Body() body: NewConflict): Promise<Written<Page<ConflictView>>> {
    return this.benefits.setConflict(actor, body);
  }

  @Delete(':id')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Withdraw a conflict that was entered by mistake. It stays in history' })
  withdrawConflict(@Caller() actor: Actor, @Param() { id }: RatePath): Promise<ConflictView> {
    return this.benefits.withdrawConflict(actor, id);
  }
}
