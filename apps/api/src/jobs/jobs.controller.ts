import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { Page } from '#database';
import { type Job, JobRetryService, JobService } from '#jobs';
import { Allow, Caller } from '../http/access.guard';
import { AsJob } from '../http/job-reply';
import { JobsQuery } from './jobs.dto';

@ApiTags('Jobs')
@Controller('v1/jobs')
export class JobsController {
  constructor(
    private readonly jobs: JobService,
    private readonly retries: JobRetryService,
  ) {}

  @Get()
  @Allow('self.read')
  @ApiOperation({ summary: 'List jobs, newest first' })
  list(@Caller() actor: Actor, @Query() query: JobsQuery): Promise<Page<Job>> {
    return this.jobs.list(actor, query);
  }

  @Get(':id')
  @Allow('self.read')
  @ApiOperation({ summary: 'Show a job, with its progress and its result or refusal' })
  show(@Caller() actor: Actor, @Param('id') id: string): Promise<Job> {
    return this.jobs.get(actor, id);
  }

  @Post(':id/retry')
  @Allow('self.read')
  @AsJob('Retry a job that failed. It needs the role that asking for such a job needs')
  async retry(@Caller() actor: Actor, @Param('id') id: string): Promise<Job> {
    return this.jobs.wait(await this.retries.retry(actor, id));
  }
}
