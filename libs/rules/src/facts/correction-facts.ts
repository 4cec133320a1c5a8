import type { FactList } from './fact';

const CORRECTION_ACTIONS = [
  'hold',
  'release',
  'correct',
  'deny',
  'reverse',
  'refresh',
  'reprocess',
  'notify',
  'replace',
  'withdraw',
  'payUnderPlan',
  'annotate',
  'stateReversal',
  'reinstate',
  'reenter',
] as const;

export const CORRECTION_FACTS = {
  action: [
    CORRECTION_ACTIONS,
    "What is being done. `replace` and `withdraw` are the provider's; `annotate` moves no money. A re-entry is `deny` or `reverse`, and `reenter` only where nothing is left to take back",
  ],
  claimNumber: ['text', "The claim's number"],
  funding: [['MCD', 'NON'], "The claim's funding"],
  finalized: ['flag', 'The claim is finalized or paid'],
  denied: ['flag', 'The claim is denied'],
  deniedAsDuplicate: ['flag', 'The claim is denied as a duplicate'],
  duplicateFreed: ['flag', 'It is, but the cause is gone, and deciding it again would end that denial'],
  closedByStaff: ['flag', 'Staff denied the claim, or reversed it with no split'],
  reentered: ['flag', 'A claim for another client or date has taken its place'],
  newDenial: ['text', 'The reason for which the claim would be denied after the action, if it would'],
  reversed: ['flag', 'The claim has a reversal'],
  reversedByState: ['flag', 'That reversal followed a rejection by the state'],
  hasSplit: ['flag', 'The claim has a split'],
  withdrawn: ['flag', 'The provider withdrew the line'],
  stateStatus: [
    ['sent', 'paid', 'rejected', 'takenBack'],
    'Where the claim stands with the state, once it has been sent',
  ],
  reason: ['text', 'The reason given'],
  fittingReasons: ['text', 'The reasons that fit this action and funding'],
  reasonFitsAction: ['flag', 'The reason is one for this action, or the action takes none'],
  reasonFitsFunding: ['flag', "The reason matches the claim's funding"],
  reasonFitsChange: ['flag', 'The value that the reason names is among those that change'],
  placeChanged: ['flag', 'The place of service changes'],
  onlyPlaceChanged: ['flag', 'No other value changes'],
  oldPlace: ['text', 'The place of service before'],
  newPlace: ['text', 'The place of service after'],
  forNoResponse: ['flag', 'The reason is that the provider did not answer'],
  noticeSent: ['flag', 'The board sent a correction form'],
  noticeAnswered: ['flag', "The provider's answer is on file"],
  daysSinceNotice: ['number', 'Days since that form was sent'],
  holdCount: ['number', 'The hold reasons that the claim would carry'],
  writesReversal: ['flag', 'The action takes a payment back'],
  makesMedicaidClaim: ['flag', 'The action makes a payable Medicaid split or linked new claim'],
  daysOldAtState: [
    'number',
    'Days from its service to the day it could reach the state. None when it asks for no more than the state has paid',
  ],
  medicaidEnded: ['flag', 'No Medicaid plan covers the service date any more'],
} as const satisfies FactList;

export const MISMATCH_FACTS = {
  planMatchesEligibility: ['flag', "The claim's plan is the one that now covers its date"],
  companyMatchesPlan: ['flag', "The claim's company is that of its own plan's board"],
  securityCodeMatchesPlan: ['flag', "The claim's security code is its own plan's"],
} as const satisfies FactList;

export const WORKLIST_FACTS = {
  held: ['flag', 'The claim is held'],
  daysHeld: ['number', 'Days since it was held'],
  noticeSent: CORRECTION_FACTS.noticeSent,
  daysSinceNotice: CORRECTION_FACTS.daysSinceNotice,
  duplicateFreed: ['flag', 'The claim is denied as a duplicate, and a refresh would now pay it'],
  answerOnFile: CORRECTION_FACTS.noticeAnswered,
  conflictChanged: ['flag', 'Another claim has come or gone, and a conflict with it now decides this one otherwise'],
} as const satisfies FactList;
