/** Runs commands as a user would type them. `$EXAMPLE`, `$OUT` and `$STATE` stand for folders. */
export interface Guide {
  say(heading: string): Promise<void>;
  /** Shows the command and what it prints. */
  show(line: string): Promise<void>;
  ask<Result>(line: string): Promise<Result>;
}

interface Row {
  claimNumber: string;
  lineControlNumber: string | null;
}

/** The example week, the weeks after it, and one round of the Medicaid loop. */
export async function tour(guide: Guide): Promise<void> {
  await guide.say('The board loads its reference data');
  await guide.show('import $EXAMPLE/reference');

  await guide.say('2026-11-02: two providers send their claims');
  await guide.show('submit $EXAMPLE/counseling-5010.837 $EXAMPLE/recovery-4010.837 --out $OUT --as-of 2026-11-02');
  const claims = await guide.ask<Row[]>('claims list');
  const claim = (line: string) => claims.find((row) => row.lineControlNumber === line)?.claimNumber;
  await guide.show(`claims show ${claim('A05L2')}`);

  await guide.say('2026-11-09: the weekly run pays them');
  await guide.show('cycle --out $OUT --as-of 2026-11-09');

  await guide.say('2026-11-10: a wrong client is reversed, and a straggler joins its original');
  await guide.show(`claims reverse ${claim('A07L1')} --reason MCDWC --as-of 2026-11-10`);
  await guide.show(`claims fold ${claim('A02L1')} --as-of 2026-11-10`);

  await guide.say('2026-11-16: the reversals exceed the payments, so a balance is carried forward');
  await guide.show('cycle --out $OUT --as-of 2026-11-16');

  await guide.say('2026-11-17: a hold is released, and a member turns out to have had Medicaid');
  await guide.show(`claims release ${claim('A14L1')} --as-of 2026-11-17`);
  await guide.show('import eligibility $EXAMPLE/retroactive-eligibility.csv --as-of 2026-11-17');
  await guide.show('reprocess --apply --as-of 2026-11-17');

  await guide.say('2026-11-23: the next run pays the splits and takes back part of the balance');
  await guide.show('cycle --out $OUT --as-of 2026-11-23');

  await guide.say('2026-11-24: the paid Medicaid claims go to the state');
  await guide.show('medicaid extract --out $OUT --as-of 2026-11-24');

  await guide.say("2026-11-27: a sample of the state's answer pays all but one, which is reversed");
  const extracts = await guide.ask<{ id: number }[]>('medicaid extracts');
  for (const [index, { id }] of extracts.toReversed().entries()) {
    const reject = index === 0 ? `--reject ${claim('A01L2')} ` : '';
    const { written } = await guide.ask<{ written: string[] }>(
      `medicaid sample-answer ${id} ${reject}--out $STATE --as-of 2026-11-27`,
    );
    await guide.show(`medicaid post $STATE/${written[0]?.replace(/^.*[/\\]/, '')} --as-of 2026-11-27`);
  }

  await guide.say('The audit re-adds the ledger and compares it with every 835');
  await guide.show('verify');
}
