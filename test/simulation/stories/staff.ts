import { dollars, familyOf, isFinalized, unique } from '../figures';
import { isOwed, isPlace, only, rightValues, serviceOf, wrongFields } from './chart';
import { isDeniedByPolicy, isDuplicate, isHeld, isPayable, isPaying } from './story';

const REASONS = { uci: 'WC', date: 'WD', modifier: 'MO', units: 'UN', billed: 'BA' };
const ENDS_A_HOLD = ['release', 'correct', 'deny', 'reenter'];

const stands = (claim) => isPaying(claim) || (isDeniedByPolicy(claim) && claim.billed > 0 && !claim.line.copyOf);

export const visitsOn = (claim) => claim.line.received.visits;

/** A claims examiner's ordinary actions on one claim, with the provider's chart at hand. */
export class Staff {
  constructor(private readonly story) {}

  /** Gives the product's answer, or null for a refusal. */
  async take(action, claim, body = {}, detail = '') {
    const { story } = this;
    // An earlier release answers 404 for an action that it lacks.
    const result = await story.county.api.attempt(`claims/${claim.claimNumber}/${action}`, body, [404, 409]);
    const { refused, after } = result;
    const now = after && `${after.claimNumber} is ${isHeld(after) ? 'held' : after.status} at $${after.net}`;
    const deed = [action, claim.claimNumber, body['reason'] && `with ${body['reason']}`, detail]
      .filter(Boolean)
      .join(' ');
    story.tell(`Staff ${deed}: ${refused ? `refused as ${refused}` : (now ?? 'done')}.`);
    if (refused) return null;
    if (action === 'reenter') story.follow(claim.line, after.claimNumber);
    if (ENDS_A_HOLD.includes(action)) story.endHolds(claim.line);
    await story.look();
    return result;
  }

  reason(suffix, { funding }) {
    return { reason: funding + suffix };
  }

  async hold(claim) {
    const { story } = this;
    const { line, claimNumber } = claim;
    if (await this.take('hold', claim, this.reason('UN', claim)))
      story.holds.push({ line, claimNumber, from: story.county.runs });
  }

  async reprocess() {
    const { story } = this;
    const { netChange } = await story.county.api.job('reprocess', { uci: story.clients[0], apply: true });
    story.tell(`Staff reprocess client 1, which changes the net by $${netChange}.`);
    await story.look();
  }

  /** What has become of a claim since it was read. */
  current({ claimNumber }) {
    return this.story.claims.find((claim) => familyOf(claim.claimNumber) === familyOf(claimNumber));
  }

  takeBack(claim, body) {
    return this.take(isFinalized(claim) ? 'reverse' : 'deny', claim, body);
  }

  takeBackAsMisplaced(claim) {
    return this.takeBack(claim, this.reason(REASONS[wrongFields(claim, visitsOn(claim))[0]], claim));
  }

  async reenter(claim) {
    const right = rightValues(visitsOn(claim));
    const fields = wrongFields(claim, visitsOn(claim)).filter(isPlace);
    const body = { ...this.reason(REASONS[fields[0]], claim), uci: right.uci, serviceDate: right.date };
    const result = await this.take('reenter', claim, body, `as ${this.story.words(only(right, fields))}`);
    if (result) Object.assign(claim.line.mendedByStaff, only(right, fields));
    return result;
  }

  /** Changes only the values that are wrong for these visits. */
  async correct(claim, visits) {
    const fields = wrongFields(claim, visits);
    if (fields.length === 0) return null;
    const stragglers = this.story.stragglersOf(claim);
    const values = only(rightValues(visits), fields);
    const body = {
      ...this.reason(REASONS[fields[0]], claim),
      units: values.units?.toString(),
      billed: values.billed && dollars(values.billed),
      modifiers: values.modifier && values.modifier.split(' '),
    };
    const result = await this.take('correct', claim, body, `to ${this.story.words(values)}`);
    if (!result) return null;
    Object.assign(claim.line.mendedByStaff, only(rightValues(visitsOn(claim)), fields));
    for (const { line } of stragglers.filter((each) => visitsOn(each).every((visit) => visits.includes(visit)))) {
      Object.assign(
        line.mendedByStaff,
        only(
          rightValues(line.received.visits),
          fields.filter((field) => field !== 'modifier'),
        ),
      );
    }
    return result;
  }

  /** The visits that a claim bills, its stragglers' and those that staff added to it included. */
  billedOn(claim) {
    const stragglers = this.story.stragglersOf(claim).flatMap((straggler) => this.billedOn(straggler));
    return unique([...visitsOn(claim), ...stragglers, ...(claim.line.added ?? [])]);
  }

  /** Of these visits, those that are owed and that no claim but `claim` pays or keeps waiting for their client and date. */
  unpaid(visits, claim) {
    const others = this.story.claims.filter((other) => stands(other) && other.claimNumber !== claim.claimNumber);
    const pays = (other, visit) =>
      other.uci === visit.uci && other.date === visit.date && this.billedOn(other).includes(visit);
    return visits.filter((visit) => isOwed(visit) && !others.some((other) => pays(other, visit)));
  }

  /** What the chart says that a claim with the right client and date should pay for. */
  dueOn(claim) {
    const service = serviceOf(visitsOn(claim)[0]);
    return this.unpaid(this.billedOn(claim), claim).filter((visit) => serviceOf(visit) === service);
  }

  /** Decides a claim that the product has put before them. */
  async examine(claim) {
    if (wrongFields(claim, visitsOn(claim)).some(isPlace)) {
      const isNeeded = this.unpaid(visitsOn(claim), claim).length > 0;
      if (!isNeeded) return this.takeBackAsMisplaced(claim);
      const result = await this.reenter(claim);
      return result && isPayable(result.after) && this.examine(this.current(result.after));
    }
    // A repeat that has stragglers stays, and the first claim gives way to it.
    if (this.story.stragglersOf(claim).length > 0) await this.adopt(claim);
    const due = this.dueOn(claim);
    if (due.length === 0) {
      await this.takeBack(claim, this.reason('DU', claim));
      return this.adopt(claim);
    }
    await this.correct(claim, due);
    if (isHeld(this.current(claim))) await this.take('release', this.current(claim));
  }

  /** A repeat that carries other values is the provider's way of correcting the first claim. */
  async adopt({ line }) {
    if (!line.amends) return;
    line.amends = false;
    const first = this.story.claimOf(line.copyOf ?? line);
    if (isPayable(first) && wrongFields(first, visitsOn(first)).length > 0) await this.examine(first);
  }

  /** The claim that pays for a duplicate's client, date and modifier. */
  payerFor(values) {
    return this.story.claims.find((other) => isPaying(other) && serviceOf(other) === serviceOf(values));
  }

  /** A further service, as far as staff can see: no other line was billed for it, but for one that was raised to hold it. */
  isStraggler(claim) {
    const others = visitsOn(claim).flatMap((visit) =>
      this.story.claims.filter((other) => visitsOn(other).includes(visit)),
    );
    const isOnlyLine = others.every(
      ({ line }) => [claim.line, claim.line.addedTo].includes(line) || line.copyOf === claim.line,
    );
    return isDuplicate(claim) && !claim.foldedInto && !claim.withdrawn && !claim.line.copyOf && isOnlyLine;
  }
}
