import { DuplicateIndex } from '../../libs/claims/src/deciding/duplicate-index';
import { BenefitUsage } from '../../libs/claims/src/deciding/usage';
import { audit } from './auditor/auditor';
import { rewrittenFindings } from './auditor/ledger';
import { cents, dollars, liveClaims } from './figures';
import { simulate } from './simulate';

const SEED = 3;
const WEEKS = 4;
const NO_REPEATS = { duplicateOf: null, resentOf: null, suspicion: null, suspectOf: null };

describe('a bug planted in the product stops the simulation, which names its seed', () => {
  afterEach(() => jest.restoreAllMocks());

  it.each([
    ['duplicates go unseen', DuplicateIndex.prototype, 'repeatedBy', NO_REPEATS, 'PAID_TWICE'],
    ['used units are forgotten', BenefitUsage.prototype, 'daysUsed', [], 'OVER_LIMIT'],
    ['paid deductibles are forgotten', BenefitUsage.prototype, 'deductiblePaid', 0, 'OVER_DEDUCTIBLE'],
  ])('%s', async (_, prototype, method, answer, rule) => {
    jest.spyOn(prototype, method).mockReturnValue(answer);
    await expect(simulate(SEED, WEEKS)).rejects.toThrow(new RegExp(`^Seed ${SEED} failed[^]*\\n${rule}: `));
  });
});

const entries = (books) => books.remittances.flatMap(({ claims }) => claims);
const holding = (books, entry) => books.remittances.find(({ claims }) => claims.includes(entry));
const aPayment = (books) => entries(books).find(({ paid }) => paid > 0);
const aDebit = (books) => entries(books).find(({ paid }) => paid < 0);
const aReversal = (books) => books.rows.find((row) => row.reversal && cents(row.net) < 0);
const aClaim = (books) => liveClaims(books.rows).find((row) => cents(row.net) > 0 && row.claimNumber.endsWith('0'));
const remove = (items, item) => items.splice(items.indexOf(item), 1);

/** Puts the entry on its 835 a second time, and leaves that 835 in balance. */
function repeat(books, entry) {
  holding(books, entry).claims.push({ ...entry });
  holding(books, entry).amount += entry.paid;
}

/** Moves a cent from the adjustments to the payment, and leaves the 835 in balance. */
function shiftCent(books, entry) {
  entry.paid += 1;
  entry.line.paid += 1;
  entry.adjustments.push({ group: 'CO', reason: '45', amount: -1 });
  holding(books, entry).amount += 1;
}

describe('a fault planted in sound books is found', () => {
  let sound;
  beforeAll(async () => ({ books: sound } = await simulate(SEED, WEEKS)));

  it.each([
    ['a check for a cent too much', 'UNBALANCED', (books) => (books.remittances[0].amount += 1)],
    [
      'a claim whose net is a cent too much',
      'UNBALANCED',
      (books) => (aClaim(books).net = dollars(cents(aClaim(books).net) + 1)),
    ],
    ['an 835 that pays a cent more than the ledger', 'MISREPORTED', (books) => shiftCent(books, aPayment(books))],
    ['a claim paid twice', 'PAID_TWICE', (books) => repeat(books, aPayment(books))],
    [
      'a check number used twice',
      'PAID_TWICE',
      (books) => books.remittances.push({ ...books.remittances[0], claims: [] }),
    ],
    ['a reversal on the 835s twice', 'DEBITED_TWICE', (books) => repeat(books, aDebit(books))],
    ['a reversal in the ledger twice', 'DEBITED_TWICE', (books) => books.rows.push({ ...aReversal(books) })],
    ['a reversal that is priced again', 'NO_MIRROR', (books) => shiftCent(books, aDebit(books))],
    ['a reversal before its payment', 'NO_MIRROR', (books) => books.remittances.reverse()],
    ['a reversal that the ledger forgot', 'INVENTED', (books) => remove(books.rows, aReversal(books))],
    [
      'a claim left off its 835',
      'LOST_LINE',
      (books) => remove(holding(books, aPayment(books)).claims, aPayment(books)),
    ],
    ['an accepted line with no claim', 'LOST_LINE', (books) => books.files.at(-1).report.lines.shift()],
    [
      'a claim that nobody sent',
      'INVENTED',
      (books) => books.unreported.push({ ...aClaim(books), reenteredFrom: null }),
    ],
    [
      'a balance brought back that was never forwarded',
      'BALANCE',
      (books) => books.remittances[0].balances.push({ reason: 'FB', reference: 'X', amount: 1 }),
    ],
    ['a refund that was not credited', 'CASH', (books) => books.settlements.push({ ...aClaim(books), amount: '0.01' })],
    ["a payment on another board's tax id", 'WRONG_BOARD', (books) => (books.remittances[0].payerTaxId = '319000099')],
    ["a board shown another's claim", 'WRONG_BOARD', (books) => books.views[0].rows.push(books.views[1].rows[0])],
    [
      'a claim sent to the state twice',
      'STATE',
      (books) => books.extracts.push(books.extracts.find(({ received }) => received)),
    ],
    ['Medicaid claims that were never sent', 'STATE', (books) => (books.extracts = [])],
  ])('%s', (_, rule, plant) => {
    const books = structuredClone(sound);
    plant(books);
    expect(audit(books)).toContainEqual(expect.stringMatching(`^${rule}: `));
  });

  it('paid money that changes later', () => {
    const books = structuredClone(sound);
    aClaim(books).net = '0.00';
    expect([...rewrittenFindings(sound.rows, books.rows)]).toEqual([expect.stringMatching(/^REWRITTEN: /)]);
  });
});
