import { Controller, Get, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import type { Actor } from '#access';
import { DatabaseService } from '#database';
import { forbidden } from '#kernel';
import { Allow, Caller, Open } from '../http/access.guard';
import { MetricsService } from './metrics.service';

@ApiTags('Operations')
@Controller()
export class HealthController {
  constructor(
    private readonly database: DatabaseService,
    private readonly metrics: MetricsService,
  ) {}

  @Get('healthz')
  @Open()
  @ApiOperation({ summary: 'Answer as long as the process runs' })
  health(): { status: 'ok' } {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Open()
  @ApiOperation({ summary: 'Answer 200 when the database does, and 503 otherwise' })
  async readiness(): Promise<{ status: 'ready' }> {
    await this.database.query('SELECT 1');
    return { status: 'ready' };
  }

  @Get('metrics')
  @Allow('metrics.read')
  @ApiOperation({ summary: 'Give the metrics, for Prometheus' })
  @ApiProduces('text/plain')
  async prometheus(@Caller() actor: Actor, @Res() response: Response): Promise<void> {
    if (actor.board !== null) throw forbidden('The metrics cover every board, so they need a statewide token.');
    response.type('text/plain; version=0.0.4').send(await this.metrics.text());
  }
}
