import { Injectable } from '@nestjs/common';
import { type Actor, inScope } from '#access';
import { type Claim, ClaimIntake, Ledger, splitNumber } from '#claims';
import { Database, Where } from '#database';
import { formatMoney, indexBy, invalid, notFound, parseMoney, required, sum, unique } from '#kernel';
import { type ChangeView, changeView, refusedView, throwRefusal } from './change-view';
import type { Desk } from './desk/desk';
import { Desks, type Opening } from './desk/desks';
import { type OpenAction, openActions } from './open-actions';
import { checkedValues, perform, sameFamily, type Sitting, type StaffAction, subjectOf } from './staff-actions';

export interface ActionOptions {
  /** Say what would happen, and change nothing. */
  preview?: boolean | undefined;
  note?: string | undefined;
  /** The claim's `revision` as the caller saw it. The action is refused if it has changed since. */
  revision?: number | undefined;
}

export interface ActionResult extends ChangeView {
  preview: boolean;
}

export interface ActionReport {
  preview: boolean;
  results: ChangeView[];
  refused: number;
  netChange: string;
}

/** Staff's actions on claims. Those on several claims go in one transaction, and a refusal of one stops no other. */
@Injectable()
export class Corrections {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly intake: ClaimIntake,
    private readonly desks: Desks,
  ) {}

  /** Throws the refusal, if there is one. */
  async actOn(
    actor: Actor,
    claimNumber: string,
    action: StaffAction,
    options: ActionOptions = {},
  ): Promise<ActionResult> {
    const { results, preview } = await this.act(actor, [claimNumber], action, options);
    const result = required(results[0], 'a result');
    throwRefusal(result);
    return { ...result, preview };
  }

  async act(
    actor: Actor,
    claimNumbers: readonly string[],
    given: StaffAction,
    options: ActionOptions = {},
  ): Promise<ActionReport> {
    const action = checked(given, options);
    const numbers = unique(claimNumbers.map((number) => number.toUpperCase()));
    const preview = options.preview ?? false;
    const results = await this.database.transaction(async () => {
      const { desk, claims } = await this.desks.open(actor, await this.openingFor(actor, numbers, action, preview));
      const reentries = action.action === 'reenter' ? await this.reentriesOf(claims) : [];
      const standing = new Standing(desk, claims);
      const sitting: Sitting = {
        desk,
        note: options.note,
        newest: (number) => standing.newest(number),
        reentryOf: (claim) => reentries.find((other) => sameFamily(claim.claimNumber, other.reenteredFrom)),
        drawNumber: async () => required((await this.intake.numbersFor(1, { test: preview }))[0], 'a claim number'),
      };
      const views: ChangeView[] = [];
      for (const number of numbers) {
        const claim = standing.get(number);
        if (!claim) views.push(refusedView(number, 'NOT_FOUND', notFound(`claim ${number}`).message));
        else if (options.revision !== undefined && options.revision !== (await this.ledger.revisionOf(number))) {
          views.push(
            refusedView(
              number,
              'CHANGED_MEANWHILE',
              `Someone else changed claim ${number} since you read it. Look at it again.`,
            ),
          );
        } else views.push(changeView(await perform(claim, action, sitting), actor));
      }
      if (!preview) await this.desks.save(desk);
      return views;
    });
    const netChange = formatMoney(sum(results.map((result) => parseMoney(result.netChange) ?? 0)));
    return { preview, results, refused: results.filter((result) => result.outcome === 'refused').length, netChange };
  }

  /** The actions and reasons that the rules allow on a claim today. */
  async openTo(actor: Actor, claimNumber: string): Promise<OpenAction[]> {
    const { desk, claims } = await this.desks.open(actor, {
      ...(await this.desks.named(actor, [claimNumber])),
      preview: true,
    });
    if (!claims[0]) throw notFound(`claim ${claimNumber}`);
    return openActions(claims[0], desk);
  }

  /** OBREV: reverses claims that the state rejected, each at most once. It joins the open transaction. */
  reverseForState(
    actor: Actor,
    rejections: readonly { claimNumber: string; errors: string[] }[],
  ): Promise<ChangeView[]> {
    return this.database.transaction(async () => {
      const numbers = rejections.map(({ claimNumber }) => claimNumber);
      const { desk, claims } = await this.desks.open(actor, await this.desks.named(actor, numbers));
      const standing = new Standing(desk, claims);
      const views: ChangeView[] = [];
      for (const { claimNumber, errors } of rejections) {
        const claim = standing.get(claimNumber);
        const note = `The state's codes: ${errors.join(', ') || 'none'}.`;
        if (claim) views.push(changeView(await desk.apply(claim, { action: 'stateReversal', errors, note }), actor));
        else views.push(refusedView(claimNumber, 'NOT_FOUND', notFound(`claim ${claimNumber}`).message));
      }
      await this.desks.save(desk);
      return views;
    });
  }

  private async openingFor(actor: Actor, numbers: string[], action: StaffAction, preview: boolean): Promise<Opening> {
    const named = await this.desks.named(actor, numbers);
    const newMember = action.action === 'reenter' && action.uci ? [action.uci] : [];
    return {
      ...named,
      ucis: [...named.ucis, ...newMember],
      read: async () => {
        const claims = await named.read();
        const originals = action.action === 'fold' ? claims.flatMap((claim) => claim.duplicateOf ?? []) : [];
        return originals.length > 0 ? [...claims, ...(await this.ledger.families(originals))] : claims;
      },
      alsoDeciding: (claims) => claims.map((claim) => subjectOf(claim, action)),
      preview,
    };
  }

  private async reentriesOf(claims: Claim[]): Promise<Claim[]> {
    const family = await this.ledger.families(claims.map((claim) => claim.claimNumber));
    return this.ledger.find(
      new Where().and(
        'reentered_from = ANY(?)',
        family.map((claim) => claim.claimNumber),
      ),
    );
  }
}

function checked(action: StaffAction, { note }: ActionOptions): StaffAction {
  const needsNote = action.action === 'payUnderPlan' || (action.action === 'markIntentional' && !action.clear);
  if (needsNote && !note?.trim())
    throw invalid('Give a note that says why the plan is meant to differ from eligibility.');
  if (action.action === 'reenter' && !action.uci && !action.serviceDate)
    throw invalid('Give the right UCI or the right date of service.');
  return action.action === 'correct' ? { ...action, values: checkedValues(action.values) } : action;
}

/** The caller's claims as they stand at the desk, where an earlier action of the same call may have changed them. */
class Standing {
  private readonly claims: Map<string, Claim>;
  private entriesSeen = 0;

  constructor(
    private readonly desk: Desk,
    claims: Claim[],
  ) {
    this.claims = indexBy(claims, (claim) => claim.claimNumber);
  }

  get(claimNumber: string): Claim | undefined {
    const { entries } = this.desk.casework;
    for (const { after } of entries.slice(this.entriesSeen))
      if (!after.reversal) this.claims.set(after.claimNumber, after);
    this.entriesSeen = entries.length;
    const claim = this.claims.get(claimNumber);
    return claim && inScope(this.desk.actor, claim) ? claim : undefined;
  }

  newest(claimNumber: string): Claim | undefined {
    let claim = this.get(claimNumber);
    while (claim?.hasSplit) claim = this.get(splitNumber(claim.claimNumber));
    return claim;
  }
}
