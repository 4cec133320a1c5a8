import { readFile } from 'node:fs/promises';
import { Body, Controller, HttpCode, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import type { Actor } from '#access';
import { type RatesTrialReport, type RulesTrialReport, Trials } from '#corrections';
import { isFinished, type Job } from '#database';
import { invalid } from '#kernel';
import { type TableSource, withUpload } from '#tabular';
import { Allow, Caller } from '../http/access.guard';
import { KnownBoard } from './known-board.pipe';
import { RatesTrialQuery, RulesTrialBody } from './requests';

/** The sheet waits in its job, so it must be small enough to store there. */
const MAX_SHEET_BYTES = 20 * 1024 ** 2;

const AS_JOB =
  'It changes nothing. A long trial answers 202, and `GET /v1/jobs/{id}` then shows its progress and result.';

const bytesOf = (sheet: TableSource) => ('path' in sheet ? readFile(sheet.path) : Promise.resolve(sheet.bytes));

@ApiTags('Rules')
@Controller('v1')
export class TrialsController {
  constructor(private readonly trials: Trials) {}

  @Post('rules/try')
  @HttpCode(200)
  @ApiResponse({ status: 200 })
  @ApiResponse({ status: 202 })
  @Allow('rules.read')
  @ApiOperation({ summary: 'Show what rule files would do to the stored claims', description: AS_JOB })
  async tryRules(
    @Caller() actor: Actor,
    @Body(KnownBoard) body: RulesTrialBody,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Job<RulesTrialReport>> {
    return answer(response, await this.trials.startRules(actor, body));
  }

  @Post('rates/try')
  @HttpCode(200)
  @ApiResponse({ status: 200 })
  @ApiResponse({ status: 202 })
  @Allow('rules.read')
  @ApiOperation({ summary: 'Show what a rate sheet, CSV or .xlsx, would do to the stored claims', description: AS_JOB })
  @ApiConsumes('application/octet-stream', 'text/csv')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async tryRates(
    @Caller() actor: Actor,
    @Query(KnownBoard) { name = 'The rate sheet', ...filter }: RatesTrialQuery,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Job<RatesTrialReport>> {
    if (request.is(['json', 'multipart']))
      throw invalid('Send the file itself as the body, as application/octet-stream.');
    const bytes = await withUpload(name, request.iterator({ destroyOnReturn: false }), bytesOf, MAX_SHEET_BYTES);
    return answer(response, await this.trials.startRates(actor, { name, bytes }, filter));
  }
}

function answer<Result>(response: Response, job: Job<Result>): Job<Result> {
  if (!isFinished(job)) response.status(202).location(`/v1/jobs/${job.id}`);
  return job;
}
