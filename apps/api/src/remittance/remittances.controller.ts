import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import type { Actor } from '#access';
import type { Page } from '#database';
import { RemittanceService, type RemittanceView } from '#remittance';
import { Allow, Caller } from '../http/access.guard';
import { sendDocument } from '../http/download';
import { PaymentPath } from '../payables/payables.dto';
import { AdviceQuery, RemittanceQuery } from './remittance.dto';

@ApiTags('Remittances')
@Controller('v1/remittances')
export class RemittancesController {
  constructor(private readonly remittances: RemittanceService) {}

  @Get()
  @Allow('remittances.read')
  @ApiOperation({ summary: 'List issued 835s, newest first' })
  list(@Caller() actor: Actor, @Query() query: RemittanceQuery): Promise<Page<RemittanceView>> {
    return this.remittances.list(actor, query);
  }

  @Get(':payment')
  @Allow('remittances.read')
  @ApiOperation({ summary: "Show a payment's remittance" })
  show(@Caller() actor: Actor, @Param() { payment }: PaymentPath): Promise<RemittanceView> {
    return this.remittances.show(actor, payment);
  }

  @Get(':payment/835')
  @Allow('remittances.read')
  @ApiOperation({ summary: 'Download the 835, byte for byte as it was issued' })
  @ApiProduces('application/edi-x12')
  async x12(@Caller() actor: Actor, @Param() { payment }: PaymentPath, @Res() response: Response): Promise<void> {
    await sendDocument(response, await this.remittances.document(actor, payment, '835'));
  }

  @Get(':payment/advice')
  @Allow('remittances.read')
  @ApiOperation({ summary: 'Get the remittance advice as a printable page, CSV or JSON' })
  @ApiProduces('text/html', 'text/csv', 'application/json')
  async advice(
    @Caller() actor: Actor,
    @Param() { payment }: PaymentPath,
    @Query() { format }: AdviceQuery,
    @Res() response: Response,
  ): Promise<void> {
    await sendDocument(response, await this.remittances.document(actor, payment, 'advice', format));
  }

  @Get(':payment/reversals')
  @Allow('remittances.read')
  @ApiOperation({ summary: 'Download the reversal report, where the payment has reversals' })
  @ApiProduces('text/plain')
  async reversals(@Caller() actor: Actor, @Param() { payment }: PaymentPath, @Res() response: Response): Promise<void> {
    await sendDocument(response, await this.remittances.document(actor, payment, 'reversals'));
  }
}
