import { Controller, Get, HttpStatus, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiProduces, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import type { Actor } from '#access';
import type { Page } from '#database';
import {
  type Answer,
  FileIntakeService,
  type FileListing,
  FileReportService,
  FileQueryService,
  type FileView,
  type SubmittedFile,
} from '#intake';
import { invalid, Refusal } from '#kernel';
import { Allow, Caller } from '../http/access.guard';
import { sendDocument } from '../http/download';
import { FileReportQuery, FilesQuery, UploadQuery } from './files.dto';

@ApiTags('Files')
@Controller('v1/files')
export class FilesController {
  constructor(
    private readonly intake: FileIntakeService,
    private readonly files: FileQueryService,
    private readonly reports: FileReportService,
  ) {}

  @Post()
  @Allow('files.submit')
  @ApiOperation({ summary: 'Submit an X12 file' })
  @ApiResponse({ status: HttpStatus.OK, description: 'It was sent before' })
  @ApiResponse({ status: HttpStatus.CREATED, description: 'It is finished' })
  @ApiResponse({ status: HttpStatus.ACCEPTED, description: 'It is still being worked: follow `Location`' })
  @ApiConsumes('application/edi-x12', 'application/octet-stream', 'application/zip', 'application/gzip', 'text/plain')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async submit(
    @Caller() actor: Actor,
    @Query() { name = 'upload', wait = 10 }: UploadQuery,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmittedFile> {
    if (request.is('multipart'))
      throw invalid('Send the file itself as the body, not a form: curl --data-binary @FILE.');
    // A refusal part of the way through must leave the connection open for its answer.
    const content = request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
    const size = Number(request.headers['content-length']) || undefined;
    const file = await this.intake.upload(actor, { name, content, size }, wait * 1000);
    if (file.refusal)
      throw new Refusal(file.refusal.code, file.refusal.message, file.refusal.kind, { fileId: file.id });
    const finished = file.repeat ? HttpStatus.OK : HttpStatus.CREATED;
    response.location(`/v1/files/${file.id}`).status(file.status === 'finished' ? finished : HttpStatus.ACCEPTED);
    return file;
  }

  @Get()
  @Allow('files.read')
  @ApiOperation({ summary: 'List submitted files, newest first' })
  list(@Caller() actor: Actor, @Query() filter: FilesQuery): Promise<Page<FileListing>> {
    return this.files.list(actor, filter);
  }

  @Get(':id')
  @Allow('files.read')
  @ApiOperation({ summary: 'A file with its progress, totals, first problems and answers' })
  show(@Caller() actor: Actor, @Param('id') id: string): Promise<FileView> {
    return this.files.show(actor, id);
  }

  @Get(':id/report')
  @Allow('files.read')
  @ApiOperation({ summary: 'The report for a billing clerk, with every problem and line' })
  @ApiProduces('application/json', 'text/plain', 'text/html')
  async report(
    @Caller() actor: Actor,
    @Param('id') id: string,
    @Query() { format = 'json' }: FileReportQuery,
    @Res() response: Response,
  ): Promise<void> {
    await sendDocument(response, await this.reports.report(actor, id, format));
  }

  @Get(':id/answers')
  @Allow('files.read')
  @ApiOperation({ summary: "List a file's acknowledgments and responses" })
  async answers(@Caller() actor: Actor, @Param('id') id: string): Promise<Page<Answer>> {
    return { items: (await this.files.show(actor, id)).answers, next: null };
  }

  @Get(':id/answers/:answerId')
  @Allow('files.read')
  @ApiOperation({ summary: 'Download an acknowledgment or response' })
  @ApiProduces('application/edi-x12')
  async answer(
    @Caller() actor: Actor,
    @Param('id') id: string,
    @Param('answerId') answerId: string,
    @Res() response: Response,
  ): Promise<void> {
    await sendDocument(response, await this.files.answer(actor, id, answerId));
  }

  @Get(':id/original')
  @Allow('files.read')
  @ApiOperation({ summary: 'Download a file exactly as it was sent' })
  @ApiProduces('application/octet-stream')
  async original(@Caller() actor: Actor, @Param('id') id: string, @Res() response: Response): Promise<void> {
    await sendDocument(response, await this.files.original(actor, id));
  }
}
