import { dollars, total } from '../../figures';
import { contractFor } from '../policies/earnings';
import { paidOn } from './visits';

const adjustmentsOn = ({ balances }) => balances.filter(({ reason }) => reason === 'PI').map(({ amount }) => amount);

/** What a provider holds ahead of its claims, by its 835s. */
export const unearnedOn = (statements) => -total(statements.flatMap(adjustmentsOn), Number);

/** An advance is paid once. Only its contract's later claims earn it down, and they pay no cash until it is earned. */
export function* advanceFindings({ story, policyDesk }, statements) {
  const { policy } = story;
  const isOwn = ({ procedure }) => contractFor(policy, { letter: story.letterOf(procedure) }) === policy.contract;
  let [advanced, unearned] = [0, 0];
  for (const statement of statements) {
    const ahead = total(adjustmentsOn(statement), (amount) => Math.max(0, -amount));
    const earned = total(adjustmentsOn(statement), (amount) => Math.max(0, amount));
    const paid = Math.max(0, paidOn(statement.claims.filter(isOwn)));
    const otherwise = ahead + Math.max(0, paidOn(statement.claims.filter((claim) => !isOwn(claim))));
    const figures = `with $${dollars(unearned)} unearned, an 835 for $${dollars(paid)} of the contract's claims`;
    if (earned > Math.min(unearned, paid)) yield `ADVANCE: ${figures} earns $${dollars(earned)}`;
    else if (earned < unearned && statement.amount > otherwise)
      yield `ADVANCE: ${figures} earns $${dollars(earned)}, and pays $${dollars(statement.amount)}`;
    advanced += ahead;
    unearned += ahead - earned;
  }
  if (advanced !== policyDesk.advanced)
    yield `ADVANCE: finance advanced $${dollars(policyDesk.advanced)}, and the 835s pay $${dollars(advanced)} ahead`;
}
