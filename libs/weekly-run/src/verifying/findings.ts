/** Past this many, findings are only counted. */
const MOST_LISTED = 1000;

export type LedgerCheck =
  'amounts' | 'reversal' | 'flags' | 'split' | 'posting' | 'payment' | 'balance' | 'remittance' | 'state' | 'funds';

export interface LedgerFinding {
  check: LedgerCheck;
  board: string;
  /** Such as `claim 10000000420` or `payment 12`. */
  subject: string;
  message: string;
}

/** Notes a finding about one subject. */
export type NoteFinding = (check: LedgerCheck, message: string) => void;

export class LedgerFindings {
  readonly listed: LedgerFinding[] = [];
  count = 0;

  about(board: string, subject: string): NoteFinding {
    return (check, message) => {
      if (++this.count <= MOST_LISTED) this.listed.push({ check, board, subject, message });
    };
  }
}
