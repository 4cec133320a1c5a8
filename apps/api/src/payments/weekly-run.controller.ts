import {
  applyDecorators,
  Body,
  Controller,
  Delete,
  Get,
  HttpCode,
  Param,
  Post,
  Put,
  Query,
  Req,
  Res,
} from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import type { Actor } from '#access';
import { isFinished, type Job, type Page } from '#database';
import { invalid } from '#kernel';
import {
  CheckPoster,
  type FinalizeResult,
  Finalizer,
  type PostResult,
  type RegisterResult,
  Registers,
} from '#payables';
import { type CycleResult, type CycleSchedule, type RemitResult, RunJobs, type Verification } from '#remittance';
import { withUpload } from '#tabular';
import { Allow, Caller } from '../http/access.guard';
import { ChecksQuery, RunScope, ScheduleBody, SchedulePath } from './requests';

/** Far more than the register of a whole state. */
const MAX_CHECKS_BYTES = 50 * 1024 ** 2;

const Step = (summary: string): MethodDecorator => applyDecorators(HttpCode(200), ApiOperation({ summary }));

const AsJob = (summary: string): MethodDecorator =>
  applyDecorators(
    HttpCode(200),
    ApiOperation({ summary, description: 'It runs as a job. After a 202, `GET /v1/jobs/{id}` shows its progress.' }),
    ApiResponse({ status: 200 }),
    ApiResponse({ status: 202 }),
  );

async function answer<Result>(response: Response, started: Promise<Job<Result>>): Promise<Job<Result>> {
  const job = await started;
  if (!isFinished(job)) response.status(202).location(`/v1/jobs/${job.id}`);
  return job;
}

@ApiTags('Weekly run')
@Controller('v1')
export class WeeklyRunController {
  constructor(
    private readonly jobs: RunJobs,
    private readonly finalizer: Finalizer,
    private readonly registers: Registers,
    private readonly checkPoster: CheckPoster,
  ) {}

  @Post('cycle')
  @Allow('payments.run')
  @AsJob('Run the week: finalize, register, post and remit')
  cycle(
    @Caller() actor: Actor,
    @Body() body: RunScope,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Job<CycleResult>> {
    return answer(response, this.jobs.cycle(actor, body));
  }

  @Get('ap/finalize/preview')
  @Allow('payments.read')
  @ApiOperation({ summary: 'Show what would be finalized, and what waits' })
  preview(@Caller() actor: Actor, @Query() { board }: RunScope): Promise<FinalizeResult> {
    return this.finalizer.finalize(actor, { board, preview: true });
  }

  @Post('ap/finalize')
  @Allow('payments.run')
  @AsJob('APUPD: finalize the claims and reversals that have waited long enough')
  finalize(
    @Caller() actor: Actor,
    @Body() body: RunScope,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Job<FinalizeResult>> {
    return answer(response, this.jobs.finalize(actor, body));
  }

  @Post('ap/register')
  @Allow('payments.run')
  @Step('CKPRT: make one payment for each provider and board')
  register(@Caller() actor: Actor, @Body() { board }: RunScope): Promise<RegisterResult> {
    return this.registers.register(actor, { board });
  }

  @Post('ap/post')
  @Allow('payments.run')
  @Step('CKPST: post the payments that need no number from the auditor')
  post(@Caller() actor: Actor, @Body() { board }: RunScope): Promise<PostResult> {
    return this.checkPoster.post(actor, { board });
  }

  @Post('ap/checks')
  @Allow('payments.run')
  @Step("CKPST: post a register with the auditor's numbers filled in, as CSV or .xlsx. All rows or none")
  @ApiConsumes('application/octet-stream', 'text/csv')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  postChecks(
    @Caller() actor: Actor,
    @Query() { board, name }: ChecksQuery,
    @Req() request: Request,
  ): Promise<PostResult> {
    if (request.is(['json', 'multipart']))
      throw invalid('Send the file itself as the body, as application/octet-stream.');
    // Left open on a refusal, so that the answer can still be sent.
    const body = request.iterator({ destroyOnReturn: false });
    return withUpload(
      name ?? 'The register',
      body,
      (checks) => this.checkPoster.post(actor, { board, checks }),
      MAX_CHECKS_BYTES,
    );
  }

  @Post('remit')
  @Allow('payments.run')
  @AsJob('Issue the 835s of posted payments')
  remit(
    @Caller() actor: Actor,
    @Body() body: RunScope,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Job<RemitResult>> {
    return answer(response, this.jobs.remit(actor, body));
  }

  @Post('verify')
  @Allow('payments.read')
  @AsJob('Audit the ledger, the payments and the stored 835s against each other')
  verify(
    @Caller() actor: Actor,
    @Body() body: RunScope,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Job<Verification>> {
    return answer(response, this.jobs.verify(actor, body));
  }

  @Get('cycle/schedules')
  @Allow('payments.read')
  @ApiOperation({ summary: 'List the boards whose cycle runs by itself' })
  async schedules(@Caller() actor: Actor): Promise<Page<CycleSchedule>> {
    return { items: await this.jobs.schedules(actor), next: null };
  }

  @Put('cycle/schedules/:board')
  @Allow('payments.run')
  @ApiOperation({ summary: "Set when a board's cycle runs" })
  schedule(
    @Caller() actor: Actor,
    @Param() { board }: SchedulePath,
    @Body() body: ScheduleBody,
  ): Promise<CycleSchedule> {
    return this.jobs.schedule(actor, board, body);
  }

  @Delete('cycle/schedules/:board')
  @Allow('payments.run')
  @HttpCode(204)
  @ApiOperation({ summary: "End a board's schedule" })
  unschedule(@Caller() actor: Actor, @Param() { board }: SchedulePath): Promise<void> {
    return this.jobs.unschedule(actor, board);
  }
}
