import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { Page } from '#database';
import { type Job, JOB_STATES, JobService, type JobState } from '#jobs';
import { Allow, Caller } from '../http/access.guard';
import { ChoiceField, PageQuery, TextField } from '../http/fields';

class JobsQuery extends PageQuery {
  @TextField({ optional: true }) kind?: string;
  @ChoiceField(JOB_STATES, { optional: true }) state?: JobState;
}

@ApiTags('Jobs')
@Controller('v1/jobs')
export class JobsController {
  constructor(private readonly jobs: JobService) {}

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
}
