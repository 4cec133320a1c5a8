import { Injectable } from '@nestjs/common';
import type { Procedure } from '#contracts';
import { badSetting, Settings } from '#kernel';

/** Mental health, or alcohol and drug addiction. */
export type ServiceSystem = Exclude<Procedure['system'], 'ANY'>;

const TRADING_ID = { pattern: /^[A-Za-z0-9-]{2,15}$/, expected: '2 to 15 letters or digits' };
const NPI = { pattern: /^\d{10}$/, expected: 'an NPI of ten digits' };
const DIAGNOSIS = { pattern: /^[A-Z]\d[0-9A-Z]{1,5}$/, expected: 'an ICD-10 code without its dot' };

/** How the state Medicaid agency knows us, and we it. The defaults are placeholders that make a valid file. */
@Injectable()
export class StateSettingsService {
  readonly senderId: string;
  readonly receiverId: string;
  readonly payerName: string;
  readonly billingNumbers: Record<ServiceSystem, string>;
  /** A regular expression that the whole of a good Medicaid id matches. */
  readonly medicaidIdPattern: string;
  readonly medicaidIdCheck: RegExp;
  /** An 837P must have a diagnosis, even for a procedure that needs none. */
  readonly fallbackDiagnosis: string;
  /** How long the state may take to answer before staff are told. */
  readonly answerDays: number;
  /** The settings for ids that nobody has given. */
  readonly placeholders: string[];

  constructor(settings: Settings) {
    this.placeholders = ['SENDER_ID', 'RECEIVER_ID', 'MH_BILLING_NPI', 'AD_BILLING_NPI']
      .map((name) => `CLAIMBOARD_STATE_${name}`)
      .filter((name) => !settings.optional(name));
    this.senderId = settings.text('CLAIMBOARD_STATE_SENDER_ID', 'CLAIMBOARD', TRADING_ID);
    this.receiverId = settings.text('CLAIMBOARD_STATE_RECEIVER_ID', 'MEDICAID', TRADING_ID);
    this.payerName = settings.text('CLAIMBOARD_STATE_NAME', 'STATE MEDICAID AGENCY');
    this.billingNumbers = {
      MH: settings.text('CLAIMBOARD_STATE_MH_BILLING_NPI', '1999999018', NPI),
      AD: settings.text('CLAIMBOARD_STATE_AD_BILLING_NPI', '1999999026', NPI),
    };
    this.fallbackDiagnosis = settings.text('CLAIMBOARD_STATE_DIAGNOSIS', 'R69', DIAGNOSIS);
    this.answerDays = settings.integer('CLAIMBOARD_STATE_ANSWER_DAYS', 90, 1, 3650);
    this.medicaidIdPattern = `^(?:${settings.text('CLAIMBOARD_MEDICAID_ID_PATTERN', '[0-9]{12}')})$`;
    try {
      this.medicaidIdCheck = new RegExp(this.medicaidIdPattern);
    } catch {
      throw badSetting('CLAIMBOARD_MEDICAID_ID_PATTERN', 'a regular expression');
    }
  }
}
