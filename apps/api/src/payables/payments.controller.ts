import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import type { Actor } from '#access';
import type { Page } from '#database';
import { type PaymentDetail, PaymentService, type PaymentView, RegisterService, type RegisterView } from '#payables';
import { Allow, Caller } from '../http/access.guard';
import { sendDocument } from '../http/download';
import { PaymentPath, PaymentQuery, RegisterPath, RegisterQuery } from './payables.dto';

@ApiTags('Payments')
@Controller('v1')
export class PaymentsController {
  constructor(
    private readonly payments: PaymentService,
    private readonly registers: RegisterService,
  ) {}

  @Get('payments')
  @Allow('payments.read')
  @ApiOperation({ summary: 'List payments, newest first' })
  list(@Caller() actor: Actor, @Query() query: PaymentQuery): Promise<Page<PaymentView>> {
    return this.payments.list(actor, query);
  }

  @Get('payments/:payment')
  @Allow('payments.read')
  @ApiOperation({ summary: 'Show a payment, with its new numbers and its void' })
  show(@Caller() actor: Actor, @Param() { payment }: PaymentPath): Promise<PaymentDetail> {
    return this.payments.show(actor, payment);
  }

  @Get('registers')
  @Allow('payments.read')
  @ApiOperation({ summary: 'List check registers, newest first' })
  listRegisters(@Caller() actor: Actor, @Query() query: RegisterQuery): Promise<Page<RegisterView>> {
    return this.registers.list(actor, query);
  }

  @Get('registers/:register')
  @Allow('payments.read')
  @ApiOperation({ summary: 'Show a check register, with its totals by ledger reference' })
  showRegister(@Caller() actor: Actor, @Param() { register }: RegisterPath): Promise<RegisterView> {
    return this.registers.show(actor, register);
  }

  @Get('registers/:register/csv')
  @Allow('payments.read')
  @ApiOperation({ summary: 'Download a check register for the auditor to fill in' })
  @ApiProduces('text/csv')
  async sheet(@Caller() actor: Actor, @Param() { register }: RegisterPath, @Res() response: Response): Promise<void> {
    await sendDocument(response, (await this.registers.documents(actor, register)).sheet);
  }

  @Get('registers/:register/page')
  @Allow('payments.read')
  @ApiOperation({ summary: 'Open a check register as a printable page' })
  @ApiProduces('text/html')
  async page(@Caller() actor: Actor, @Param() { register }: RegisterPath, @Res() response: Response): Promise<void> {
    await sendDocument(response, (await this.registers.documents(actor, register)).page);
  }
}
