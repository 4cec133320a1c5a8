import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiOperation, ApiTags, IntersectionType, OmitType, PartialType } from '@nestjs/swagger';
import type { Actor } from '#access';
import { valuesIn } from '#claims';
import {
  type ActionReport,
  StaffActionService,
  type ReprocessReport,
  ReprocessingService,
  STAFF_ACTIONS,
  type StaffAction,
} from '#corrections';
import type { Job } from '#jobs';
import { invalid } from '#kernel';
import { ClaimFilterQuery } from '../claims/claims.dto';
import { Allow, Caller } from '../http/access.guard';
import { ChoiceField, FlagField, IdField } from '../http/fields';
import { AsJob } from '../http/job-reply';
import {
  ClaimNumbersBody,
  ClientAndDateBody,
  IntentionalBody,
  PlanBody,
  ReasonBody,
  RefreshBody,
  ValuesBody,
} from './corrections.dto';

const ActionFields = IntersectionType(
  ReasonBody,
  ValuesBody,
  ClientAndDateBody,
  RefreshBody,
  PlanBody,
  IntentionalBody,
);

class BulkActionBody extends IntersectionType(ClaimNumbersBody, PartialType(OmitType(ActionFields, ['revision']))) {
  @ChoiceField(STAFF_ACTIONS, { description: 'The other fields are those of its route for one claim' })
  action!: StaffAction['action'];
}

class ReprocessBody extends ClaimFilterQuery {
  @IdField({ optional: true, listOf: 10_000, description: 'Only these members' }) ucis?: string[];
  @FlagField({ optional: true, description: 'Without it, this is a preview' }) apply?: boolean;
  @FlagField({ optional: true, description: "Use today's rules" }) currentRules?: boolean;
}

const COMMON_FIELDS = ['action', 'claimNumbers', 'preview', 'note'];
const OWN_FIELDS: Partial<Record<StaffAction['action'], (keyof BulkActionBody)[]>> = {
  hold: ['reason'],
  deny: ['reason'],
  reverse: ['reason'],
  correct: ['reason', 'units', 'billed', 'procedure', 'modifiers', 'place', 'otherCarrier', 'diagnosis'],
  reenter: ['reason', 'uci', 'serviceDate'],
  refresh: ['currentRules'],
  payUnderPlan: ['plan'],
  markIntentional: ['clear'],
};

/** `units` sent with a hold would otherwise be dropped, and the caller would think them corrected. */
function refuseStrayFields(body: BulkActionBody): void {
  const known: string[] = [...COMMON_FIELDS, ...(OWN_FIELDS[body.action] ?? [])];
  const [stray] = Object.entries(body).find(([name, value]) => value !== undefined && !known.includes(name)) ?? [];
  if (stray !== undefined) throw invalid(`${body.action} takes no ${stray}.`);
}

function actionIn(body: BulkActionBody): StaffAction {
  refuseStrayFields(body);
  const { action, currentRules, uci, serviceDate, clear } = body;
  const needed = (field: 'reason' | 'plan'): string => {
    if (body[field] === undefined) throw invalid(`${action} needs a ${field}.`);
    return body[field];
  };
  switch (action) {
    case 'hold':
    case 'deny':
    case 'reverse':
      return { action, reason: needed('reason') };
    case 'correct':
      return { action, reason: needed('reason'), values: valuesIn(body) };
    case 'reenter':
      return { action, reason: needed('reason'), uci, serviceDate };
    case 'refresh':
      return { action, currentRules };
    case 'payUnderPlan':
      return { action, plan: needed('plan') };
    case 'markIntentional':
      return { action, clear };
    default:
      return { action };
  }
}

@ApiTags('Corrections')
@Controller('v1')
export class BulkActionsController {
  constructor(
    private readonly corrections: StaffActionService,
    private readonly reprocessing: ReprocessingService,
  ) {}

  @Post('claim-actions')
  @HttpCode(200)
  @Allow('claims.write')
  @ApiOperation({ summary: 'Take one action on many claims, and say for each what happened' })
  act(@Caller() actor: Actor, @Body() body: BulkActionBody): Promise<ActionReport> {
    return this.corrections.act(actor, body.claimNumbers, actionIn(body), body);
  }

  @Post('reprocess')
  @Allow('claims.write')
  @AsJob('Decide stored claims again on current reference data')
  reprocess(@Caller() actor: Actor, @Body() body: ReprocessBody): Promise<Job<ReprocessReport>> {
    return this.reprocessing.start(actor, body);
  }
}
