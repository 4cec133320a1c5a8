import { cents, dollars, familyOf } from '../figures';
import { Random } from '../random';
import { BILLERS } from './contract';

export const isHeld = (claim) => claim.processing === 'H';
export const isPayable = (claim) => claim?.status === 'payable' && !claim.reversed;
export const isPaying = (claim) => isPayable(claim) && claim.billed > 0;
export const isDuplicate = (claim) => claim?.notCoveredReason === 'DUPLC';

/** One client's visits and those of a second whom billers mix up with them, and all that becomes of their claims. */
export class Story {
  readonly seed;
  readonly clients;
  readonly biller;
  readonly funding;
  readonly mostVisits;
  readonly visits = [];
  /** The provider's books: `{ name, control, numbering, lines, claimNumbers, voided }`. */
  readonly bills = [];
  /** Every submission that the provider made. */
  readonly submissions = [];
  /** The line that each family of claims was made for. */
  readonly lines = new Map();
  /** Staff's holds, as `{ line, claimNumber, from, until }` in counts of weekly runs. */
  readonly holds = [];
  /** The steps that were taken, each with its kind. */
  readonly taken = [];
  readonly journal = [];
  readonly findings = [];
  /** The newest claim of each family, as the product last showed it. */
  claims = [];

  /** `place` tells the stories of one database apart, and decides nothing. */
  constructor(
    readonly script,
    readonly place,
    readonly county,
  ) {
    const random = new Random(`setting ${script.seed}`);
    this.seed = script.seed;
    this.clients = [0, 1].map((index) => String(5_000_000 + 2 * place + index));
    this.biller = random.pick(BILLERS);
    this.funding = random.pick(['MCD', 'NON']);
    this.mostVisits = random.between(2, 5);
  }

  get openBills() {
    return this.bills.filter((bill) => !bill.voided);
  }

  get openLines() {
    return this.openBills.flatMap((bill) => bill.lines);
  }

  linesFor(visit) {
    return this.openLines.filter((line) => line.sent.visits.includes(visit));
  }

  claimOf(line) {
    return this.claims.find((claim) => familyOf(claim.claimNumber) === line.family);
  }

  stragglersOf({ claimNumber }) {
    return this.claims.filter(({ foldedInto }) => foldedInto && familyOf(foldedInto) === familyOf(claimNumber));
  }

  follow(line, claimNumber) {
    line.family = familyOf(claimNumber);
    this.lines.set(line.family, line);
  }

  endHolds(line) {
    for (const hold of this.holds.filter((each) => each.line === line)) hold.until ??= this.county.runs;
  }

  async look() {
    const { api } = this.county;
    const rows = (await Promise.all(this.clients.map((uci) => api.list('claims', { uci })))).flat();
    const newest = rows.filter((row) => !row.reversal && !row.hasSplit);
    this.claims = [];
    for (const row of newest.toSorted((a, b) => a.claimNumber.localeCompare(b.claimNumber))) {
      const reversal = rows.find((other) => other.reversal && other.claimNumber === row.claimNumber);
      const closedFor = reversal?.adjustmentReason ?? row.notCoveredReason;
      const { foldedInto, withdrawn } = /DU|NPR/.test(closedFor) ? await api.get(`claims/${row.claimNumber}`) : row;
      const line = this.lines.get(familyOf(row.claimNumber));
      if (!line) throw new Error(`Claim ${row.claimNumber} came from no file and no re-entry.`);
      const values = {
        date: row.serviceDate,
        modifier: row.modifiers[0],
        units: Number(row.units),
        billed: cents(row.billed),
      };
      this.claims.push({
        ...row,
        ...values,
        name: line.name,
        line,
        closedFor,
        foldedInto: withdrawn ? null : foldedInto,
        withdrawn,
      });
    }
  }

  /** Values in a clerk's words. */
  words({ uci, date, modifier, units, billed }) {
    const client = uci && `client ${this.clients.indexOf(uci) + 1}`;
    const parts = [client, date?.slice(5), modifier, units && `${units} units`, billed >= 0 && `$${dollars(billed)}`];
    return parts.filter(Boolean).join(' ');
  }

  tell(sentence) {
    this.journal.push(`${this.county.now.date.slice(5)}  ${sentence}`);
  }
}
