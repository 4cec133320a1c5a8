import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import { CodeSetService, type CodeSetView, type SetCodeView } from '#contracts';
import type { Page } from '#database';
import type { Written } from '#reference';
import { Allow, Caller } from '../http/access.guard';
import { RowPath } from '../reference/reference.dto';
import { NewSetCode, SetCodeQuery } from './code-sets.dto';

@ApiTags('Contracts')
@Controller('v1/code-sets')
export class CodeSetsController {
  constructor(private readonly codeSets: CodeSetService) {}

  @Get()
  @Allow('reference.read')
  @ApiOperation({ summary: 'List the code sets' })
  sets(@Caller() actor: Actor): Promise<Page<CodeSetView>> {
    return this.codeSets.sets(actor);
  }

  @Get('codes')
  @Allow('reference.read')
  @ApiOperation({ summary: 'List the codes of the sets' })
  codes(@Query() query: SetCodeQuery): Promise<Page<SetCodeView>> {
    return this.codeSets.codes(query);
  }

  @Post('codes')
  @Allow('contracts.write')
  @ApiOperation({ summary: "Add, change or end a code. A new name makes a set, which is then the caller's board's" })
  setCode(@Caller() actor: Actor, @Body() body: NewSetCode): Promise<Written<Page<SetCodeView>>> {
    return this.codeSets.setCode(actor, body);
  }

  @Delete('codes/:id')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Withdraw a code that was entered by mistake. It stays in history' })
  withdrawCode(@Caller() actor: Actor, @Param() { id }: RowPath): Promise<SetCodeView> {
    return this.codeSets.withdrawCode(actor, id);
  }
}
