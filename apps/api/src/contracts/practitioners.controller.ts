import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import { PractitionerService, type PractitionerView } from '#contracts';
import type { Page } from '#database';
import type { Written } from '#reference';
import { Allow, Caller } from '../http/access.guard';
import { RowPath } from '../reference/reference.dto';
import { NewPractitioner, PractitionerQuery } from './practitioners.dto';

@ApiTags('Providers')
@Controller('v1/practitioners')
export class PractitionersController {
  constructor(private readonly practitioners: PractitionerService) {}

  @Get()
  @Allow('reference.read')
  @ApiOperation({ summary: 'List practitioners and their levels' })
  list(@Query() query: PractitionerQuery): Promise<Page<PractitionerView>> {
    return this.practitioners.list(query);
  }

  @Post()
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add a practitioner. Changing or ending a level is for the state' })
  set(@Caller() actor: Actor, @Body() body: NewPractitioner): Promise<Written<Page<PractitionerView>>> {
    return this.practitioners.set(actor, body);
  }

  @Delete(':id')
  @Allow('state.write')
  @ApiOperation({ summary: 'Withdraw a row that was entered by mistake. It stays in history' })
  withdraw(@Caller() actor: Actor, @Param() { id }: RowPath): Promise<PractitionerView> {
    return this.practitioners.withdraw(actor, id);
  }
}
