import { type Command, Option } from 'commander';
import type { ClaimView } from '#claims';
import { asCode, asDate, asId, asInteger, asText } from '../../arguments';
import type { Cli } from '../../cli';
import { boardOption, choiceOption, providerOption } from '../../options';
import type { TextColumn } from '../../table';

export function claimsGroup(cli: Cli): Command {
  return cli.group('claims', 'look at claims and correct them');
}

export function withClaimFilters(command: Command): Command {
  return command
    .option('--number <number>', 'one claim, with its reversals and splits', asCode)
    .addOption(boardOption())
    .addOption(providerOption())
    .option('--uci <uci>', "one member's claims", asId)
    .option('--patient-control-number <number>', "the provider's own number for the claim", asText)
    .option('--procedure <code>', 'one procedure', asCode)
    .addOption(choiceOption('--funding <funding>', 'whose money pays', ['MCD', 'NON']))
    .addOption(choiceOption('--status <status>', 'the decision', ['payable', 'denied']))
    .addOption(choiceOption('--processing <status>', 'unposted, held, finalized or paid', ['U', 'H', 'F', 'P']))
    .addOption(new Option('--held', 'the same as --processing H').implies({ processing: 'H' }))
    .option('--reason <code>', 'a not-covered, hold or adjustment reason', asCode)
    .option('--from <date>', 'the first date of service', asDate)
    .option('--to <date>', 'the last date of service', asDate)
    .option('--file <id>', 'the file that the claims came in', asInteger);
}

export const CLAIM_COLUMNS: TextColumn<ClaimView>[] = [
  ['Claim', (claim) => claim.claimNumber],
  ['Board', (claim) => claim.board],
  ['UPI', (claim) => claim.upi],
  ['UCI', (claim) => claim.uci],
  ['Control', (claim) => claim.lineControlNumber ?? claim.patientControlNumber],
  ['Date', (claim) => claim.serviceDate],
  ['Service', (claim) => [claim.procedure, ...claim.modifiers].join(' ')],
  ['Units', (claim) => claim.units, 'right'],
  ['Fund', (claim) => claim.funding],
  ['Billed', (claim) => claim.billed, 'right'],
  ['Net', (claim) => claim.net, 'right'],
  ['Status', (claim) => `${claim.processing} ${claim.reversal ? 'reversal' : claim.status}`],
  [
    'Reasons',
    (claim) => [claim.notCoveredReason, ...claim.holdReasons, claim.adjustmentReason].filter(Boolean).join(' '),
  ],
];
