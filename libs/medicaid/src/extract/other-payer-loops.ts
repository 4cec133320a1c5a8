import { type ClaimRow, payersOf } from '#claims';
import { type Cents, groupBy, minus, NO_CENTS, shareOut, sum } from '#kernel';
import type { Member } from '#membership';
import { type InterchangeWriter, type OtherPayer, PAYER_ORDERS, x12Amount, x12Date, x12Text } from '#x12';

/** The places of a CAS. */
const MOST_REASONS = 6;
const GROUPS = ['CO', 'CR', 'OA', 'PI', 'PR'];
const KINDS = '11 12 13 14 15 16 17 AM BL CH CI DS FI HM LM MA MB MC OF TV VA WC ZZ'.split(' ');
const RELATIONSHIPS = '01 18 19 20 21 39 40 53 G8'.split(' ');
/** What a payer's own reasons leave of our charge, and what they take beyond it. */
const [UNEXPLAINED, ABOVE_CHARGE] = ['192', '94'];

/** For an amount that staff keyed, or that came with no payer's name. */
const UNNAMED: OtherPayer = {
  order: 'P',
  id: '',
  name: '',
  kind: '',
  holder: { id: '', lastName: '', firstName: '', relationship: '' },
  decidedOn: null,
  paid: null,
  adjustments: [],
  outcome: 'unknown',
  shares: [],
};

/** In their order, with payments that come to what the board took off. */
export function payersToSend(
  claim: Pick<ClaimRow, 'otherPayers' | 'sentValues' | 'stragglers' | 'otherCarrier'>,
): OtherPayer[] {
  const known = payersOf(claim).slice(0, PAYER_ORDERS.length - 1);
  if (known.length === 0 && claim.otherCarrier === 0) return known;
  const payers = known.length > 0 ? known : [UNNAMED];
  const paid = shareOut(
    claim.otherCarrier,
    payers.map((payer) => payer.paid ?? 0),
  );
  return payers.map((payer, at) => ({ ...payer, order: PAYER_ORDERS[at] ?? '', paid: paid[at] ?? NO_CENTS }));
}

/** Loops 2320 and 2330. The payer saw the provider's charge, so one more adjustment balances its figures to ours. */
export function addOtherPayer(writer: InterchangeWriter, payer: OtherPayer, charge: Cents, member: Member): void {
  const { holder } = payer;
  const paid = payer.paid ?? NO_CENTS;
  const relationship = RELATIONSHIPS.includes(holder.relationship) ? holder.relationship : '18';
  writer.add('SBR', payer.order, relationship, '', '', '', '', '', '', KINDS.includes(payer.kind) ? payer.kind : 'ZZ');

  const groups = new Map(GROUPS.map((group) => [group, reasonsOf(payer, group)]));
  const rest = minus(minus(charge, paid), sum([...groups.values()].flatMap((reasons) => [...reasons.values()])));
  const [other, code] = [groups.get('OA'), rest < 0 ? ABOVE_CHARGE : UNEXPLAINED];
  other?.set(code, sum([rest, other.get(code) ?? NO_CENTS]));
  for (const [group, reasons] of groups) {
    const elements = [...reasons].flatMap(([reason, amount]) =>
      amount === 0 ? [] : [reason, x12Amount(amount), null],
    );
    if (elements.length > 0) writer.add('CAS', group, ...elements);
  }

  writer.add('AMT', 'D', x12Amount(paid));
  writer.add('OI', '', '', 'Y', '', '', 'Y');
  const { lastName, firstName } = holder.lastName ? holder : member;
  writer.add(
    'NM1',
    'IL',
    '1',
    nameOf(lastName, 60),
    x12Text(firstName, 35),
    '',
    '',
    '',
    'MI',
    nameOf(holder.id, 80, 2),
  );
  writer.add('NM1', 'PR', '2', x12Text(payer.name, 60) || 'OTHER PAYER', '', '', '', '', 'PI', nameOf(payer.id, 80, 2));
  if (payer.decidedOn) writer.add('DTP', '573', 'D8', x12Date(payer.decidedOn));
}

/** Equal reasons are summed, and a place is kept for the one that balances. */
function reasonsOf({ adjustments }: OtherPayer, group: string): Map<string, Cents> {
  const own = groupBy(
    adjustments.filter((each) => each.group === group),
    ({ code }) => x12Text(code, 5),
  );
  const reasons = [...own].slice(0, group === 'OA' ? MOST_REASONS - 1 : MOST_REASONS);
  return new Map(reasons.map(([code, same]) => [code, sum(same.map(({ amount }) => amount))]));
}

/** For a required element. Nothing may be left of a name in a script that X12 lacks. */
export function nameOf(name: string | null, maxLength: number, minLength = 1): string {
  const text = x12Text(name, maxLength);
  return text.length >= minLength ? text : 'UNKNOWN';
}
