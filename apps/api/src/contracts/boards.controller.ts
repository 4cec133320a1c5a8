import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import { type Board, DirectoryService } from '#contracts';
import type { Written } from '#reference';
import type { Page } from '#database';
import { Allow, Caller } from '../http/access.guard';
import { PageQuery } from '../http/fields';
import { BoardEdit, BoardPath, NewBoard } from './contracts.dto';

@ApiTags('Boards')
@Controller('v1/boards')
export class BoardsController {
  constructor(private readonly directory: DirectoryService) {}

  @Get()
  @Allow('reference.read')
  @ApiOperation({ summary: 'List boards' })
  list(@Caller() actor: Actor, @Query() query: PageQuery): Promise<Page<Board>> {
    return this.directory.boards(actor, query);
  }

  @Post()
  @Allow('state.write')
  @ApiOperation({ summary: 'Add a board' })
  add(@Caller() actor: Actor, @Body() body: NewBoard): Promise<Written<Board>> {
    return this.directory.addBoard(actor, body);
  }

  @Get(':board')
  @Allow('reference.read')
  @ApiOperation({ summary: 'Show a board' })
  show(@Caller() actor: Actor, @Param() { board }: BoardPath): Promise<Board> {
    return this.directory.board(actor, board);
  }

  @Patch(':board')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Edit a board. Only the state changes its bank details' })
  edit(@Caller() actor: Actor, @Param() { board }: BoardPath, @Body() body: BoardEdit): Promise<Written<Board>> {
    return this.directory.editBoard(actor, board, body);
  }
}
