import { RuleSet } from '#rules';
import { claimOf, contextOf, paidClaim, RULES } from '../../../../test/support/deciding';
import { decide } from './decide';

const { rules, reasons, amounts } = RULES.content;
const OLDER = new RuleSet('0', {
  rules: { ...rules, adjudication: rules.adjudication.filter(({ name }) => !/other-limit|past-limit/.test(name)) },
  reasons: reasons.filter(({ code }) => code !== 'LIMIT'),
  amounts,
});

test.each([
  ['deny', { net: 2000, notCoveredReason: 'LIMIT', notCoveredAdjustment: { group: 'CO', code: '119' } }, []],
  ['authorize', { net: 2000, notCoveredReason: 'NOAUT' }, []],
  ['hold', { net: 8000, notCoveredReason: null }, ['LIMIT']],
])('a limit that says to %s binds a claim whose rule set is older than its rule', async (beyond, result, holds) => {
  const limits = [{ period: 'month', units: 5000, beyond }];
  const context = contextOf({ limits, stored: [paidClaim({ serviceDate: '2026-10-01' })] });
  context.rulebook.version = () => OLDER;
  const decided = await decide(claimOf({}, { result: { board: 'A', ruleSet: '0' } }), context);
  expect(decided).toMatchObject({ result: { ...result, ruleSet: '0' }, handling: { holdReasons: holds } });
});
