export const ITEM_MESSAGES = {
  unknownClaim: 'The state answered for a number that is not one of our claims.',
  notSent: 'The state answered for a claim that was never sent to it. Nothing was changed.',
  unreadable: "The state's answer for this claim cannot be read. Nothing was changed.",
  takeBack:
    'The state took back its payment. Nothing was changed: book it, and reverse or correct the claim if it was wrong.',
  paidAgain:
    'The state paid a claim that it had already paid. Only the first payment is recorded, until this one is booked.',
  paidAfterReversal:
    'The state paid a claim that has been reversed. The payment is recorded, and an extract will replace or void it.',
  overpaid: 'The state paid more than the board did. The payment is recorded.',
  underpaid: 'The state paid less than the board did. The payment is recorded, and the provider keeps its pay.',
  rejectedAfterPayment: 'The state rejected a claim that it had paid. The payment stands, and nothing was reversed.',
  replacementRejected:
    'The state rejected the correction of a claim that it had paid. The provider keeps its pay. Mend the cause and refresh the claim to send it again.',
  rejectedAsDuplicate:
    'The state rejected this claim as a duplicate, and it had been sent the service before. The provider keeps its pay. Refresh the claim to send it again.',
  voidRejected:
    'The state rejected the void of this claim, so its FFP is still owed. Send the void again, or pay it back another way.',
  voidOwed: 'The state paid this claim, and it was reversed before Claimboard sent voids.',
  unanswered: 'The state has neither paid nor rejected this claim, or its void. Ask the state, or give up on it.',
  changeRefused: "The provider's replacement or void waited for the state, and was then refused. Tell the provider.",
  providerAdjustment: 'The state adjusted its payment as a whole, not for any one claim.',
};

export type ItemKind = keyof typeof ITEM_MESSAGES;

/** The items that are about a void which has not reached the state. */
export const VOID_ITEMS = ['voidRejected', 'voidOwed'] as const satisfies ItemKind[];

/** The claims that have an open item of one of these kinds, for a query. */
export const withOpenItemSql = (...kinds: readonly ItemKind[]): string =>
  `SELECT claim_number FROM state_items WHERE resolved_date IS NULL AND kind IN (${kinds.map((kind) => `'${kind}'`).join(', ')})`;
