import { cents, dollars } from '../../figures';
import { csv } from '../../region';
import { isPayable } from '../story';
import { allocationRow, contractCode, fundCode } from './reference';

const IN_ORDER_OF_RECEIPT = ['tiers', 'scale', 'limit', 'funds'];

/** What the board's staff do about a story's conflicts, funds and advances. */
export class PolicyDesk {
  /** In cents. */
  advanced = 0;
  /** As the product last showed them: each `{ claim, fund, amount }`, and the cents that each fund has left. */
  draws = [];
  left = {};

  constructor(private readonly story) {}

  private get api() {
    return this.story.county.api;
  }

  private get contract() {
    return contractCode(this.story.policy.contract, this.story.biller);
  }

  /** Reprocesses all of the story's claims, and says whether any changed. A second run must change nothing. */
  async reprocess() {
    const { story, api } = this;
    let isChanged = false;
    for (const filter of story.neighbour ? story.clients.map((uci) => ({ uci })) : [{ upi: story.biller.upi }]) {
      const { changed, netChange } = await api.job('reprocess', { ...filter, apply: true });
      story.tell(`Staff reprocess, which changes ${changed} claims and the net by $${netChange}.`);
      if (changed === 0) continue;
      isChanged = true;
      const again = await api.job('reprocess', filter);
      if (again.changed > 0)
        story.findings.push(`UNSETTLED: a second reprocess changes ${again.changed} claims by $${again.netChange}`);
    }
    await story.look();
    return isChanged;
  }

  private async listedConflicts() {
    const { clients, policy } = this.story;
    if (!policy.has('conflicts')) return [];
    const lists = await Promise.all(clients.map((uci) => this.api.list('worklists/conflicts', { uci })));
    return lists.flat().map(({ claimNumber }) => claimNumber);
  }

  /** Says whether the list had any claim. */
  async workConflicts() {
    const listed = await this.listedConflicts();
    if (listed.length === 0) return false;
    this.story.tell(`The list of conflicts has ${listed.join(' and ')}.`);
    await this.reprocess();
    for (const claimNumber of await this.listedConflicts())
      this.story.findings.push(`WORKLIST: ${claimNumber} is among the conflicts after it was reprocessed`);
    return true;
  }

  async raise(allocation, more) {
    allocation.amount += more;
    await this.api.upload('imports/allocations', csv([allocationRow(this.story, allocation)]));
    this.story.tell(`The board raises the ${allocation.fund} to $${dollars(allocation.amount)}.`);
  }

  /** Says whether any draw moved. */
  async optimize() {
    const { amount } = await this.api.post('fund-moves', { contract: this.contract, apply: true });
    if (cents(amount) > 0) this.story.tell(`Finance moves $${amount} between funds.`);
    return cents(amount) > 0;
  }

  async advance(amount) {
    const reference = `ADV${this.story.county.now.turn}`;
    await this.api.post('advances', { contract: this.contract, amount: dollars(amount), reference });
    this.advanced += amount;
    this.story.tell(`Finance advances $${dollars(amount)}.`);
  }

  /** One round of the close. Where only a conflict can change a claim, staff trust its list. Says whether it did anything. */
  async work() {
    const { has } = this.story.policy;
    const isChanged = (await this.workConflicts()) || (IN_ORDER_OF_RECEIPT.some(has) && (await this.reprocess()));
    return (has('funds') && (await this.optimize())) || isChanged;
  }

  async look() {
    const { story, api } = this;
    if (!story.policy?.has('funds')) return;
    const nameOf = (code) => story.policy.allocations.find(({ fund }) => fundCode(fund, story.home) === code).fund;
    this.draws = [];
    for (const claim of story.claims.filter(isPayable)) {
      const { draws } = await api.get(`claims/${claim.claimNumber}`);
      this.draws.push(...draws.map(({ fund, amount }) => ({ claim, fund: nameOf(fund), amount: cents(amount) })));
    }
    for (const { fund, left } of await api.list('allocations', { contract: this.contract }))
      this.left[nameOf(fund)] = cents(left);
  }
}
