import {
  billsNothingNew,
  changedValues,
  type Claim,
  composed,
  decide,
  type DecideOptions,
  type DecisionContext,
  isLive,
  revised,
} from '#claims';
import { holdForValues } from './holds';

/**
 * Decides what follows from the provider's last word and staff's decisions. Where the provider has changed a value
 * of staff's, the claim is held for as long as it pays more than it would with theirs.
 */
export async function redecide(
  before: Claim,
  changed: Claim,
  context: DecisionContext,
  { currentRules, revived }: DecideOptions = {},
): Promise<Claim> {
  const decideLine = (line: Claim, hold?: string) =>
    decide(line, context, { currentRules, revived, hold, standing: isLive(before) && billsNothingNew(before, line) });
  const line = composed(changed);
  const decided = await decideLine(line);
  const { staffValues, overruledValues } = line.staff;
  if (overruledValues === null || decided.result.net === 0) return decided;

  const staffs = composed(revised(line, { staff: { staffValues: { ...staffValues, ...overruledValues } } }));
  if (decided.result.net <= (await decideLine(staffs)).result.net) return decided;
  const rules = context.rulebook.inForce(decided.result.board, context.today);
  return decideLine(line, holdForValues(changedValues(staffs.service, line.service), decided, rules));
}
