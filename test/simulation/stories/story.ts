import { cents, dollars, familyOf } from '../figures';
import { Random } from '../random';
import { POLICY_DAYS, SERVICE_DAYS } from './calendar';
import { AUDITED_BOARD, BILLERS, BOARD, isVisit, ownBiller, PROCEDURE, termsUnder } from './contract';
import { LETTERS, policyOf } from './policies/policy';
import { contractCode } from './policies/reference';

const TO_SEND_AGAIN = ['replacementRejected', 'rejectedAsDuplicate'];

export const isHeld = (claim) => claim.processing === 'H';
export const isPayable = (claim) => claim?.status === 'payable' && !claim.reversed;
export const isPaying = (claim) => isPayable(claim) && claim.billed > 0;
export const isDuplicate = (claim) => claim?.notCoveredReason === 'DUPLC';
/** Reprocessing pays such a claim once its cause is gone, so staff leave it alone. */
export const isDeniedByPolicy = (claim) =>
  claim.status === 'denied' &&
  /^(LIMIT|CONFL|NOPRI|OVCAP)$/.test(claim.closedFor) &&
  !claim.withdrawn &&
  !claim.reenteredAs;
export const isRejectedByState = (claim) => claim.closedFor === 'STREJ';

/**
 * One client's visits and stays, the visits of a second whom billers mix up with them, and all that becomes of their claims.
 * The script's `setting` may fix the `funding`, give `insurers` and a `stay` procedure, and let in the `troubles` that
 * come from `enrollment`, the `state` and the check `desk`. Or it may name `policies`, and fix their `terms`.
 */
export class Story {
  readonly seed;
  readonly clients;
  readonly biller;
  /** The board and funding of the plan that both clients start with. */
  readonly home;
  readonly insurers;
  readonly troubles;
  readonly stayProcedure;
  readonly mostVisits;
  readonly policy;
  /** The codes of the visits, by letter. */
  readonly procedures;
  readonly days;
  /** A second provider, and the visits that it bills. */
  readonly neighbour;
  readonly elsewhere = [];
  readonly visits = [];
  /** Each `{ biller, admitted, discharged }`. */
  readonly stays = [];
  /** Those in force, each `{ number, from, to, units }`. */
  readonly authorizations = [];
  /** What 834s changed, oldest first, each `{ uci, from, to, cover }`. */
  readonly enrollments = [];
  /** The provider's books: `{ name, control, numbering, lines, claimNumbers, voided }`. */
  readonly bills = [];
  /** Every submission of visits that the provider made. */
  readonly submissions = [];
  /** The line that each family of claims was made for. */
  readonly lines = new Map();
  /** Staff's holds, as `{ line, claimNumber, from, until }` in counts of weekly runs. */
  readonly holds = [];
  /** The steps that were taken, each with its kind. */
  readonly taken = [];
  readonly journal = [];
  readonly findings = [];
  /** The newest claim of each family, as the product last showed it: those for visits, and those for stays. */
  claims = [];
  stayClaims = [];
  /** Whether something has happened since staff last worked their lists. */
  unsettled = true;

  /** `place` tells the stories of one database apart, and decides nothing. */
  constructor(
    readonly script,
    readonly place,
    readonly county,
  ) {
    const random = new Random(`setting ${script.seed}`);
    const [biller, drawn] = [random.pick(BILLERS), random.pick(['MCD', 'NON'])];
    const {
      funding = script.setting?.policies ? 'NON' : drawn,
      insurers = [],
      troubles = [],
      stay,
      policies,
      terms,
    } = script.setting ?? {};
    Object.assign(this, { seed: script.seed, insurers, troubles, stayProcedure: stay });
    this.clients = [0, 1].map((index) => String(5_000_000 + 2 * place + index));
    // In 4010 only the first payer's payment for the whole claim counts.
    const like = ['', 'by claim'].includes(insurers.join()) ? biller : BILLERS[0];
    this.policy = policies && policyOf(script.seed, policies, terms);
    this.biller = troubles.includes('desk') || policies ? ownBiller(policies ? BILLERS[0] : like, place) : like;
    this.neighbour = this.policy?.has('neighbour') && ownBiller(BILLERS[0], place, 30000);
    const codes = LETTERS.map((letter, index) => [letter, `${'XYZ'[index]}${1000 + place}`]);
    this.procedures = policies ? Object.fromEntries(codes) : { A: PROCEDURE };
    this.days = policies ? POLICY_DAYS : SERVICE_DAYS;
    this.home = { funding, board: troubles.includes('desk') ? AUDITED_BOARD : BOARD };
    this.mostVisits = random.between(2, 5) + (policies ? 2 : 0);
  }

  get billers() {
    return [this.biller, this.neighbour].filter(Boolean);
  }

  letterOf(procedure) {
    return LETTERS.find((letter) => this.procedures[letter] === procedure);
  }

  /** The place, practitioner and named contract of a biller's submissions. */
  particularsFrom(biller, misstated = {}) {
    const { place = '53', practitioner, program } = { ...this.policy?.particulars, ...misstated };
    return { place, practitioner, contract: program && contractCode(program, biller) };
  }

  get openBills() {
    return this.bills.filter((bill) => !bill.voided);
  }

  get openLines() {
    return this.openBills.flatMap((bill) => bill.lines);
  }

  get allClaims() {
    return [...this.claims, ...this.stayClaims];
  }

  /** Those that the state's rejection reversed, and those that stay paid while an item asks for a refresh. */
  get rejectedByState() {
    const { items } = this.county.stateOf(this);
    const isListed = (claim) =>
      items.some(({ kind, claimNumber }) => TO_SEND_AGAIN.includes(kind) && claimNumber === claim.claimNumber);
    return this.allClaims.filter(
      (claim) => !claim.withdrawn && (isRejectedByState(claim) || (isPayable(claim) && isListed(claim))),
    );
  }

  coverOf({ uci, date }) {
    const change = this.enrollments.findLast(
      ({ from, to = date, ...each }) => each.uci === uci && from <= date && date <= to,
    );
    return change ? change.cover : this.home;
  }

  /** A service that the state has paid for stays Medicaid, whatever becomes of the client's plan. */
  termsOf({ uci, date, modifier, biller = this.biller }) {
    const kept = this.county.stateOf(this).paymentFor({ uci, date, modifier, npi: biller.npi });
    return termsUnder(kept ? { ...this.home, funding: 'MCD' } : this.coverOf({ uci, date }), date);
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

  async rows() {
    return (await Promise.all(this.clients.map((uci) => this.county.api.list('claims', { uci })))).flat();
  }

  async look() {
    const { api } = this.county;
    const rows = await this.rows();
    const newest = rows.filter((row) => !row.reversal && !row.hasSplit && row.upi !== this.neighbour?.upi);
    Object.assign(this, { claims: [], stayClaims: [] });
    for (const row of newest.toSorted((a, b) => a.claimNumber.localeCompare(b.claimNumber))) {
      const reversal = rows.find((other) => other.reversal && other.claimNumber === row.claimNumber);
      const closedFor = reversal?.adjustmentReason ?? row.notCoveredReason;
      const { foldedInto, withdrawn, reenteredAs } = /DU|NPR|STREJ|LIMIT|CONFL|NOPRI|OVCAP/.test(closedFor)
        ? await api.get(`claims/${row.claimNumber}`)
        : row;
      const line = this.lines.get(isVisit(row) ? familyOf(row.claimNumber) : row.lineControlNumber);
      if (!line) throw new Error(`Claim ${row.claimNumber} came from no file and no re-entry.`);
      const values = {
        date: row.serviceDate,
        modifier: row.modifiers.toSorted().join(' '),
        units: Number(row.units),
        billed: cents(row.billed),
      };
      (isVisit(row) ? this.claims : this.stayClaims).push({
        ...row,
        ...values,
        name: isVisit(row) ? line.name : `${line.name} ${row.serviceDate}`,
        line,
        closedFor,
        foldedInto: withdrawn ? null : foldedInto,
        withdrawn,
        reenteredAs,
      });
    }
  }

  /** Values in a clerk's words. */
  words({ uci, date, procedure, modifier, units, billed }) {
    const client = uci && `client ${this.clients.indexOf(uci) + 1}`;
    const parts = [
      client,
      date?.slice(5),
      this.policy && this.letterOf(procedure),
      modifier,
      units && `${units} units`,
      billed >= 0 && `$${dollars(billed)}`,
    ];
    return parts.filter(Boolean).join(' ');
  }

  tell(sentence) {
    this.journal.push(`${this.county.now.date.slice(5)}  ${sentence}`);
  }
}
