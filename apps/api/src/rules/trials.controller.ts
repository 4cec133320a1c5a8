import { readFile } from 'node:fs/promises';
import { Body, Controller, Param, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import type { Actor } from '#access';
import { type RatesTrialReport, type RulesTrialReport, TrialService, TRIED_KINDS } from '#corrections';
import type { Job } from '#jobs';
import type { TableSource } from '#tabular';
import { Allow, Caller } from '../http/access.guard';
import { ChoiceField } from '../http/fields';
import { AsJob } from '../http/job-reply';
import { TakesFile, withBody } from '../http/upload';
import { KnownBoardPipe } from './known-board.pipe';
import { RatesTrialQuery, RulesTrialBody } from './rules.dto';

/** The sheet waits in its job, so it must be small enough to store there. */
const MAX_SHEET_BYTES = 20 * 1024 ** 2;

const bytesOf = (sheet: TableSource) => ('path' in sheet ? readFile(sheet.path) : Promise.resolve(sheet.bytes));

class TriedKindPath {
  @ChoiceField(TRIED_KINDS) kind!: string;
}

@ApiTags('Rules')
@Controller('v1')
export class TrialsController {
  constructor(private readonly trials: TrialService) {}

  @Post('rules/try')
  @Allow('rules.read')
  @AsJob('Show what rule files would do to the stored claims, and change nothing')
  tryRules(@Caller() actor: Actor, @Body(KnownBoardPipe) body: RulesTrialBody): Promise<Job<RulesTrialReport>> {
    return this.trials.startRules(actor, body);
  }

  @Post('rates/try')
  @Allow('rules.read')
  @AsJob('Show what a rate sheet, CSV or .xlsx, would do to the stored claims, and change nothing')
  @TakesFile('text/csv')
  async tryRates(
    @Caller() actor: Actor,
    @Query(KnownBoardPipe) { name = 'The rate sheet', ...filter }: RatesTrialQuery,
    @Req() request: Request,
  ): Promise<Job<RatesTrialReport>> {
    const bytes = await withBody(request, name, bytesOf, MAX_SHEET_BYTES);
    return this.trials.startRates(actor, { name, bytes }, filter);
  }

  @Post('imports/:kind/try')
  @Allow('contracts.write')
  @AsJob('Show what importing a file would do to the stored claims, and change nothing')
  @TakesFile('text/csv')
  async tryImport(
    @Caller() actor: Actor,
    @Param() { kind }: TriedKindPath,
    @Query(KnownBoardPipe) { name = 'The file', ...filter }: RatesTrialQuery,
    @Req() request: Request,
  ): Promise<Job<RatesTrialReport>> {
    const bytes = await withBody(request, name, bytesOf, MAX_SHEET_BYTES);
    return this.trials.startRates(actor, { name, bytes }, { ...filter, kind });
  }
}
