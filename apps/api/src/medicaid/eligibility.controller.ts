import { Body, Controller, Get, HttpCode, Post, Query, Req } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import type { Actor } from '#access';
import type { Page } from '#database';
import {
  type Acceptance,
  type ControlTotals,
  type EligibilityCase,
  EligibilityCaseService,
  EligibilityFileService,
  type MemberFix,
  MemberFixService,
} from '#medicaid';
import { Allow, Caller } from '../http/access.guard';
import { TakesFile, withBody } from '../http/upload';
import { AcceptBody, MatchBody, MedicaidListQuery, StateFileQuery } from './medicaid.dto';

@ApiTags('Medicaid')
@Controller('v1/medicaid/eligibility')
export class StateEligibilityController {
  constructor(
    private readonly file: EligibilityFileService,
    private readonly cases: EligibilityCaseService,
    private readonly fixes: MemberFixService,
  ) {}

  @Post()
  @Allow('members.write')
  @HttpCode(200)
  @ApiOperation({ summary: "Match the state's eligibility file, CSV or .xlsx, to members. It needs statewide access" })
  @TakesFile('text/csv')
  import(
    @Caller() actor: Actor,
    @Query() { name = 'The upload', preview }: StateFileQuery,
    @Req() request: Request,
  ): Promise<ControlTotals> {
    return withBody(request, name, (source) => this.file.import(actor, source, { preview }));
  }

  @Get('cases')
  @Allow('members.read')
  @ApiOperation({ summary: "List the people in the state's file whom staff must look at" })
  listCases(@Caller() actor: Actor, @Query() query: MedicaidListQuery): Promise<Page<EligibilityCase>> {
    return this.cases.list(actor, query);
  }

  @Post('matches')
  @Allow('members.write')
  @HttpCode(204)
  @ApiOperation({ summary: "Say whether a person in the state's file is a member" })
  decide(@Caller() actor: Actor, @Body() { medicaidId, uci, samePerson }: MatchBody): Promise<void> {
    return this.cases.decide(actor, medicaidId, uci, samePerson);
  }

  @Get('members')
  @Allow('members.read')
  @ApiOperation({ summary: "List the changes that would bring members into line with the state's file" })
  listFixes(@Caller() actor: Actor, @Query() query: MedicaidListQuery): Promise<Page<MemberFix>> {
    return this.fixes.list(actor, query);
  }

  @Post('accept')
  @Allow('members.write')
  @HttpCode(200)
  @ApiOperation({ summary: "Make members' changes, and preview or apply what that does to their claims" })
  accept(@Caller() actor: Actor, @Body() body: AcceptBody): Promise<Acceptance> {
    return this.fixes.accept(actor, body);
  }
}
