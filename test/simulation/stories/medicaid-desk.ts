import { readClaimsSent } from '../auditor/read-x12';
import { writeStateAnswer } from '../write-x12';

const note = 'Agreed with the state.';
const TO_BOOK = ['takeBack', 'paidAgain'];

/** Carries the extracts of all stories to the state, posts its answers, and works the list of items. */
export class MedicaidDesk {
  /** The text of each extract, by its id. */
  readonly extracts = new Map();
  private answers = 0;

  constructor(
    private readonly county,
    private readonly casts,
  ) {}

  async extract() {
    const { api } = this.county;
    await api.job('medicaid/extracts');
    const sent = [];
    for (const { id } of (await api.list('medicaid/extracts')).toSorted((a, b) => a.id - b.id)) {
      if (this.extracts.has(id)) continue;
      this.extracts.set(id, await api.text(`medicaid/extracts/${id}/837`));
      sent.push(...(await readClaimsSent(this.extracts.get(id))));
    }
    for (const { story, state } of this.casts) {
      state.receive(sent.filter(({ subscriber }) => story.clients.some((uci) => subscriber.endsWith(uci))));
    }
  }

  async post() {
    const { api, now } = this.county;
    const answers = this.casts.flatMap(({ state }) => state.answers());
    if (answers.length === 0) return;
    const posted = await api.upload('medicaid/answers', writeStateAnswer({ ...now, control: ++this.answers, answers }));
    if (posted.state) await api.outcome(posted);
    await this.workItems();
  }

  /** Staff give up a claim only when the list shows it. */
  async workItems() {
    const { api } = this.county;
    for (const { id, kind, claimNumber } of await api.list('medicaid/items', { resolved: false })) {
      const cast = this.casts.find(({ state }) => state.claims.some((claim) => claim.claimNumber === claimNumber));
      if (kind === 'unanswered' && cast) await this.giveUp(cast, claimNumber);
      else {
        const book = TO_BOOK.includes(kind);
        const { refused } = await api.attempt(`medicaid/items/${id}/resolve`, {
          note,
          book,
          sendVoid: kind === 'voidRejected',
        });
        cast?.story.tell(
          `Staff ${book ? 'book' : 'resolve'} the item ${kind} of ${claimNumber}${refused ? `: refused as ${refused}` : ''}.`,
        );
      }
      if (kind === 'changeRefused')
        cast.story.findings.push(`STUCK: a change that waited for ${claimNumber} was refused`);
      cast?.state.items.push({ kind, claimNumber });
    }
  }

  private async giveUp({ story, state }, claimNumber) {
    const claims = state.undecided.filter((claim) => claim.claimNumber === claimNumber);
    if (claims.length === 0)
      return story.findings.push(`WORKLIST: ${claimNumber} is listed as unanswered, though it was answered`);
    const { refused } = await this.county.api.attempt(`medicaid/claims/${claimNumber}/give-up`, { note });
    story.tell(`Staff give up ${claimNumber}: ${refused ? `refused as ${refused}` : 'done'}.`);
    for (const claim of claims) claim.givenUp = !refused;
  }
}
