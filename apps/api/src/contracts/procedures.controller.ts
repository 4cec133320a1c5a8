import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import { DirectoryService, type Procedure } from '#contracts';
import type { Written } from '#reference';
import type { Page } from '#database';
import { Allow, Caller } from '../http/access.guard';
import { NewProcedure, ProcedureEdit, ProcedurePath, ProcedureQuery } from './contracts.dto';

@ApiTags('Procedures')
@Controller('v1/procedures')
export class ProceduresController {
  constructor(private readonly directory: DirectoryService) {}

  @Get()
  @Allow('reference.read')
  @ApiOperation({ summary: 'Search procedures' })
  list(@Query() query: ProcedureQuery): Promise<Page<Procedure>> {
    return this.directory.procedures(query);
  }

  @Post()
  @Allow('state.write')
  @ApiOperation({ summary: 'Add a procedure' })
  add(@Caller() actor: Actor, @Body() body: NewProcedure): Promise<Written<Procedure>> {
    return this.directory.addProcedure(actor, body);
  }

  @Get(':procedure')
  @Allow('reference.read')
  @ApiOperation({ summary: 'Show a procedure' })
  show(@Param() { procedure }: ProcedurePath): Promise<Procedure> {
    return this.directory.procedure(procedure);
  }

  @Patch(':procedure')
  @Allow('state.write')
  @ApiOperation({ summary: 'Edit a procedure, for all dates or from one' })
  edit(
    @Caller() actor: Actor,
    @Param() { procedure }: ProcedurePath,
    @Body() body: ProcedureEdit,
  ): Promise<Written<Procedure>> {
    return this.directory.editProcedure(actor, procedure, body);
  }
}
