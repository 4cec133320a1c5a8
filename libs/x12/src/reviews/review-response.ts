import type { Units } from '#kernel';
import { MAX_UNITS } from '../guides/element-check';
import { beginResponse, type ResponseHeader, writeBirthDate, writeParty, writeTraces } from '../inquiries/parties';
import type { DateRange } from '../reading/segment';
import type { InterchangeWriter } from '../writing/interchange-writer';
import { x12Period, x12Text, x12Units } from '../writing/segment-text';
import type { Quantity } from './delivery-pattern';
import type { RequestedService, ReviewRequest } from './review-request';

export const REVIEW_GUIDE = '005010X217';

/** Certified in full or in part, denied, pending, modified, cancelled. */
export type ReviewAction = 'A1' | 'A2' | 'A3' | 'A4' | 'A6' | 'C';

export interface ReviewDecision extends DateRange {
  action: ReviewAction;
  authorizationNumber: string;
  /** HCR03. */
  reason: string | null;
  procedure: string;
  units: Units;
  message: string | null;
}

/** An AAA, and the level at which it stands. `service` counts from 0. */
export interface ReviewRejection {
  about: 'requester' | 'member' | 'event' | { service: number };
  code: string;
  message: string;
}

export interface ReviewHeader extends ResponseHeader {
  /** No later response will follow. */
  final: boolean;
}

/** One 278 response set, written into an open HI group. */
export class ReviewResponse {
  private readonly sourceLevel: number;

  constructor(
    private readonly writer: InterchangeWriter,
    header: ReviewHeader,
  ) {
    const codes = { structure: '0007', purpose: '11', type: header.final ? '18' : '19', source: 'X3' };
    this.sourceLevel = beginResponse(writer, '278', header, codes);
  }

  /** Give a decision for each service, or else the rejections. */
  add(request: ReviewRequest, decisions: readonly ReviewDecision[], rejections: readonly ReviewRejection[] = []): void {
    const { writer } = this;
    const ofService = (index: number) =>
      rejections.filter(({ about }) => typeof about === 'object' && about.service === index);
    const of = (level: ReviewRejection['about']) => rejections.filter(({ about }) => about === level);
    const requesterLevel = writer.addLevel(this.sourceLevel, '21', true);
    writeParty(writer, request.requester);
    this.reject(of('requester'));
    const memberLevel = writer.addLevel(requesterLevel, '22', true);
    writeParty(writer, request.member);
    this.reject(of('member'));
    writeBirthDate(writer, request.member);

    const eventLevel = writer.addLevel(memberLevel, 'EV', true);
    writeTraces(writer, request.traces);
    this.reject(of('event'));
    writer.add('UM', ...request.review);
    this.explain(rejections.filter(({ about }) => typeof about === 'string').map(({ message }) => message));
    request.services.forEach((service, index) => {
      writer.addLevel(eventLevel, 'SS', false);
      writeTraces(writer, service.traces);
      this.reject(ofService(index));
      const decision = decisions[index];
      if (decision) this.addDecision(decision, service);
      else this.addService(service.procedureCode, service, service.quantity, service.period, '472');
      this.explain(decision ? [decision.message] : ofService(index).map(({ message }) => message));
    });
  }

  private addDecision(decision: ReviewDecision, service: RequestedService): void {
    const { action, authorizationNumber, reason, procedure, units } = decision;
    const isCertified = ['A1', 'A2', 'A6'].includes(action);
    // The guide keeps HCR02 for what is certified. Otherwise the number is only an administrative reference.
    this.writer.add('HCR', action, isCertified ? authorizationNumber : null, reason);
    if (!isCertified) this.writer.add('REF', 'NT', authorizationNumber);
    const procedureCode = procedure === service.revenueCode ? '' : procedure;
    const quantity: Quantity = { amount: units, measure: 'units' };
    this.addService(procedureCode, service, quantity, decision, ...(isCertified ? ['472', '007'] : ['472']));
  }

  private addService(
    procedureCode: string,
    { modifiers, revenueCode }: RequestedService,
    quantity: Quantity | null,
    period: DateRange | null,
    ...dateKinds: string[]
  ): void {
    if (period) for (const kind of dateKinds) this.writer.add('DTP', kind, ...x12Period(period.from, period.to));
    const procedure = procedureCode ? ['HC', x12Text(procedureCode, 48), ...modifiers] : null;
    // An SV2 has no code for minutes.
    const measure = quantity?.measure === 'units' ? 'UN' : revenueCode ? null : 'MJ';
    const count = quantity && measure && quantity.amount <= MAX_UNITS ? [measure, x12Units(quantity.amount)] : [];
    if (revenueCode) this.writer.add('SV2', x12Text(revenueCode, 48), procedure, '', ...count);
    else if (procedure) this.writer.add('SV1', procedure, '', ...count);
  }

  private reject(rejections: readonly ReviewRejection[]): void {
    for (const code of new Set(rejections.map((rejection) => rejection.code)))
      this.writer.add('AAA', 'N', '', code, 'C');
  }

  private explain(messages: (string | null)[]): void {
    const text = x12Text(messages.join(' '), 264);
    if (text) this.writer.add('MSG', text);
  }
}
