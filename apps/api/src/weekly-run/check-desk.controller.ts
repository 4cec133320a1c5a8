import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import type { ChangedPayments } from '#payables';
import { CheckDeskService } from '#weekly-run';
import { Allow, Caller } from '../http/access.guard';
import { PaymentPath, RenumberBody, WhyBody } from '../payables/payables.dto';

@ApiTags('Payments')
@Controller('v1/payments/:payment')
export class CheckDeskController {
  constructor(private readonly desk: CheckDeskService) {}

  @Post('void')
  @Allow('payments.run')
  @HttpCode(200)
  @ApiOperation({ summary: "Cancel a payment whose 835 is not issued, with that provider's later ones" })
  void(@Caller() actor: Actor, @Param() { payment }: PaymentPath, @Body() { note }: WhyBody): Promise<ChangedPayments> {
    return this.desk.void(actor, payment, note);
  }

  @Post('renumber')
  @Allow('payments.run')
  @HttpCode(200)
  @ApiOperation({ summary: 'Mend a mistyped check number, or record the reissue of a lost check' })
  renumber(
    @Caller() actor: Actor,
    @Param() { payment }: PaymentPath,
    @Body() body: RenumberBody,
  ): Promise<ChangedPayments> {
    return this.desk.renumber(actor, payment, body);
  }
}
