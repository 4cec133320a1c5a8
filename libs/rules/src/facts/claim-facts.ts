import type { FactList } from './fact';

export const FUNDING_FACTS = {
  board: ['text', "The board of the member's plan, or else the receiving board"],
  upi: ['text', "The provider's UPI"],
  plan: ['text', 'The plan that covers the service date'],
  lineOfBusiness: [['MCD', 'NON'], "That plan's line of business"],
  serviceDate: ['date', 'The date of service, or the first day of a stay'],
  daysOld: [
    'number',
    'Days from the last day of service, or of a whole stay, to the received date. A re-entered claim or a shortened stay counts to that of its original',
  ],
  age: ['number', "The member's age on the service date"],
  pseudoMember: ['flag', 'The member stands for no one client'],
  institutional: ['flag', 'The line came on an 837I'],
  procedure: ['text', 'The procedure code'],
  procedureKnown: ['flag', 'The procedure is in the procedure list'],
  system: [
    ['MH', 'AD'],
    "The procedure's system: mental health or addiction. For one of `ANY`, that of the line's diagnoses",
  ],
  crisis: ['flag', 'The procedure is a crisis service'],
  unitMinutes: ['number', 'The minutes in one unit of the procedure'],
  modifier: ['text', 'The first modifier'],
  medicaidModifier: ['flag', 'Medicaid covers the procedure always, or with the first modifier'],
  place: ['text', 'The place of service'],
  units: ['number', 'The units billed'],
  billed: ['money', 'The amount billed'],
} as const satisfies FactList;

export const PRICING_FACTS = {
  ...FUNDING_FACTS,
  funding: [['MCD', 'NON'], 'Whose money pays'],
  outOfCounty: ['flag', "The member's board is not the receiving board"],
  hasContract: ['flag', 'The provider has a contract for that funding and date'],
} as const satisfies FactList;

export const SUSPICIONS = ['namesClaim', 'sameLine', 'staffDecided', 'otherStay'] as const;

export const ADJUDICATION_FACTS = {
  ...PRICING_FACTS,
  coverage: [['covered', 'before', 'after', 'gap'], "Where the service date lies among the member's spans"],
  partlyCovered: ['flag', "The member's plan covers only some days of a stay"],
  billsDischargeDay: ['flag', 'The units of a stay include the day of discharge'],
  duplicate: ['flag', 'A payable claim has the same provider, member, date, procedure and modifiers'],
  duplicateOf: ['text', "That claim's number"],
  resent: ['flag', 'An earlier file brought the same line'],
  resentOf: ['text', "That line's claim number"],
  suspicion: [
    SUSPICIONS,
    'Why the line may repeat another: as an original it names a live claim in `REF*F8`; a claim from another file has its control numbers, date and procedure; staff denied the same service, or corrected a value that it has again; or a stay with another provider or procedure pays for one of its days',
  ],
  suspectOf: ['text', "That other claim's number"],
  modifierCheck: [['fits', 'missing', 'unlisted'], "How the first modifier stands to the procedure's list"],
  diagnosisRequired: ['flag', 'The procedure needs a diagnosis'],
  diagnosisWellFormed: ['flag', 'The principal diagnosis is shaped like a code of the service date'],
  hasRate: ['flag', 'The contract has a rate for the procedure on every day billed'],
  allowed: ['money', 'The lesser of the amount billed and rate times units'],
  authorizationRequired: ['flag', 'The procedure needs an authorization'],
  authorized: ['flag', 'An approved authorization covers the service'],
  overAuthorization: ['flag', 'The units go past what is left of the authorization'],
  unitsWithinAuthorization: ['number', 'The units that the authorization has room for'],
  overDailyLimit: ['flag', 'The units go past what is left of a daily limit'],
  unitsWithinDailyLimit: ['number', 'The units that the daily limits have room for'],
  overYearlyLimit: ['flag', 'The units go past what is left of a yearly limit'],
  unitsWithinYearlyLimit: ['number', 'The units that the yearly limits have room for'],
  overOtherLimit: ['flag', 'The service goes past what is left of a limit for a week, a month or a lifetime'],
  unitsWithinOtherLimits: ['number', 'The units that those limits have room for'],
  holdingLimit: [['day', 'year', 'otherPeriod'], 'The period of a limit that the service goes past, and that says to hold'],
  unauthorizedPastLimit: ['flag', 'The service goes past a limit that asks for an authorization, and none has room'],
  excluded: ['flag', 'A conflict excludes the procedure on a day when another is payable'],
  lacksPrimary: ['flag', 'A conflict requires another procedure on the same day, and none is payable'],
  otherPayerMissing: [
    'flag',
    'The board is not the first payer, and the claim does not say what each earlier one paid',
  ],
  otherPayerDenial: [
    'text',
    'The adjustment reason with which an earlier payer denied the line, unless it left that to the client',
  ],
  clientOwes: ['money', 'What the last payer left the client owing, where it priced the line and its figures balance'],
  overClientOwes: ['flag', 'The allowed amount less what other payers paid is more than the client owes'],
  birthDateDiffers: ['flag', "A birth date was sent, and it is not the member's"],
  nameDiffers: ['flag', "A name was sent, and it is not the member's"],
  npiFailsCheck: ['flag', 'An NPI was sent, and it fails its check digit'],
} as const satisfies FactList;
