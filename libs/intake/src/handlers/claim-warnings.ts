import { type Claim, lastSent, type SubmissionResult } from '#claims';
import { formatDollars } from '#kernel';
import type { UnitFinding } from '../storage/unit-result';

/** What the file's report tells the provider about a submission that was accepted. */
export function warningsOf(result: SubmissionResult, isVoid: boolean): UnitFinding[] {
  if (result.waiting) return [waitingWarning(isVoid)];
  const unlisted = result.unlisted?.map((claim) => unlistedWarning(claim, isVoid)) ?? [];
  const untouched = result.untouched?.map(copyWarning) ?? [];
  return [
    ...unlisted,
    ...untouched,
    ...(isVoid ? [] : rulesWarnings(result)),
    ...[...(result.parts ?? [])].map(partsWarning),
  ];
}

function partsWarning([index, parts]: [number, Claim[]]): UnitFinding {
  const starts = parts.map(({ service }) => service.serviceDate).join(', ');
  const message = `The days of this stay are not all decided alike, so the 835 will have ${parts.length} claims for it, from ${starts}. A replacement or void still names it as one line.`;
  return { level: 'warning', code: 'STAY_IN_PARTS', message, line: index + 1 };
}

function waitingWarning(isVoid: boolean): UnitFinding {
  const message = `The claim is at the state Medicaid agency. This ${isVoid ? 'void' : 'replacement'} is waiting, and is applied when the state answers. Do not send it again.`;
  return { level: 'warning', code: 'WAITING', message };
}

function copyWarning(claimNumber: string): UnitFinding {
  const message = `REF*F8 names a copy that was denied as a duplicate. Claim ${claimNumber} pays for that line, and has not changed. To change it, send its number.`;
  return { level: 'warning', code: 'NAMES_A_COPY', message };
}

function unlistedWarning(claim: Claim, isVoid: boolean): UnitFinding {
  const { lineControlNumber, procedure, serviceDate } = lastSent(claim);
  const { board, net } = claim.result;
  const line = `${lineControlNumber ? `line ${lineControlNumber}, ` : ''}${procedure} on ${serviceDate}`;
  const [kind, remedy] = isVoid
    ? ['void', 'it again as an original']
    : ['replacement', 'a replacement with every line'];
  const message =
    `A ${kind} stands for the whole submission, so claim ${claim.claimNumber} (${line}) is withdrawn though it is ` +
    `not listed. That takes back ${formatDollars(net)}. To keep the line, send ${remedy}.`;
  return { level: 'warning', code: 'UNLISTED_LINE', message, unlisted: { board, billed: claim.service.billed, net } };
}

function warningsOn(claim: Claim): UnitFinding[] {
  const findings = claim.result.findings ?? [];
  return findings.flatMap(({ effect, rule, message }) =>
    effect === 'warn' ? { level: 'warning', code: rule, message } : [],
  );
}

const isAmong = (warnings: UnitFinding[], { message }: UnitFinding): boolean =>
  warnings.some((other) => other.message === message);

/**
 * A replacement is told only what is new: a line keeps the warnings of its last decision, which the replacement may
 * have answered. A warning that every line has, such as a name that differs, is given once for the submission.
 */
function rulesWarnings({ claims, replaced }: SubmissionResult): UnitFinding[] {
  const ofLines = claims.map((claim, index) => {
    const before = replaced?.[index];
    const given = before?.service.uci === claim.service.uci ? warningsOn(before) : [];
    return warningsOn(claim).filter((warning) => !isAmong(given, warning));
  });
  return ofLines.flatMap((warnings, index) =>
    warnings.flatMap((warning) => {
      if (!ofLines.every((others) => isAmong(others, warning))) return { ...warning, line: index + 1 };
      return index === 0 ? warning : [];
    }),
  );
}
