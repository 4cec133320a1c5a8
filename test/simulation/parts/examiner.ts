import { cents, dollars, isFinalized, netOf } from '../figures';
import { PLANS } from '../region';
import { randomCode, randomDate, randomMember, randomQuantity } from '../services';

const anyClaim = () => true;
const open = (claim) => !isFinalized(claim);
const paid = (claim) => isFinalized(claim) && claim.status === 'payable';
const note = 'Agreed with the provider.';

/** The claims examiner, who takes every action there is, now and then on a claim that it does not suit. */
export class Examiner {
  private readonly notified = new Set();

  constructor(private readonly world) {}

  async act() {
    const { random, rows } = this.world;
    const { action, suits, body = () => ({}) } = random.weighted(this.repertoire());
    const claims = rows.filter((row) => !row.reversal);
    const suited = claims.filter((claim) => suits(claim) && !claim.hasSplit);
    const claim = this.world.choose(random.chance(10) ? claims : suited, (each) => each.patientControlNumber);
    if (claim) await this.take(claim, action, body(claim));
  }

  async releaseAll() {
    const claimNumbers = this.world.rows.filter((row) => row.processing === 'H').map((row) => row.claimNumber);
    if (claimNumbers.length > 0) await this.world.staff.post('claim-actions', { action: 'release', claimNumbers });
  }

  private async take({ claimNumber, uci, patientControlNumber }, action, body) {
    const { staff, rows: before } = this.world;
    const path = `claims/${claimNumber}/${action}`;
    const preview = await staff.attempt(path, { ...body, preview: true });
    const result = await staff.attempt(path, body);
    const story = `${claimNumber} of ${uci} ${JSON.stringify(body)} -> ${result.refused ?? result.message ?? ''}`;
    this.world.note(result.refused ? `${action} refused` : action, story);
    this.world.touched(patientControlNumber);
    const after = await this.world.look();

    expect([preview.refused, preview.netChange]).toEqual([result.refused, result.netChange]);
    expect(netOf(after) - netOf(before)).toBe(cents(result.netChange));
    if (result.refused) this.world.expectUnchangedSince(before);
    else if (action === 'notify') this.notified.add(claimNumber);
  }

  private repertoire() {
    const { random } = this.world;
    const because =
      (...suffixes) =>
      (claim) => ({ reason: claim.funding + random.pick(suffixes) });
    const wasNotified = (claim) => this.notified.has(claim.claimNumber);
    const noResponse = () => ({ reason: 'NPR30' });
    return [
      [3, { action: 'hold', suits: open, body: because('UN', 'BA', 'DU', 'WD') }],
      [2, { action: 'release', suits: (claim) => claim.processing === 'H' }],
      [2, { action: 'deny', suits: open, body: because('DU', 'WC', 'WD', 'YO') }],
      [3, { action: 'reverse', suits: paid, body: because('DU', 'WC', 'WD') }],
      [
        8,
        {
          action: 'correct',
          suits: (claim) => claim.notCoveredReason !== 'DUPLC',
          body: (claim) => this.correction(claim),
        },
      ],
      [3, { action: 'refresh', suits: anyClaim }],
      [3, { action: 'fold', suits: (claim) => claim.notCoveredReason === 'DUPLC' }],
      [3, { action: 'reenter', suits: anyClaim, body: (claim) => this.reentry(claim) }],
      [2, { action: 'pay-under-plan', suits: anyClaim, body: () => ({ plan: random.pick(PLANS).plan, note }) }],
      [1, { action: 'pay-under-plan', suits: (claim) => claim.reversed, body: () => ({ plan: 'NON25', note }) }],
      [1, { action: 'mark-intentional', suits: anyClaim, body: () => ({ note, clear: random.chance(30) }) }],
      [1, { action: 'set-security-code', suits: anyClaim }],
      [2, { action: 'notify', suits: anyClaim, body: because('UN') }],
      [1, { action: 'deny', suits: (claim) => wasNotified(claim) && open(claim), body: noResponse }],
      [1, { action: 'reverse', suits: (claim) => wasNotified(claim) && paid(claim), body: noResponse }],
    ];
  }

  private correction({ funding, place }) {
    const { random } = this.world;
    const { units, billed } = randomQuantity(random);
    const { procedure, modifier } = randomCode(random);
    const [suffix, values] = random.pick([
      ['UN', { units: String(units), billed: dollars(billed) }],
      ['UN', { units: String(units) }],
      ['BA', { billed: dollars(billed) }],
      ['PR', { procedure, modifiers: [modifier] }],
      ['MO', { modifiers: [random.pick(['HE', 'HQ', 'GT'])] }],
      ['TP', { otherCarrier: dollars(random.between(0, 3000)) }],
      ['PS', { place: place === '99' ? '53' : '99' }],
      ['DX', { diagnosis: ['F411'] }],
    ]);
    return { reason: funding + suffix, ...values };
  }

  private reentry({ funding }) {
    const { random, members, today } = this.world;
    return random.chance(50)
      ? { reason: `${funding}WC`, uci: randomMember(random, members).uci }
      : { reason: `${funding}WD`, serviceDate: randomDate(random, today) };
  }
}
