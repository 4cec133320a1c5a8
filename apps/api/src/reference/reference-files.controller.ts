import { applyDecorators, Controller, Get, HttpCode, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import type { Actor } from '#access';
import {
  type ImportResult,
  ReferenceExportService,
  ReferenceImportService,
  ReferenceKindService,
  templateOf,
} from '#reference';
import { Allow, Caller } from '../http/access.guard';
import { sendDocument } from '../http/download';
import { TakesFile, withBody } from '../http/upload';
import { ImportQuery, KindImportQuery, KindPath } from './reference.dto';

const TableUpload = (summary: string): MethodDecorator =>
  applyDecorators(
    HttpCode(200),
    ApiOperation({ summary, description: 'The body is a CSV or .xlsx file. All its rows are loaded, or none.' }),
    TakesFile('text/csv'),
  );

/** Kinds that another role loads have routes of their own, so that each route declares its true permission. */
@ApiTags('Reference files')
@Controller('v1')
export class ReferenceFilesController {
  constructor(
    private readonly kinds: ReferenceKindService,
    private readonly importer: ReferenceImportService,
    private readonly exporter: ReferenceExportService,
  ) {}

  @Post('imports/members')
  @Allow('members.write')
  @TableUpload('Import members')
  importMembers(@Caller() actor: Actor, @Query() query: ImportQuery, @Req() request: Request): Promise<ImportResult> {
    return this.upload(actor, 'members', query, request);
  }

  @Post('imports/eligibility')
  @Allow('members.write')
  @TableUpload('Import spans')
  importEligibility(
    @Caller() actor: Actor,
    @Query() query: ImportQuery,
    @Req() request: Request,
  ): Promise<ImportResult> {
    return this.upload(actor, 'eligibility', query, request);
  }

  @Post('imports/insurance')
  @Allow('members.write')
  @TableUpload("Import members' other insurance")
  importInsurance(@Caller() actor: Actor, @Query() query: ImportQuery, @Req() request: Request): Promise<ImportResult> {
    return this.upload(actor, 'insurance', query, request);
  }

  @Post('imports/authorizations')
  @Allow('authorizations.write')
  @TableUpload('Import authorizations')
  importAuthorizations(
    @Caller() actor: Actor,
    @Query() query: ImportQuery,
    @Req() request: Request,
  ): Promise<ImportResult> {
    return this.upload(actor, 'authorizations', query, request);
  }

  @Post('imports/:kind')
  @Allow('contracts.write')
  @TableUpload('Import any other kind of reference file, such as rates, or a national file: icd10, leie, ncci or mue')
  import(
    @Caller() actor: Actor,
    @Param() { kind }: KindPath,
    @Query() query: KindImportQuery,
    @Req() request: Request,
  ): Promise<ImportResult> {
    return this.upload(actor, kind, query, request);
  }

  @Get('exports/:kind')
  @Allow('reference.read')
  @ApiOperation({ summary: 'Export one kind in the form that it is imported in, with SSNs and bank accounts masked' })
  @ApiProduces('text/csv')
  async export(@Caller() actor: Actor, @Param() { kind }: KindPath, @Res() response: Response): Promise<void> {
    await sendDocument(response, await this.exporter.export(actor, kind));
  }

  @Get('templates/:kind')
  @Allow('reference.read')
  @ApiOperation({ summary: 'Download an empty file of one kind' })
  @ApiProduces('text/csv')
  template(@Param() { kind }: KindPath, @Res() response: Response): Promise<void> {
    return sendDocument(response, templateOf(this.kinds.named(kind).table));
  }

  private upload(
    actor: Actor,
    kind: string,
    { name, dryRun, from }: KindImportQuery,
    request: Request,
  ): Promise<ImportResult> {
    const file = name ?? `The ${(this.kinds.national(kind) ?? this.kinds.named(kind).table).name} file`;
    return withBody(request, file, (source) => this.importer.importFile(actor, kind, source, { dryRun, from }));
  }
}
