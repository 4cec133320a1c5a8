import type { ClaimDetail } from '#claims';
import { printable, table } from '../../table';
import { CLAIM_COLUMNS } from './claim-options';

const PROCESSING = { U: 'unposted', H: 'held', F: 'finalized', P: 'paid' };

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? ['', heading, ...lines.map((line) => `  ${line}`)] : [];
}

function payersOf({ otherPayers, explanation }: ClaimDetail): string[] {
  const payers = table(otherPayers, [
    ['Order', (payer) => payer.order],
    ['Payer', (payer) => [payer.name, payer.id].filter(Boolean).join(', ')],
    ['Paid', (payer) => payer.paid ?? 'not said', 'right'],
    ['Adjustments', (payer) => payer.adjustments.map(({ code, amount }) => `${code} ${amount}`).join(', ')],
  ]);
  return [...(otherPayers.length > 0 ? payers : []), ...(explanation.otherPayers ? [explanation.otherPayers] : [])];
}

function particularLines(claim: ClaimDetail): string[] {
  const known = (...words: (string | null)[]) => words.filter(Boolean).join(' ');
  const level = claim.practitionerLevel && `(${claim.practitionerLevel})`;
  const sentences = [
    claim.practitioner && `Practitioner ${known(claim.practitioner, claim.practitionerName, level)}`,
    claim.supervisor && `Supervisor ${known(claim.supervisor, claim.supervisorName)}`,
    claim.facility && `Service facility ${claim.facility}`,
    claim.namedContract && `Names contract ${claim.namedContract}`,
    claim.delayReason && `Delay reason ${claim.delayReason}`,
    claim.payerId && `Payer id ${claim.payerId}`,
  ];
  return sentences.filter((sentence) => sentence !== null);
}

export function describeClaim(claim: ClaimDetail): string[] {
  const { explanation } = claim;
  const dates = [claim.serviceDate, claim.serviceEnd].filter(Boolean).join(' to ');
  const rules = explanation.rules.map(
    ({ rule, reason, message }) => `${rule}${reason ? ` (${reason})` : ''}: ${message}`,
  );
  const steps = table(explanation.steps, [
    ['Step', (step) => step.label],
    ['Amount', (step) => (step.code ? `-${step.amount}` : step.amount), 'right'],
    ['Left', (step) => step.left, 'right'],
    ['On the 835', (step) => step.code],
  ]);
  const history = table(claim.history, [
    ['Date', (entry) => entry.date],
    ['Claim', (entry) => entry.claimNumber],
    ['Who', (entry) => entry.actor ?? 'weekly run'],
    ['Reason', (entry) => entry.reason],
    ['What', (entry) => entry.summary + (entry.note ? ` Note: ${entry.note}` : '')],
  ]);
  return [
    `Claim ${claim.claimNumber}, ${PROCESSING[claim.processing]}. ${explanation.summary}`,
    ...section('Service', [
      `${[claim.procedure, ...claim.modifiers].join(' ')}, ${claim.units} units on ${dates}, place ${claim.place}, diagnosis ${claim.diagnoses.join(' ') || 'none'}`,
      `Client ${claim.uci} ${claim.clientName}; provider ${claim.upi} ${claim.providerName}`,
      `Control number ${[claim.patientControlNumber, claim.lineControlNumber].filter(Boolean).join(', line ')}; received ${claim.receivedDate}`,
      ...particularLines(claim),
      ...(explanation.values ? [explanation.values] : []),
      ...(claim.suspectOf ? [`It may repeat claim ${claim.suspectOf}.`] : []),
    ]),
    ...section('Coverage and price', [
      explanation.coverage,
      explanation.price,
      ...(explanation.days ? [explanation.days] : []),
    ]),
    ...section('Funds', explanation.funds ? [explanation.funds] : []),
    ...section('Other payers', payersOf(claim)),
    ...section(`Rules that fired, of rule set ${explanation.ruleSet}`, rules.length > 0 ? rules : ['None.']),
    ...section('From billed to net', steps),
    ...section('Parts of the stay', claim.parts.length > 1 ? table(claim.parts, CLAIM_COLUMNS) : []),
    ...section('Family', claim.family.length > 1 ? table(claim.family, CLAIM_COLUMNS) : []),
    ...section('History', history),
  ].map(printable);
}
