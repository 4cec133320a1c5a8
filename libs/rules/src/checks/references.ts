import { groupBy } from '#kernel';
import { codeForFunding, expandReasons, FUNDINGS, REASON_ROLES, type ReasonRole } from '../reasons';
import { paramsOf, type Rule } from '../rule';
import type { RuleSet } from '../rule-set';
import { type PolicyEntry, isOn, reasonsIn, rulesIn } from '../versions/policy';
import type { RuleSetVersion } from '../versions/version';

type Fault = [entry: Pick<PolicyEntry, 'kind' | 'name'> | null, message: string];

/** The program itself denies an unfinalized claim with these. */
const DENYING_ROLES: (ReasonRole | undefined)[] = ['replacement', 'void'];

const NEEDS_MAPPING = 'needs an "adjustment" for the 835, such as {"group": "CO", "code": "29"}';

/** The faults that show only when the rules and the reason codes of a version are seen together. */
export function* referenceFaults({ policy, ruleSet }: RuleSetVersion): Generator<Fault> {
  for (const rule of rulesIn(policy).filter(isOn)) {
    const fault = reasonFault(rule, ruleSet);
    if (fault) yield [{ kind: 'rule', name: rule.name }, fault];
  }
  const definitions = reasonsIn(policy);
  for (const { code, actions, role, adjustment } of definitions) {
    if (adjustment || !(actions?.includes('deny') || DENYING_ROLES.includes(role))) continue;
    yield [{ kind: 'reason', name: code }, `Claims can be denied with it, so it ${NEEDS_MAPPING}.`];
  }
  const forms = definitions.flatMap((reason) =>
    expandReasons([reason]).map(({ code }) => ({ code, name: reason.code })),
  );
  for (const [code, [first, second]] of groupBy(forms, (form) => form.code)) {
    if (first && second) yield [{ kind: 'reason', name: second.name }, `${first.name} already stands for ${code}.`];
  }
  const reasons = [...ruleSet.reasons.values()];
  for (const role of REASON_ROLES) {
    const served = (funding: string) => reasons.some((it) => it.role === role && (it.funding ?? funding) === funding);
    if (!FUNDINGS.every(served)) yield [null, `Each funding needs a reason code with the role "${role}".`];
  }
}

function reasonFault(rule: Rule, { reasons }: RuleSet): string | undefined {
  const { reason: code, variant } = paramsOf(rule);
  if (code === undefined) return undefined;
  for (const funding of FUNDINGS) {
    const reason = reasons.get(codeForFunding(code, funding));
    if (!reason) return `There is no reason code ${code}. Add it to "reasons", or use one that is there.`;
    if (variant !== undefined && !Object.hasOwn(reason.variants ?? {}, variant)) {
      return `Reason ${code} has no variant "${variant}". It has: ${Object.keys(reason.variants ?? {}).join(', ') || 'none'}.`;
    }
    if (rule.event.type !== 'hold' && !reason.adjustment)
      return `It leaves units unpaid, so reason ${code} ${NEEDS_MAPPING}.`;
  }
  return undefined;
}
