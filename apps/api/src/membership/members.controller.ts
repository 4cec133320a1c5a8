import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { FormerRecord, Written } from '#reference';
import type { Page } from '#database';
import {
  type LikelyDuplicates,
  type Member,
  MemberMergeService,
  MemberService,
  MemberSearchService,
  type MemberSummary,
  type MemberView,
  type MergeResult,
  type SpanView,
  type UnmergeResult,
} from '#membership';
import { Allow, Caller } from '../http/access.guard';
import { HistoryQuery } from '../reference/reference.dto';
import {
  MemberEdit,
  MemberPath,
  MemberQuery,
  MergeBody,
  NewMember,
  NewSpan,
  Person,
  SpanPath,
  UnmergeBody,
} from './membership.dto';

@ApiTags('Members')
@Controller('v1/members')
export class MembersController {
  constructor(
    private readonly members: MemberService,
    private readonly search: MemberSearchService,
    private readonly merges: MemberMergeService,
  ) {}

  @Get()
  @Allow('members.read')
  @ApiOperation({ summary: 'Search members, in order of name' })
  list(@Caller() actor: Actor, @Query() query: MemberQuery): Promise<Page<MemberSummary>> {
    return this.search.find(actor, query);
  }

  @Post()
  @Allow('members.write')
  @ApiOperation({ summary: 'Enroll a member. A likely duplicate answers 409 until it is confirmed' })
  enroll(@Caller() actor: Actor, @Body() { notDuplicate, ...person }: NewMember): Promise<Written<MemberView>> {
    return this.members.enroll(actor, person, { notDuplicate });
  }

  @Post('duplicates')
  @HttpCode(200)
  @Allow('members.write')
  @ApiOperation({ summary: 'Find members who may be this person' })
  duplicates(@Caller() actor: Actor, @Body() person: Person): Promise<LikelyDuplicates> {
    return this.members.likelyDuplicates(actor, person);
  }

  @Get(':uci')
  @Allow('members.read')
  @ApiOperation({ summary: 'Show a member and the spans in force' })
  show(@Caller() actor: Actor, @Param() { uci }: MemberPath): Promise<MemberView> {
    return this.members.show(actor, uci);
  }

  @Patch(':uci')
  @Allow('members.write')
  @ApiOperation({ summary: 'Edit a member' })
  edit(@Caller() actor: Actor, @Param() { uci }: MemberPath, @Body() body: MemberEdit): Promise<Written<MemberView>> {
    return this.members.edit(actor, uci, body);
  }

  @Post(':uci/merge')
  @HttpCode(200)
  @Allow('members.write')
  @ApiOperation({ summary: 'Keep this member, and make another UCI of the same person its alias' })
  merge(@Caller() actor: Actor, @Param() { uci }: MemberPath, @Body() body: MergeBody): Promise<MergeResult> {
    return this.merges.merge(actor, uci, body.drop, body);
  }

  @Post(':uci/unmerge')
  @HttpCode(200)
  @Allow('members.write')
  @ApiOperation({ summary: 'Undo a merge: make this alias a member again' })
  unmerge(@Caller() actor: Actor, @Param() { uci }: MemberPath, @Body() body: UnmergeBody): Promise<UnmergeResult> {
    return this.merges.unmerge(actor, uci, body);
  }

  @Get(':uci/history')
  @Allow('members.read')
  @ApiOperation({ summary: 'Show a member as it stood before each change' })
  async history(@Caller() actor: Actor, @Param() { uci }: MemberPath): Promise<Page<FormerRecord<Member>>> {
    return { items: await this.members.history(actor, uci), next: null };
  }

  @Get(':uci/spans')
  @Allow('members.read')
  @ApiOperation({ summary: "List a member's spans" })
  spans(@Caller() actor: Actor, @Param() { uci }: MemberPath, @Query() query: HistoryQuery): Promise<Page<SpanView>> {
    return this.members.spans(actor, uci, query);
  }

  @Post(':uci/spans')
  @Allow('members.write')
  @ApiOperation({ summary: 'Add, change or end a span' })
  cover(@Caller() actor: Actor, @Param() { uci }: MemberPath, @Body() body: NewSpan): Promise<Written<Page<SpanView>>> {
    return this.members.cover(actor, uci, body);
  }

  @Delete(':uci/spans/:id')
  @Allow('members.write')
  @ApiOperation({ summary: 'Withdraw a span that was entered by mistake. It stays in history' })
  withdrawSpan(@Caller() actor: Actor, @Param() { uci, id }: SpanPath): Promise<Page<SpanView>> {
    return this.members.withdrawSpan(actor, uci, id);
  }
}
