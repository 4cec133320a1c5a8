import { Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import type { Actor } from '#access';
import { ImmediateAnswerService } from '#intake';
import { Allow, Caller } from '../http/access.guard';
import { sendDocument } from '../http/download';

@ApiTags('Inquiries')
@Controller('v1/inquiries')
export class InquiriesController {
  constructor(private readonly answers: ImmediateAnswerService) {}

  @Post()
  @HttpCode(200)
  @Allow('files.submit')
  @ApiOperation({
    summary: 'Ask a 270 or 276, and get its 271 or 277 in the reply',
    description:
      'One transaction set of at most 64 KB. If it is rejected, the error holds its TA1 or 999 as `acknowledgment`.',
  })
  @ApiConsumes('application/edi-x12', 'application/octet-stream', 'text/plain')
  @ApiProduces('application/edi-x12')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async ask(@Caller() actor: Actor, @Req() request: Request, @Res() response: Response): Promise<void> {
    // A refusal part of the way through must leave the connection open for its answer.
    const content = request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
    await sendDocument(response, await this.answers.answer(actor, content));
  }
}
