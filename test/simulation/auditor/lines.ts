import { familyOf, liveClaims } from '../figures';

/** Every line that was sent is rejected with a cause or has a claim of its own, and every claim was asked for. */
export function* lineFindings({ files, rows, unreported, reconciliation }) {
  const { lines: unexplained, amount } = reconciliation.find(({ step }) => step.startsWith('Unexplained'));
  if (unexplained !== 0 || amount !== '0.00') yield `UNRECONCILED: ${unexplained} lines and ${amount} are unexplained`;
  const claims = new Map(rows.map((row) => [row.claimNumber, row]));
  const fromOriginals = new Set();
  // A replacement that waits for the state makes its new lines' claims after its report.
  const waited = new Set();
  for (const { sent, report } of files) {
    for (const { control, frequency, lines } of sent) {
      const about = ({ patientControlNumber }) => patientControlNumber === control;
      const answered = report.lines.filter(about);
      const rejected = report.problems.some((problem) => about(problem) && problem.level === 'submission');
      if (rejected && answered.length > 0) yield `INVENTED: ${control} was rejected, and has claims`;
      if (rejected || frequency === '8') continue;
      for (const [index, line] of lines.entries()) {
        if (answered[index]?.reason === 'WAITING') waited.add(line);
        const claim = claims.get(answered[index]?.claimNumber);
        if (!claim) yield `LOST_LINE: ${line} of file ${report.id} has no claim`;
        if (!claim || frequency === '7') continue;
        if (claim.lineControlNumber !== line || fromOriginals.has(familyOf(claim.claimNumber))) {
          yield `LOST_LINE: ${line} of file ${report.id} was answered with ${claim.claimNumber}, another line's claim`;
        }
        fromOriginals.add(familyOf(claim.claimNumber));
      }
    }
  }
  const paying = new Set(liveClaims(rows).map((claim) => familyOf(claim.claimNumber)));
  for (const { claimNumber, reenteredFrom, lineControlNumber } of unreported) {
    if (reenteredFrom && [claimNumber, reenteredFrom].every((number) => paying.has(familyOf(number)))) {
      yield `PAID_TWICE: ${reenteredFrom} was re-entered as ${claimNumber}, and both pay`;
    }
    if (!claims.has(reenteredFrom) && !waited.has(lineControlNumber))
      yield `INVENTED: claim ${claimNumber} came from no file and no re-entry`;
  }
}
