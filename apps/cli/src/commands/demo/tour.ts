/** Runs commands as a user would type them. `$EXAMPLE`, `$OUT` and `$STATE` stand for folders. */
export interface DemoRunner {
  say(heading: string): Promise<void>;
  /** Shows the command and what it prints. */
  show(line: string): Promise<void>;
  ask<Result>(line: string): Promise<Result>;
}

interface Row {
  claimNumber: string;
  lineControlNumber: string | null;
}

/** The example week, the weeks after it, one round of the Medicaid loop, a conflict and a ceiling. */
export async function tour(demo: DemoRunner): Promise<void> {
  await demo.say('The board loads its reference data');
  await demo.show('import $EXAMPLE/reference');

  await demo.say('2026-11-02: two providers send their claims');
  await demo.show('submit $EXAMPLE/counseling-5010.837 $EXAMPLE/recovery-4010.837 --out $OUT --as-of 2026-11-02');
  const claims = await demo.ask<Row[]>('claims list');
  const claim = (line: string) => claims.find((row) => row.lineControlNumber === line)?.claimNumber;
  await demo.show(`claims show ${claim('A05L2')}`);

  await demo.say('2026-11-09: the weekly run pays them');
  await demo.show('cycle --out $OUT --as-of 2026-11-09');

  await demo.say('2026-11-10: a wrong client is reversed, and a straggler joins its original');
  await demo.show(`claims reverse ${claim('A07L1')} --reason MCDWC --as-of 2026-11-10`);
  await demo.show(`claims fold ${claim('A02L1')} --as-of 2026-11-10`);

  await demo.say('2026-11-16: the reversals exceed the payments, so a balance is carried forward');
  await demo.show('cycle --out $OUT --as-of 2026-11-16');

  await demo.say('2026-11-17: a hold is released, and a member turns out to have had Medicaid');
  await demo.show(`claims release ${claim('A14L1')} --as-of 2026-11-17`);
  await demo.show('import eligibility $EXAMPLE/retroactive-eligibility.csv --as-of 2026-11-17');
  await demo.show('reprocess --apply --as-of 2026-11-17');

  await demo.say('2026-11-23: the next run pays the splits and takes back part of the balance');
  await demo.show('cycle --out $OUT --as-of 2026-11-23');

  await demo.say('2026-11-24: the paid Medicaid claims go to the state');
  await demo.show('medicaid extract --out $OUT --as-of 2026-11-24');

  await demo.say("2026-11-27: a sample of the state's answer pays all but one, which is reversed");
  const extracts = await demo.ask<{ id: number }[]>('medicaid extracts');
  for (const [index, { id }] of extracts.toReversed().entries()) {
    const reject = index === 0 ? `--reject ${claim('A01L2')} ` : '';
    const { written } = await demo.ask<{ written: string[] }>(
      `medicaid sample-answer ${id} ${reject}--out $STATE --as-of 2026-11-27`,
    );
    await demo.show(`medicaid post $STATE/${written[0]?.replace(/^.*[/\\]/, '')} --as-of 2026-11-27`);
  }

  await demo.say('2026-11-30: a grant of 300.00 pays for therapy, and an intake is not paid on a day of therapy');
  await demo.show('import $EXAMPLE/grant-reference --as-of 2026-11-30');
  await demo.show('submit $EXAMPLE/therapy.837 --out $OUT --as-of 2026-11-30');
  await demo.show('claims list --patient-control-number T01');
  const [intake, , , lastPaid] = await demo.ask<Row[]>('claims list --patient-control-number T01');

  await demo.say('The intake conflicts with the therapy of that day');
  await demo.show(`claims show ${intake?.claimNumber}`);

  await demo.say('The third session reaches the ceiling, and the fourth finds no room');
  await demo.show(`claims show ${lastPaid?.claimNumber}`);
  await demo.show('funds allocations --as-of 2026-11-30');

  await demo.say('The audit re-adds the ledger and compares it with every 835');
  await demo.show('verify');
}
