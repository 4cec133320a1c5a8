import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { Page } from '#database';
import { type FeeBandView, FeeScaleService } from '#membership';
import type { Written } from '#reference';
import { Allow, Caller } from '../http/access.guard';
import { FeeBandPath, FeeScaleQuery, NewFeeBand } from './membership.dto';

@ApiTags('Plans')
@Controller('v1/fee-scales')
export class FeeScalesController {
  constructor(private readonly scales: FeeScaleService) {}

  @Get()
  @Allow('reference.read')
  @ApiOperation({ summary: 'List the bands of the sliding fee scales' })
  list(@Caller() actor: Actor, @Query() query: FeeScaleQuery): Promise<Page<FeeBandView>> {
    return this.scales.list(actor, query);
  }

  @Post()
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add, change or end a band of a sliding fee scale' })
  set(@Caller() actor: Actor, @Body() body: NewFeeBand): Promise<Written<Page<FeeBandView>>> {
    return this.scales.set(actor, body);
  }

  @Delete(':id')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Withdraw a band that was entered by mistake. It stays in history' })
  withdraw(@Caller() actor: Actor, @Param() { id }: FeeBandPath): Promise<FeeBandView> {
    return this.scales.withdraw(actor, id);
  }
}
