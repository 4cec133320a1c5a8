import { Body, Controller, Get, HttpCode, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { Page } from '#database';
import {
  type ReasonView,
  type RuleChange,
  ruleChangeOf,
  type RuleExport,
  type RuleHistory,
  type RuleLoad,
  RuleLoadingService,
  RuleQueryService,
  type RuleSetView,
  type RuleVocabulary,
  ruleVocabulary,
  type VersionDifferences,
} from '#rules';
import { Allow, Caller } from '../http/access.guard';
import { KnownBoardPipe } from './known-board.pipe';
import { BoardQuery, DifferencesQuery, RestoreBody, RuleFilesBody, RuleSetQuery } from './rules.dto';

@ApiTags('Rules')
@Controller('v1')
export class RulesController {
  constructor(
    private readonly reader: RuleQueryService,
    private readonly loader: RuleLoadingService,
  ) {}

  @Get('rules')
  @Allow('rules.read')
  @ApiOperation({ summary: 'Show the rules in force, or a version of them, in plain words' })
  show(@Caller() actor: Actor, @Query(KnownBoardPipe) query: RuleSetQuery): Promise<RuleSetView> {
    return this.reader.show(actor, query);
  }

  @Get('reasons')
  @Allow('self.read')
  @ApiOperation({ summary: 'List the reason codes, with what staff may give each for and its 835 codes' })
  async reasons(@Caller() actor: Actor, @Query(KnownBoardPipe) query: RuleSetQuery): Promise<Page<ReasonView>> {
    return { items: await this.reader.reasons(actor, query), next: null };
  }

  @Get('rules/vocabulary')
  @Allow('rules.read')
  @ApiOperation({ summary: 'List the stages, facts, events and operators that a rule can use' })
  vocabulary(): RuleVocabulary {
    return ruleVocabulary();
  }

  @Get('rules/export')
  @Allow('rules.read')
  @ApiOperation({ summary: 'Export the rules as the files that check, try and load take' })
  export(@Caller() actor: Actor, @Query(KnownBoardPipe) query: RuleSetQuery): Promise<RuleExport> {
    return this.reader.export(actor, query);
  }

  @Get('rules/versions')
  @Allow('rules.read')
  @ApiOperation({ summary: 'List the versions of the rules, newest first' })
  versions(@Caller() actor: Actor, @Query(KnownBoardPipe) { board }: BoardQuery): Promise<RuleHistory> {
    return this.reader.history(actor, board);
  }

  @Get('rules/differences')
  @Allow('rules.read')
  @ApiOperation({ summary: 'Show what differs between two versions' })
  differences(@Caller() actor: Actor, @Query(KnownBoardPipe) query: DifferencesQuery): Promise<VersionDifferences> {
    return this.reader.compare(actor, query.older, { board: query.board, version: query.newer });
  }

  @Post('rules/check')
  @HttpCode(200)
  @Allow('rules.read')
  @ApiOperation({ summary: 'Check rule files and show how they differ from the rules in force' })
  async check(@Caller() actor: Actor, @Body(KnownBoardPipe) body: RuleFilesBody): Promise<RuleChange> {
    return ruleChangeOf(await this.loader.propose(actor, body.files, body));
  }

  @Post('rules/load')
  @HttpCode(200)
  @Allow('rules.write')
  @ApiOperation({ summary: 'Check rule files and put them in force', description: 'Only an admin loads statewide.' })
  load(@Caller() actor: Actor, @Body(KnownBoardPipe) body: RuleFilesBody): Promise<RuleLoad> {
    return this.loader.load(actor, body.files, body);
  }

  @Post('rules/restore')
  @HttpCode(200)
  @Allow('rules.write')
  @ApiOperation({ summary: "Go back to the board's own changes, or the state's, as they were in a version" })
  restore(@Caller() actor: Actor, @Body(KnownBoardPipe) body: RestoreBody): Promise<RuleLoad> {
    return this.loader.restore(actor, body.version, body);
  }
}
