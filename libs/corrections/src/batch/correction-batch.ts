import type { Actor } from '#access';
import {
  type Claim,
  type ClaimRevision,
  daysKeptOnMedicaid,
  decide,
  isFinalized,
  type LedgerBatch,
  numberedPart,
  type Posted,
  revised,
  UNHANDLED,
} from '#claims';
import { required } from '#kernel';
import type { RuleSet } from '#rules';
import { describeChange } from './describe';
import { difference } from './difference';
import { type Notice, objectionTo } from './guard';
import { propose } from './propose';
import { redecideInParts } from './redecide';
import { type ClaimChange, type Proposal, refused, type CorrectionRequest, unchanged } from './request';

export type Must = (change: ClaimChange, line?: number) => ClaimChange;

export class Refused extends Error {
  constructor(
    readonly change: ClaimChange,
    /** The line of a replacement that it was for, counting from 1. */
    readonly line: number | undefined,
  ) {
    super(change.message);
  }
}

/**
 * The one routine for every change to a decided claim: decide again, compare, and record the difference.
 * It works in memory. `CorrectionBatchService.save` writes what it recorded, and a preview does not.
 */
export class CorrectionBatch {
  constructor(
    readonly actor: Actor,
    readonly ledger: LedgerBatch,
    readonly postings: ReadonlyMap<number, Posted>,
    private readonly notices: ReadonlyMap<string, Notice>,
    private readonly leadDays: number,
  ) {}

  /** Reasons and guards are today's, whichever rules decided the claim. */
  rulesFor(claim: Claim): RuleSet {
    const { rulebook, today } = this.ledger.context;
    return rulebook.inForce(claim.result.board, today);
  }

  async apply(claim: Claim, request: CorrectionRequest): Promise<ClaimChange> {
    const { context } = this.ledger;
    const rules = this.rulesFor(claim);
    context.usage.free(claim);
    const proposal = await propose(claim, request, context, rules);
    const linked = 'linked' in request && request.linked ? await decide(request.linked, context) : undefined;
    // Reprocessing asks nothing of a claim that it would leave alone. A person is told of a refusal all the same.
    const isKept = () => daysKeptOnMedicaid(claim, context.members.get(claim.service.uci), context.plans).length > 0;
    const guarded = proposal.effect !== 'none' || request.action !== 'reprocess' || isKept();
    const notice = this.notices.get(claim.claimNumber);
    const objection = guarded
      ? await objectionTo({ claim, request, proposal, linked, notice, leadDays: this.leadDays }, context, rules)
      : undefined;
    if (!objection && proposal.effect !== 'none')
      return this.record(claim, request, proposal, await this.numbered(proposal.cutOff, claim));

    context.usage.restore(claim);
    if (!objection) return unchanged(claim, proposal.message ?? '');
    const { refuses, code, message } = objection;
    return refuses ? refused(claim, code, message) : unchanged(claim, message, code);
  }

  /** The claim as it now stands, after what has been recorded so far. */
  current(claim: Claim): Claim {
    return this.ledger.newest(claim.claimNumber) ?? claim;
  }

  /** For changes to several claims that stand or fall together. A refusal that `work` passes to `must` undoes them all. */
  async together<Result>(work: (must: Must) => Promise<Result>): Promise<Result | Refused> {
    const start = this.ledger.entries.length;
    try {
      return await work((change, line) => {
        if (change.outcome === 'refused') throw new Refused(change, line);
        return change;
      });
    } catch (thrown) {
      if (!(thrown instanceof Refused)) throw thrown;
      this.ledger.undoTo(start);
      return thrown;
    }
  }

  /** Keeps a fact about a claim that needs nobody's leave, such as what its provider sent. */
  remark(claim: Claim, summary: string, revision?: ClaimRevision): ClaimChange {
    const wanted = revision ? revised(claim, revision) : claim;
    return this.record(claim, { action: 'annotate', summary }, { effect: 'amend', wanted, reason: null });
  }

  /** Decides a new, numbered line after what has been recorded so far. Gives its claim, or the parts of a stay. */
  async admit(draft: Claim): Promise<Claim[]> {
    const { wanted, cutOff } = await redecideInParts(draft, draft, this.ledger.context);
    const byDay = [wanted, ...cutOff].sort((a, b) => a.service.serviceDate.localeCompare(b.service.serviceDate));
    const parts = await this.ledger.numberParts(byDay, draft);
    for (const after of parts) this.ledger.record({ before: undefined, after });
    return parts;
  }

  private async numbered(cutOff: Claim[] | undefined, { claimNumber }: Claim): Promise<Claim[]> {
    const parts: Claim[] = [];
    for (const part of cutOff ?? []) {
      const { holdReasons, heldSince, changeWaiting } = part.handling;
      const statePayment = part.result.funding === 'MCD' ? part.handling.statePayment : null;
      const fresh = revised(part, {
        origin: { createdBy: this.actor.name },
        handling: { ...UNHANDLED, holdReasons, heldSince, changeWaiting, statePayment },
      });
      parts.push(numberedPart(fresh, await this.ledger.drawNumber(), claimNumber));
    }
    return parts;
  }

  private record(claim: Claim, request: CorrectionRequest, proposal: Proposal, cutOff: Claim[] = []): ClaimChange {
    const entries = difference(claim, proposal, this.actor.name, 'errors' in request ? request.errors : null);
    entries.push(...cutOff.map((after) => ({ before: undefined, after })));
    const rows = entries.map((entry) => entry.after);
    const { reason, effect, wanted } = proposal;
    const described = request.action === 'reenter' ? 'Nothing is left to take back.' : undefined;
    const summary = 'summary' in request ? request.summary : (described ?? describeChange(claim, wanted, rows));
    const { action, note = null } = request;
    required(entries[0], 'an entry').event = {
      claimNumber: claim.claimNumber,
      action,
      reason,
      note,
      summary,
      finalized: isFinalized(claim),
    };
    for (const entry of entries) this.ledger.record(entry);
    return {
      before: claim,
      outcome: effect === 'amend' ? 'updated' : 'changed',
      code: null,
      message: summary,
      reason,
      rows,
    };
  }
}
