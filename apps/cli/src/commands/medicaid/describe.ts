import type {
  EligibilityCase,
  MemberFix,
  Extract,
  ExtractError,
  ExtractResult,
  FfpAccount,
  GivenUp,
  PostedAnswer,
  StateItem,
} from '#medicaid';
import { type TextColumn, table } from '../../table';

export const MEDICAID = ['medicaid', "claim the federal share from the state, and work the state's files"] as const;

export const EXTRACT_COLUMNS: TextColumn<Extract>[] = [
  ['Extract', (extract) => extract.id, 'right'],
  ['Board', (extract) => extract.board],
  ['System', (extract) => extract.system],
  ['Sent', (extract) => extract.sentDate],
  ['Claims', (extract) => extract.claims, 'right'],
  ['Replacements', (extract) => extract.replacements, 'right'],
  ['Voids', (extract) => extract.voids, 'right'],
  ['Net', (extract) => extract.net, 'right'],
  ['Unanswered', (extract) => extract.unanswered, 'right'],
  ['Not received', (extract) => extract.notReceivedDate],
];

export const ERROR_COLUMNS: TextColumn<ExtractError>[] = [
  ['Claim', (error) => error.claimNumber],
  ['Board', (error) => error.board],
  ['UCI', (error) => error.uci],
  ['Service', (error) => error.serviceDate],
  ['Net', (error) => error.net, 'right'],
  ['Why it stays back', (error) => error.message],
];

export const ITEM_COLUMNS: TextColumn<StateItem>[] = [
  ['Item', (item) => item.id, 'right'],
  ['Board', (item) => item.board],
  ['Claim', (item) => item.claimNumber],
  ['Amount', (item) => item.amount, 'right'],
  ['Codes', (item) => item.codes.join(' ')],
  ['What happened', (item) => item.message],
];

export const ACCOUNT_COLUMNS: TextColumn<FfpAccount>[] = [
  ['Board', (account) => account.board],
  ['System', (account) => account.system],
  ['Claims', (account) => account.claims, 'right'],
  ['State paid', (account) => account.statePaid, 'right'],
  ['FFP received', (account) => account.received, 'right'],
  ['FFP owed', (account) => account.owed, 'right'],
  ['Net', (account) => account.net, 'right'],
];

export const CASE_COLUMNS: TextColumn<EligibilityCase>[] = [
  ['Medicaid id', (each) => each.medicaidId],
  ["State's name", (each) => `${each.lastName}, ${each.firstName}`],
  ['Born', (each) => each.birthDate],
  ['SSN ends', (each) => each.ssnEnding],
  ['From', (each) => each.from],
  ['To', (each) => each.to],
  ['Members', (each) => each.candidates.join(' ')],
  ['Why', (each) => each.message],
];

export const FIX_COLUMNS: TextColumn<MemberFix>[] = [
  ['UCI', (fix) => fix.uci],
  ['Name', (fix) => `${fix.lastName}, ${fix.firstName}`],
  ['Board', (fix) => fix.board],
  ['From', (fix) => fix.from],
  ['To', (fix) => fix.to],
  ['Plan now', (fix) => fix.currentPlan ?? 'none'],
  ['New plan', (fix) => fix.plan ?? 'name one'],
  ['Medicaid id', (fix) => fix.medicaidId],
  ['Claims', (fix) => fix.claims, 'right'],
];

export function describeExtracted({ extracts, errorCount, errors, written }: ExtractResult): string[] {
  return [
    ...(extracts.length > 0
      ? table(extracts, EXTRACT_COLUMNS.slice(0, -2))
      : ['No claim is ready to go to the state.']),
    ...(errorCount > 0
      ? ['', `Claims that stay back: ${errorCount}`, ...table(errors.slice(0, 10), ERROR_COLUMNS)]
      : []),
    ...written.map((path) => `Wrote ${path}`),
  ];
}

function describeApplied(changes: number): string[] {
  return changes > 0 ? [`Providers' replacements and voids that had waited, and are now applied: ${changes}`] : [];
}

export function describeGivenUp({ claimNumber, freed, changesApplied }: GivenUp): string[] {
  const outcome =
    freed === 'void'
      ? `The void of claim ${claimNumber} goes in the next extract.`
      : `Claim ${claimNumber} is free. Unless it is reversed or corrected, it goes in the next extract.`;
  return [outcome, ...describeApplied(changesApplied)];
}

export function describePostedAnswer(posted: PostedAnswer): string[] {
  const rows: [string, number, string?][] = [
    ['Paid', posted.paid, `${posted.statePaid}, of which FFP ${posted.ffp}`],
    ['Rejected', posted.rejected, `${posted.reversed} reversed`],
    ['Pended', posted.pended],
    ['Taken back as asked', posted.takenBack, posted.returned],
    ['Listed for staff', posted.listed],
    ['Posted before', posted.repeated],
  ];
  return [
    ...table(rows, [
      ['Answer', (row) => row[0]],
      ['Claims', (row) => row[1], 'right'],
      ['Amount', (row) => row[2]],
    ]),
    ...(posted.repaid === '0.00'
      ? []
      : [`Paid to providers again, for claims that the state had rejected: ${posted.repaid}`]),
    ...describeApplied(posted.changesApplied),
    ...(posted.itemCount > 0 ? ['', `New items for staff: ${posted.itemCount}`] : []),
    ...(posted.itemCount > 0 ? table(posted.items.slice(0, 10), ITEM_COLUMNS) : []),
    ...posted.warnings.map((warning) => `Warning: ${warning}`),
    ...(posted.preview ? ['This was a preview: nothing was changed.'] : []),
  ];
}
