import { cycle } from '../payments/support';
import { CHILD, LOCAL, MEDICAID, PSEUDO, send, sendOne, told } from '../support/claims';
import { giveSpan, ledger, refusal, story } from './story';

const addRate = (office) => office.load('rates', 'contract,procedure,from,rate', 'N45,H0036,2026-01-01,10.00');
const unpriced = { id: 'L1', service: 'H0036:HE' };

describe('a service is paid once', () => {
  story('when a replacement puts a new line ahead of a changed one for the same service', async (office) => {
    const claims = await send(office, { id: 'A' }, { id: 'B', date: '2026-10-06' });
    await send(
      office,
      { replaces: claims[0].claimNumber, lines: [{ id: 'NEW' }, { id: 'A', units: 2 }] },
      {
        replaces: claims[1].claimNumber,
        lines: [
          { id: 'NEW', date: '2026-10-06' },
          { id: 'B', date: '2026-10-06', place: '12' },
        ],
      },
    );
    expect(await ledger(office)).toEqual(['payable 45.00', 'payable 90.00', 'denied DUPLC', 'denied DUPLC']);
  });

  story("when a pseudo member's denied line was sent again, and is then reprocessed", async (office) => {
    const [paidLater, deniedTwice] = ['05', '06'].map((day) => ({ ...unpriced, uci: PSEUDO, date: `2026-10-${day}` }));
    await send(office, paidLater, deniedTwice);
    await send(office, deniedTwice);
    await addRate(office);
    await send(office, paidLater);
    await office.run('reprocess', '--apply');
    expect(await ledger(office)).toEqual(['denied DUPLC', 'payable 40.00', 'denied DUPLC', 'payable 40.00']);
  });

  story('when a denied line was sent again, and staff corrected or denied its twin', async (office, claims) => {
    const lines = ['05', '06'].map((day) => ({ ...unpriced, uci: LOCAL, date: `2026-10-${day}` }));
    await send(office, ...lines);
    await cycle(office, '2026-11-09');
    await addRate(office);
    const [corrected, denied] = await send(office, ...lines);
    await claims('correct', corrected.claimNumber, '--reason NONPR --procedure H0004');
    await claims('deny', denied.claimNumber, '--reason NONWC');
    await office.run('reprocess', '--apply');
    expect(await ledger(office)).toEqual(['denied NORAT', 'denied NORAT', 'payable 80.00', 'denied NONWC']);
  });

  story('when a claim was re-entered: it cannot be corrected back to life', async (office, claims) => {
    const claim = await sendOne(office);
    await claims('reenter', claim, `--reason MCDWC --uci ${CHILD}`);
    expect(await refusal(claims('correct', claim, '--reason MCDUN --units 3'))).toBe('ALREADY_REVERSED');
    const examiner = await office.as('claims', { board: '25B' });
    const offered = (await examiner.get(`/v1/claims/${claim}/actions`).expect(200)).body.items;
    expect(offered.filter(({ action }) => action === 'correct' || action === 'reenter')).toEqual([]);
    await cycle(office, '2026-11-09');
    expect(await refusal(claims('correct', claim, '--reason MCDUN --units 3'))).toBe('ALREADY_REVERSED');
    expect(await ledger(office)).toEqual(['denied MCDWC', 'payable 90.00']);
  });
});

describe("the provider's replacement or void of a line that staff have moved", () => {
  story('reaches the claim that was re-entered for it', async (office, claims) => {
    const [unchanged, agreed, dropped] = ['05', '06', '07'].map((day) => ({ id: `L${day}`, date: `2026-10-${day}` }));
    const rows = await send(office, { uci: PSEUDO, lines: [unchanged, agreed, dropped] });
    for (const [index, { claimNumber }] of rows.entries())
      await claims('reenter', claimNumber, `--reason NONWD --service-date 2026-10-0${index + 1}`);
    const replaces = rows[0].claimNumber;
    await send(office, { uci: PSEUDO, replaces, lines: [unchanged, { ...agreed, date: '2026-10-02' }] });
    expect((await ledger(office)).slice(3)).toEqual(['payable 80.00', 'payable 80.00', 'denied PRREP']);
    await send(office, { uci: PSEUDO, voids: replaces });
    expect((await ledger(office)).slice(3)).toEqual(['denied PRVOD', 'denied PRVOD', 'denied PRREP']);
  });
});

describe('a change of place that does not matter', () => {
  story(
    "leaves a reversal and a duplicate alone, and is held where it undoes staff's place",
    async (office, claims) => {
      const lines = ['05', '06', '06', '07'].map((day, index) => ({ id: `L${index}`, date: `2026-10-${day}` }));
      const rows = await send(office, { lines });
      await claims('correct', rows[0].claimNumber, '--reason MCDPS --place 51');
      await cycle(office, '2026-11-09');
      await claims('reverse', rows[1].claimNumber, '--reason MCDDU');
      const moved = lines.map((line) => ({ ...line, place: '12' }));
      const added = await send(office, {
        replaces: rows[0].claimNumber,
        lines: moved.with(3, { ...moved[3], units: 2 }),
      });
      expect(added.map(told)).toEqual([
        'reversal PRREP -80.00',
        'held MCDPS 90.00',
        'reversal PRREP -90.00',
        'payable 45.00',
      ]);
    },
  );

  story('does not keep a denial from being decided again', async (office) => {
    const claim = await sendOne(office, { ...unpriced, uci: LOCAL });
    await addRate(office);
    await send(office, { ...unpriced, uci: LOCAL, place: '12', replaces: claim });
    expect(await ledger(office)).toEqual(['payable 40.00']);
  });
});

describe('naming claims', () => {
  story('a number that is cut short names no claim', async (office, claims) => {
    const claim = await sendOne(office);
    expect(await claims('list', '--number', claim.slice(0, 7))).toEqual([]);
  });

  story(
    "a notice for many refuses each wrong reason alone, and a claim that moves needs its new board's form",
    async (office, claims) => {
      const [medicaid, local] = (await send(office, {}, { uci: LOCAL })).map((row) => row.claimNumber);
      const examiner = await office.as('claims', { board: '25B' });
      const { body } = await examiner
        .post('/v1/correction-forms')
        .send({ claimNumbers: [medicaid, local], reason: 'MCDUN' })
        .expect(200);
      expect(body.results.map((result) => result.code)).toEqual([null, 'WRONG_REASON']);

      await giveSpan(office, MEDICAID, 'MHMCD48STD', '2026-10-01');
      await claims('refresh', medicaid);
      await claims('notify', medicaid);
      expect((await office.run('forms', 'list')).map((form) => form.board)).toEqual(['48B', '25B']);
    },
  );
});
