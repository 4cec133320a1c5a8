import { Controller, Get, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import { type Readiness, ReadinessService } from '#reports';
import { Allow, Caller } from '../http/access.guard';
import { OverviewQuery } from './reports.dto';

@ApiTags('Reports')
@Controller('v1')
export class ReadinessController {
  constructor(private readonly readiness: ReadinessService) {}

  @Get('readiness')
  @Allow('reports.read')
  @ApiOperation({ summary: 'List what in the set-up would surprise a board, and what to do about each' })
  check(@Caller() actor: Actor, @Query() query: OverviewQuery): Promise<Readiness> {
    return this.readiness.check(actor, query);
  }
}
