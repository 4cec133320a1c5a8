import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import type { Actor } from '#access';
import type { Page } from '#database';
import {
  BoardExtractService,
  type LayoutField,
  OverviewService,
  type OverviewFigures,
  render,
  type ReportListing,
  ReportService,
} from '#reports';
import { Allow, Caller } from '../http/access.guard';
import { sendDocument } from '../http/download';
import { BoardExtractPath, BoardExtractQuery, OverviewQuery, ReportQuery } from './reports.dto';

@ApiTags('Reports')
@Controller('v1')
export class ReportsController {
  constructor(
    private readonly reports: ReportService,
    private readonly extracts: BoardExtractService,
    private readonly overview: OverviewService,
  ) {}

  @Get('reports')
  @Allow('reports.read')
  @ApiOperation({ summary: 'List the reports, with their filters and columns' })
  list(): Page<ReportListing> {
    return { items: this.reports.list(), next: null };
  }

  @Get('reports/:name')
  @Allow('reports.read')
  @ApiOperation({
    summary: 'Run a report',
    description: 'As JSON it has `columns`, `rows`, `rowCount`, `totals` and `summaries`, which are subtotals.',
  })
  @ApiProduces('application/json', 'text/csv', 'text/html')
  async run(
    @Caller() actor: Actor,
    @Param('name') name: string,
    @Query() { format = 'json', limit, ...filter }: ReportQuery,
    @Res() response: Response,
  ): Promise<void> {
    await sendDocument(response, render(await this.reports.open(actor, name, filter), format, limit));
  }

  @Get('extracts/:kind')
  @Allow('reports.read')
  @ApiOperation({
    summary: 'Download the claims or member extract',
    description: 'In the fixed-width form, a code or amount that does not fit its field is written as asterisks.',
  })
  @ApiProduces('text/plain', 'text/csv')
  async extract(
    @Caller() actor: Actor,
    @Param() { kind }: BoardExtractPath,
    @Query() { format = 'fixed', ...filter }: BoardExtractQuery,
    @Res() response: Response,
  ): Promise<void> {
    await sendDocument(response, (await this.extracts.open(actor, kind, format, filter)).document);
  }

  @Get('extracts/:kind/layout')
  @Allow('reports.read')
  @ApiOperation({ summary: "List an extract's fields and their positions" })
  layout(@Param() { kind }: BoardExtractPath): Page<LayoutField> {
    return { items: this.extracts.layout(kind), next: null };
  }

  @Get('overview')
  @Allow('reports.read')
  @ApiOperation({ summary: 'What needs attention, weekly payments and the commonest denials' })
  figures(@Caller() actor: Actor, @Query() query: OverviewQuery): Promise<OverviewFigures> {
    return this.overview.figures(actor, query);
  }
}
