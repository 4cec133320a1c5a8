import { claimsOf, send, sendMade, sendOne } from '../support/claims';
import { freed, ledger, numbersOf, paying, refusal, story, storyEitherWay } from './story';

// A unit pays 22.50: the original 90.00, and with its straggler 135.00.
const [original, straggler] = [{ id: 'A' }, { id: 'B', units: 2, billed: 50 }];
const newestOf = async (office, number) => (await claimsOf(office, { number })).at(-1).claimNumber;

function folded(name, tell) {
  storyEitherWay(name, async (office, claims, week) => {
    const [a, b] = numbersOf(await send(office, original, straggler));
    await claims('fold', b);
    await week();
    await tell({ office, claims, week, a, b });
  });
}

describe('a folded claim', () => {
  folded('pays for its straggler whatever is replaced', async ({ office, week, a, b }) => {
    await send(office, { ...original, billed: 104, replaces: a });
    expect(await paying(office)).toEqual(['payable 135.00']);
    await week();
    await send(office, { ...straggler, units: 3, billed: 75, replaces: b });
    expect(await paying(office)).toEqual(['payable 157.50']);
    await send(office, { ...original, units: 1, replaces: a });
    expect(await paying(office)).toEqual(['payable 90.00']);
  });

  folded('gives back a straggler that is voided, which can be billed anew', async ({ office, claims, b }) => {
    await send(office, { ...straggler, voids: b });
    expect(await paying(office)).toEqual(['payable 90.00']);
    await claims('fold', await sendOne(office, straggler));
    expect(await paying(office)).toEqual(['payable 135.00']);
  });

  folded('is held when a line changes after staff set its total', async ({ office, claims, a }) => {
    await claims('correct', await newestOf(office, a), '--reason MCDUN --units 4');
    await send(office, { ...original, units: 2, replaces: a });
    expect(await paying(office)).toEqual(['held MCDUN 45.00']);
  });

  folded('does not take a voided straggler again from an old file', async ({ office, claims, b }) => {
    await sendMade(office, '2026-11-02 10:00', { ...straggler, voids: b });
    expect(await refusal(claims('fold', await sendOne(office, straggler)))).toBe('NOT_A_STRAGGLER');
  });

  folded('frees its straggler when it is voided', async ({ office, claims, a, b }) => {
    await send(office, { ...original, voids: a });
    expect([await paying(office), await freed(office)]).toEqual([[], [b]]);
    await claims('refresh', b);
    expect(await paying(office)).toEqual(['payable 45.00']);
  });

  folded('leaves its straggler paid when it moves', async ({ office, a }) => {
    await send(office, { ...original, date: '2026-10-06', replaces: a });
    expect(await paying(office)).toEqual(['payable 45.00', 'payable 90.00']);
  });

  folded('loses a straggler that staff re-enter, at no cost', async ({ office, claims, b }) => {
    expect((await claims('reenter', b, '--reason MCDWD --service-date 2026-10-06')).netChange).toBe('0.00');
    expect(await paying(office)).toEqual(['payable 90.00', 'payable 45.00']);
  });

  folded("is held when the provider adds the straggler's units too", async ({ office, a, b }) => {
    await send(office, { ...original, units: 6, billed: 150, replaces: a });
    expect(await paying(office)).toEqual(['held MCDUN 180.00']);
    await send(office, { ...straggler, voids: b });
    expect(await paying(office)).toEqual(['payable 135.00']);
  });

  folded("does not lose staff's cut twice when its straggler is voided", async ({ office, claims, a, b }) => {
    await claims('correct', await newestOf(office, a), '--reason MCDUN --units 5');
    await send(office, { ...straggler, voids: b });
    expect(await paying(office)).toEqual(['payable 90.00']);
  });
});

describe('a fold', () => {
  story("keeps the original's holds, and takes the straggler's", async (office, claims) => {
    const [a, b] = numbersOf(await send(office, original, { ...straggler, born: '19500101' }));
    await claims('hold', a, '--reason MCDWD');
    await claims('fold', b);
    expect(await ledger(office)).toEqual(['held MCDWD MCDWC 135.00', 'denied DUPLC']);
  });

  story('is warned of when a replacement leaves its straggler out', async (office, claims) => {
    const [a, b] = numbersOf(await send(office, { control: 'P', lines: [original, straggler] }));
    await claims('fold', b);
    const added = await send(office, { control: 'P', ...original, replaces: a });
    expect(JSON.stringify(await added.report())).toMatch(new RegExp(`${b}[^"]*45\\.00`));
    expect(await paying(office)).toEqual(['payable 90.00']);
  });

  story("keeps staff's earlier cut of the original", async (office, claims) => {
    const [a, b] = numbersOf(await send(office, original, straggler));
    await claims('correct', a, '--reason MCDUN --units 1');
    await claims('fold', b);
    expect(await paying(office)).toEqual(['payable 67.50']);
    await send(office, { ...straggler, voids: b });
    expect(await paying(office)).toEqual(['payable 22.50']);
  });

  storyEitherWay(
    "keeps the hold on a raise of staff's cut when its straggler is voided",
    async (office, claims, week) => {
      const [overbilled, late] = [
        { id: 'A', units: 12, billed: 300 },
        { id: 'S', units: 5, billed: 125 },
      ];
      const [a, s] = numbersOf(await send(office, overbilled, late));
      await claims('correct', a, '--reason MCDUN --units 6');
      await claims('fold', s);
      expect(await paying(office)).toEqual(['payable 247.50']);
      await week();
      await send(office, { ...overbilled, units: 11, billed: 275, replaces: a });
      expect(await paying(office)).toEqual(['held MCDUN 360.00']);
      await send(office, { ...late, voids: s });
      expect(await paying(office)).toEqual(['held MCDUN 247.50']);
    },
  );

  story('is refused for a correction or a copy that was sent as a new claim', async (office, claims) => {
    const [, b] = numbersOf(await send(office, original, straggler));
    await claims('fold', b);
    for (const line of [{ ...original, units: 5 }, straggler, { ...straggler, units: 3 }]) {
      expect(await refusal(claims('fold', await sendOne(office, line)))).toBe('NOT_A_STRAGGLER');
    }
    expect(await refusal(claims('fold', b))).toBe('ALREADY_FOLDED');
    expect(await paying(office)).toEqual(['payable 135.00']);
  });

  storyEitherWay(
    "is refused when the original's units were raised since the straggler came or was made",
    async (office, claims, week) => {
      const [a, b] = numbersOf(await send(office.on('2026-11-06'), original, straggler));
      await week();
      await sendMade(office, '2026-11-04 09:00', { ...original, units: 6, billed: 150, replaces: a });
      const [delayed] = numbersOf(await sendMade(office, '2026-11-03 09:00', { ...straggler, id: 'C' }));
      const [later] = numbersOf(await sendMade(office, '2026-11-05 09:00', { id: 'D', units: 1, billed: 25 }));
      for (const claim of [b, delayed]) expect(await refusal(claims('fold', claim))).toBe('NOT_A_STRAGGLER');
      await claims('fold', later);
      expect(await paying(office)).toEqual(['payable 157.50']);
    },
  );
});

storyEitherWay('a fold goes with its lines when the provider moves both', async (office, claims, week) => {
  const on = (date) => ({ control: 'A', lines: [original, straggler].map((line) => ({ ...line, date })) });
  const [a, b] = numbersOf(await send(office, on('2026-10-05')));
  await claims('fold', b);
  await week();
  await send(office, { ...on('2026-10-06'), replaces: a });
  expect(await paying(office)).toEqual(['payable 135.00']);
});
