import { unique } from '../figures';
import { isPlace, serviceOf, wrongFields } from './chart';
import { visitsOn } from './staff';
import { isDeniedByPolicy, isDuplicate, isHeld, isPayable, isRejectedByState } from './story';

const MOST_ROUNDS = 8;
const note = 'The chart shows the visit.';
const isUncovered = ({ notCoveredReason }) => notCoveredReason === 'MBRIN';
const isClosedByStaff = ({ closedFor }) => /^(NPR30|(MCD|NON)DU)$/.test(closedFor);

/** The close. Staff look only at holds, freed duplicates, denials and the state's rejections, and never at a claim that simply pays. */
export class Lists {
  /** Each list shows a claim once, so one that cannot be put right stays wrong. */
  private readonly seen = new Set();
  /** How often reprocessing has changed something, after which a denial is worth another look. */
  private changes = 0;

  constructor(
    private readonly story,
    private readonly staff,
    private readonly policyDesk,
  ) {}

  async work() {
    const { story } = this;
    story.unsettled = false;
    await story.look();
    for (const claim of story.rejectedByState) {
      if (this.isNew('rejected', claim)) await this.staff.take('refresh', claim);
    }
    // An 834 and an authorization both say that claims should be decided again.
    const isDue = story.enrollments.length + story.stays.length > 0;
    if (isDue) await this.staff.reprocess();
    await this.workStays();
    await (story.policy ? this.workUnderPolicies() : this.workVisits());
  }

  /** Reprocessing may leave a duplicate to fold, and a fold may change what fits. */
  private async workUnderPolicies() {
    const { story } = this;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const isChanged = await this.policyDesk.work();
      if (isChanged) this.changes++;
      const told = story.journal.length;
      await this.workVisits();
      if (!isChanged && story.journal.length === told) return;
    }
    story.findings.push('STUCK: reprocessing and the lists never settle');
  }

  /** The facility has mended its days by now, so every held one is real. */
  private async workStays() {
    for (const claim of this.story.stayClaims.filter(isHeld)) await this.staff.take('release', claim);
  }

  private async workVisits() {
    const { story } = this;
    for (;;) {
      // Copies are held as suspects of other claims, and are out of the way before those are judged.
      const held = story.claims
        .filter(isHeld)
        .toReversed()
        .find((claim) => this.isNew('held', claim));
      const amending = !held && story.claims.find((claim) => isDuplicate(claim) && claim.line.amends);
      const denied = !held && !amending && this.denialsOfUnpaidVisits().find((claim) => this.isNew('denied', claim));
      if (held) await this.staff.examine(held);
      else if (amending) await this.staff.adopt(amending);
      else if (denied) await this.getPaid(denied);
      else return;
    }
  }

  private isNew(list, { claimNumber, units, billed }) {
    const key = [
      list,
      claimNumber,
      units,
      billed,
      list === 'denied' && this.story.submissions.length + this.changes,
    ].join();
    return !this.seen.has(key) && this.seen.add(key);
  }

  private denialsOfUnpaidVisits() {
    const { story, staff } = this;
    const denials = story.claims.filter(
      (claim) =>
        [isDuplicate, isUncovered, isClosedByStaff, isRejectedByState].some((is) => is(claim)) &&
        !claim.withdrawn &&
        !claim.foldedInto &&
        story.termsOf(claim),
    );
    const inPlace = denials.filter((claim) => !wrongFields(claim, visitsOn(claim)).some(isPlace));
    const open = inPlace.filter((claim) => staff.unpaid(visitsOn(claim), claim).some(({ askedFor }) => !askedFor));
    return open.toSorted((a, b) => Number(Boolean(a.line.copyOf)) - Number(Boolean(b.line.copyOf)));
  }

  private async getPaid(claim) {
    const { story, staff } = this;
    const unpaid = staff.unpaid(visitsOn(claim), claim);
    const payer = staff.payerFor(unpaid[0]);
    if (payer) return this.addTo(payer, claim, unpaid);

    if (isUncovered(claim) || isRejectedByState(claim)) await staff.take('refresh', claim);
    else if (isDuplicate(claim)) {
      const isListed = (await this.freed(claim.uci)).includes(claim.claimNumber);
      await staff.take('refresh', claim);
      if (isListed !== isPayable(staff.current(claim))) {
        story.findings.push(
          `WORKLIST: ${claim.claimNumber} was ${isListed ? 'a freed duplicate, and does not pay' : 'not among the freed duplicates, yet pays'}`,
        );
      }
    } else await staff.take('reinstate', claim, { note });
    if (isPayable(staff.current(claim))) return staff.examine(staff.current(claim));
    if (isDeniedByPolicy(staff.current(claim))) return;

    // A duplicate of a claim that staff closed for good stays denied, so the visit must be paid on another claim.
    const closed = story.claims.filter((other) => isClosedByStaff(other) && serviceOf(other) === serviceOf(claim));
    const reversed = closed.find((other) => other.reversed && !other.withdrawn && other.line !== claim.line);
    if (reversed && (await staff.take('reinstate', reversed, { note }))) {
      reversed.line.added = unpaid;
      await staff.examine(staff.current(reversed));
    } else if (closed.length > 0 && !(story.policy && unpaid.every(({ askedFor }) => askedFor === false))) {
      story.tell(`Staff ask the provider to bill ${unpaid.map(({ name }) => name).join(' and ')} anew.`);
      for (const visit of unpaid) visit.askedFor = true;
    }
  }

  /** A fold if it fits, and else the paying claim's units are corrected: by the provider, where others paid first. */
  private async addTo(payer, claim, unpaid) {
    const { staff } = this;
    const fits = isDuplicate(claim) && wrongFields(claim, unpaid).length === 0;
    if (fits && (await staff.take('fold', claim))) return;
    const isInsured = this.story.insurers.length > 0;
    const visits = [...staff.unpaid(isInsured ? visitsOn(payer) : staff.billedOn(payer), payer), ...unpaid];
    payer.line.added = unique([...(isInsured ? (payer.line.added ?? []) : []), ...visits]);
    if (!isInsured) await staff.correct(payer, visits);
  }

  private async freed(uci) {
    const { api } = this.story.county;
    // An earlier release has no such list.
    const items = await api
      .list('worklists/freedDuplicates', { uci })
      .catch((error) => (/answered 400/.test(error.message) ? [] : Promise.reject(error)));
    return items.map(({ claimNumber }) => claimNumber);
  }
}
