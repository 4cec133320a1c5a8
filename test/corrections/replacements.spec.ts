import { cycle } from '../payments/support';
import { CHILD, claimFile, claimsOf, family, LOCAL, send, sendOne, told } from '../support/claims';
import { ledger, story } from './story';

const [first, second, third] = ['05', '06', '07'].map((day) => ({ id: `L${day}`, date: `2026-10-${day}` }));

describe("a provider's replacement", () => {
  story('keeps, corrects, withdraws and adds lines, in place before the weekly run', async (office) => {
    const [, named] = await send(office, { lines: [first, second, third] });
    await send(office.on('2026-11-03'), {
      replaces: named.claimNumber,
      lines: [first, { ...second, units: 2 }, { id: 'NEW', date: '2026-10-08' }],
    });
    expect(await ledger(office)).toEqual(['payable 90.00', 'payable 45.00', 'denied PRREP', 'payable 90.00']);

    // The new line joined the submission, and so a void by its number takes them all.
    await send(office, { ...first, voids: (await claimsOf(office))[3].claimNumber });
    expect(await ledger(office)).toEqual(['denied PRVOD', 'denied PRVOD', 'denied PRREP', 'denied PRVOD']);
  });

  story('reverses and splits after the weekly run, and a changed date makes a new claim', async (office) => {
    const claim = await sendOne(office, { lines: [first, second, third] });
    await cycle(office, '2026-11-09');
    const replacement = { replaces: claim, lines: [first, { ...second, units: 2 }, { ...third, date: '2026-10-08' }] };
    const added = await send(office, replacement);
    expect(added.map(told)).toEqual([
      'reversal PRREP -90.00',
      'payable 45.00',
      'reversal PRREP -90.00',
      'payable 90.00',
    ]);
    expect(added[3].claimNumber).toMatch(/0$/);
    expect(await send(office, replacement)).toHaveLength(0);
  });

  story('matches the same service first, whatever its control number', async (office) => {
    const claim = await sendOne(office, {
      lines: [{ id: 'A' }, { id: 'B', service: 'H0004:HQ' }, { date: '2026-10-06' }],
    });
    await send(office, {
      replaces: claim,
      lines: [{ date: '2026-10-06', units: 1 }, { id: 'A', service: 'H0004:HQ' }, { id: 'B' }],
    });
    expect(await ledger(office)).toEqual(['payable 90.00', 'payable 39.48', 'payable 22.50']);
  });

  story(
    "is compared with what the provider last sent, so staff's corrections, holds and denials stay",
    async (office, claims) => {
      const rows = await send(office, { lines: [first, second, third] });
      await claims('correct', rows[0].claimNumber, '--reason MCDUN --units 3');
      await claims('hold', rows[1].claimNumber, '--reason MCDBA');
      await claims('deny', rows[2].claimNumber, '--reason MCDWD');
      await send(office, {
        replaces: rows[0].claimNumber,
        lines: [first, { ...second, units: 2 }, { ...third, units: 2 }],
      });
      expect(await ledger(office)).toEqual(['payable 67.50', 'held MCDBA 45.00', 'denied MCDWD']);
    },
  );

  story('decides an unchanged denial again, and only records a place that does not matter', async (office) => {
    const lines = [{ ...first, service: 'H0036:HE' }, second];
    const claim = await sendOne(office, { uci: LOCAL, lines });
    await cycle(office, '2026-11-09');
    await office.load('rates', 'contract,procedure,from,rate', 'N45,H0036,2026-01-01,10.00');
    await send(office, { uci: LOCAL, replaces: claim, lines: [lines[0], { ...second, place: '12' }] });
    expect(await ledger(office)).toEqual(['denied NORAT', 'payable 40.00', 'payable 80.00']);
  });

  story('moves a submission to another client', async (office) => {
    const claim = await sendOne(office, first);
    await send(office, { ...first, uci: CHILD, replaces: claim });
    expect(await claimsOf(office)).toMatchObject([{ notCoveredReason: 'PRREP' }, { uci: CHILD, net: '90.00' }]);
  });

  story('is not undone by the original being sent again', async (office) => {
    const claim = await sendOne(office, first);
    await send(office, { ...first, service: 'H0036:HE', replaces: claim });
    expect((await send(office, first)).map(told)).toEqual(['denied DUPLC']);
  });

  story("changes nothing when one line is refused, or the number is unknown or another provider's", async (office) => {
    const old = { ...second, date: '2025-11-20' };
    const rows = await send(office, { lines: [first, old] });
    await cycle(office, '2026-11-09');
    const replaces = rows[0].claimNumber;
    const added = await send(
      office,
      {
        replaces,
        lines: [
          { ...first, units: 1 },
          { ...old, units: 1 },
        ],
      },
      { voids: '99999999990' },
      { ...first, id: 'X' },
    );
    expect(added.map(told)).toEqual(['denied DUPLC']);
    expect(added.problems).toEqual(['TOO_OLD_FOR_STATE', 'UNKNOWN_CLAIM']);

    await office.run(
      'submit',
      office.write('other.837', claimFile([{ voids: replaces }]).replace('1999000452', '1999000783')),
    );
    expect(await claimsOf(office, { reversal: true })).toEqual([]);
  });
});

describe("a provider's void", () => {
  story(
    'reverses the newest split after an earlier correction, once, and frees the service',
    async (office, claims) => {
      const claim = await sendOne(office, first);
      await cycle(office, '2026-11-09');
      await claims('correct', claim, '--reason MCDUN --units 3');
      await cycle(office, '2026-11-16');
      await send(office, { ...first, voids: claim }, { ...first, voids: claim });
      expect(await family(office, claim)).toEqual([
        'payable 90.00',
        'reversal MCDUN -90.00',
        'payable 67.50',
        'reversal PRVOD -67.50',
      ]);
      expect((await send(office, { ...first, units: 3 })).map(told)).toEqual(['payable 67.50']);
    },
  );

  story('moves no money on a denied line, which is then never decided again', async (office, claims) => {
    const claim = await sendOne(office, { uci: LOCAL, service: 'H0036:HE' });
    await send(office, { uci: LOCAL, voids: claim });
    await office.load('rates', 'contract,procedure,from,rate', 'N45,H0036,2026-01-01,10.00');
    await claims('refresh', claim);
    expect(await ledger(office)).toEqual(['denied NORAT']);
  });
});
